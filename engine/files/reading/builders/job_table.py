"""From one sheet to an instance's JSON form."""

from collections import Counter
from collections.abc import Sequence

from engine.base.errors import InputError, quoted
from engine.base.limits import MAX_OPERATIONS, limit_jobs
from engine.files.reading.builders.ranges import find_unmarked_ranges, holds_ranges
from engine.files.reading.builders.table_jobs import BUILDERS, Cells, Data, common_due_column
from engine.files.reading.layout.long_form import flow_machines, is_flow, long_jobs, on_machines
from engine.files.reading.layout.other_rows import certain_jobs, job_rows
from engine.files.reading.layout.role_finding import find_roles
from engine.files.reading.layout.roles import TIMES, Roles
from engine.files.reading.layout.stages import (
    SPREADS,
    TableJob,
    limit_operations,
    machine_labels,
    time_columns,
    wide_jobs,
)
from engine.files.reading.layout.table import Table, lay_out
from engine.files.reading.layout.table_account import column_views, note_reading
from engine.files.reading.options import ReadOptions, sample
from engine.files.reading.outcome import DUE_CHOICE, Account, ChoiceNeeded
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.values.amounts import Amounts
from engine.files.reading.values.cells import is_number, rough

_ALWAYS_USED = ("name", "time", "m1", "m2", "machine", "step")


def read_job_table(sheet: Sheet, options: ReadOptions, account: Account, has_due: bool) -> Data:
    """`has_due` says that the file states a due date outside the table."""
    table = lay_out(sheet, options, account)
    roles = find_roles(table, options)
    if options.variant in (None, "interval") and options.machines is None:
        find_unmarked_ranges(table, roles, options.variant == "interval", account)
    account.columns = column_views(table, roles)
    _check_shape(table, roles)
    _refuse_too_many(table, roles, options)
    if table.sheet.separator == "," and not table.file_rows:
        _refuse_split_numbers(table)
    table = job_rows(table, roles, options, account)
    if not table.rows:
        raise InputError("there are no jobs below the headings. Add a row for each job.")
    account.job_rows = certain_jobs(table, roles)
    routes = long_jobs(table, roles, account) if "machine" in roles else None
    variant = options.variant or _likely_variant(table, roles, routes, options, has_due)
    account.variant = variant
    builder = BUILDERS[variant]
    if options.variant is None and builder.one_due:
        account.note("Read the table as late work, since all jobs share a due date (--variant).")
    if "min" in roles and "min" not in builder.roles:
        raise InputError(
            "the table holds ranges of times. Read it as interval times (--variant interval), or "
            "set the roles (--columns)."
        )
    if builder.one_due and common_due_column(table, roles) is None:
        if "due" in roles and options.due is None:
            raise _ask_one_due_date(table, roles.index("due"))
        roles.change(roles.all("due"), "ignore")
    arrivals = roles.all("release")[:1] if builder.by_arrival else []
    if sorted_by := [c for c in arrivals if None not in map(rough, table.cells(c))]:
        table = _in_order_of_arrival(table, sorted_by[0], account)
        routes = routes and long_jobs(table, roles, account)
    whole = variant == "availability" and options.machines is None and routes is None
    if whole and len(columns := time_columns(table, roles)) > 2:
        amounts = Amounts(table, columns, options, account)
        note_reading(table, roles, {*roles.all(*_ALWAYS_USED), table.unit_column}, account)
        lines = [
            {"name": job.name, "times": [amounts.time(step.row, step.time) for step in job.steps]}
            for job in wide_jobs(table, roles, columns)
        ]
        names = machine_labels(table, columns)
        return {"variant": variant, "unit": amounts.unit, "machines": names, "jobs": lines}
    jobs = _jobs(table, roles, routes, builder.routes, options, account)
    used = roles.all(*_ALWAYS_USED, *builder.roles)
    note_reading(table, roles, {*used, *sorted_by, table.unit_column}, account)
    timed = {step.time for job in jobs[:1000] for step in job.steps}
    timed.update(set(used).intersection(roles.all(*SPREADS, "release", "tail", "due")))
    amounts = Amounts(table, sorted(timed), options, account)
    data = builder.build(Cells(table, roles, amounts, account), jobs)
    return {"variant": variant, "unit": amounts.unit, **data}


def _check_shape(table: Table, roles: Roles) -> None:
    times = roles.all(*TIMES)
    for role in ("name", "m1", "m2"):
        if roles.count(role) > 1:
            raise InputError(f"two columns have the role {role}. Give it to one.", "--columns")
    if len(table.rows) == 1 and not any(map(str.isdigit, "".join(table.rows[0].cells[:50]))):
        raise InputError("there are no jobs below the headings. Add a row for each job.")
    if len(times) < (1 if "machine" in roles else 2):
        found = f"only {quoted(table.label(times[0]))}" if times else f"no {table.column_word}"
        raise InputError(
            f"each job needs a time on two machines, but {found} holds times. The first "
            f"{table.row_word} reads {sample(table.rows[0].filled())}. Add the times, or set the "
            "separator (--separator) or the roles (--columns)."
        )


def _refuse_too_many(table: Table, roles: Roles, options: ReadOptions) -> None:
    """Counts before any cell is read, so that a refusal is quick. Last rows may be totals."""
    if len(table.rows) <= MAX_OPERATIONS:
        return
    last = table.with_rows(table.rows[-50:])
    others = len(last.rows) - certain_jobs(job_rows(last, roles, options, Account()), roles)
    if roles.count("machine") != 1:
        limit_jobs(len(table.rows) - others)
    elif "name" in roles:
        steps = Counter(filter(None, table.cells(roles.index("name"))))
        limit_jobs(len(steps) - others)
        if steps and len(table.rows) > 2 * len(steps):
            limit_operations(max(steps.values()))


def _refuse_split_numbers(table: Table) -> None:
    """A bare comma in a number or a name pushes the rest of its row to the right."""
    width = max((c + 1 for c, text in enumerate(table.headings) if text), default=0)
    for row in table.rows if width else ():
        if len(row.cells) > width and is_number(row.cells[width]) and row.at(width - 1):
            if all(len(other.cells) > width for other in table.rows) and width < 3:
                return
            raise InputError(
                f"it has {len(row.cells)} cells under {width} headings: {sample(row.cells)}. Put "
                'a number or a name that holds a comma in quotes, as in "2,5", or add a heading.',
                f"row {row.number}",
            )


def _refuse_ragged(table: Table, times: Sequence[int]) -> None:
    """Without headings, a short row may be anything, so even its unpicked cells must be there."""
    last = max(times)
    for row in table.rows:
        if len(row.cells) <= last:
            reason = f"the cell is empty, though other {table.row_word}s go on. Fill it in."
            raise table.error(row, len(row.cells), reason)


def _likely_variant(
    table: Table,
    roles: Roles,
    routes: Sequence[TableJob] | None,
    options: ReadOptions,
    has_due: bool,
) -> str:
    if holds_ranges(table, roles):
        return "interval"
    if routes and not is_flow(routes, _is_ordered(roles)):
        return "two_job"
    has_due = has_due or (common_due_column(table, roles) is not None and len(table.rows) > 1)
    has_due = has_due and not (options.objective or options.down or options.downtime)
    if has_due or ("weight" in roles and options.due is not None):
        return "late_work"
    return "availability"


def _ask_one_due_date(table: Table, column: int) -> ChoiceNeeded:
    found = sample(list(dict.fromkeys(filter(None, table.cells(column)))), 3) or "none"
    return ChoiceNeeded(
        f"late work needs one due date for all jobs, but {quoted(table.label(column))} holds "
        f"{found}. Give one, such as --due 40.",
        DUE_CHOICE,
    )


def _in_order_of_arrival(table: Table, column: int, account: Account) -> Table:
    account.note(f"{quoted(table.label(column))} gives the jobs' order. No job waits for its time.")
    return table.with_rows(sorted(table.rows, key=lambda row: rough(row.at(column)) or 0))


def _is_ordered(roles: Roles) -> bool:
    return "step" in roles or len(roles.all("machine")) > 1


def _jobs(
    table: Table,
    roles: Roles,
    routes: list[TableJob] | None,
    any_route: bool,
    options: ReadOptions,
    account: Account,
) -> list[TableJob]:
    """The jobs, on the two machines that are picked unless `any_route` will do."""
    keep_all = any_route and options.machines is None
    if routes is None:
        columns = time_columns(table, roles)
        if not account.header:
            _refuse_ragged(table, columns)
        if not keep_all:
            picked = account.pick_machines(machine_labels(table, columns), options.machines)
            columns = [columns[place] for place in picked]
        return wide_jobs(table, roles, columns)
    if keep_all:
        return routes
    machines = flow_machines(table, routes, _is_ordered(roles), account)
    if len(machines) < 2:
        raise InputError(f"the only machine is {sample(machines)}. Add the times on a second.")
    picked_names = [machines[place] for place in account.pick_machines(machines, options.machines)]
    return [on_machines(table, job, picked_names) for job in routes]
