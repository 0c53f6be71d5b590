"""From one sheet to its layout: which cells hold the times of which job."""

from collections import Counter
from collections.abc import Collection

from engine.base.errors import InputError, quoted
from engine.base.limits import MAX_OPERATIONS, limit_jobs
from engine.files.reading.builders.work.paper_jobs import PAPER_PROBLEMS
from engine.files.reading.builders.work.ranges import find_unmarked_ranges
from engine.files.reading.layout.earlier_plan import with_durations
from engine.files.reading.layout.long_form import long_jobs
from engine.files.reading.layout.other_rows import certain_jobs, job_rows
from engine.files.reading.layout.role_finding import find_roles, has_one_machine
from engine.files.reading.layout.roles import TIMES, Roles
from engine.files.reading.layout.routes import find_routes
from engine.files.reading.layout.stages import Layout, TableJob, limit_operations
from engine.files.reading.layout.table import Table, lay_out
from engine.files.reading.layout.table_account import show_table
from engine.files.reading.options import ReadOptions, sample
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.values.cells import is_number


def find_layout(
    sheet: Sheet,
    options: ReadOptions,
    account: Account,
    machines: Collection[str] = (),
    key: int | None = None,
) -> Layout:
    """`machines` are those that another table lists, and `key` is the column that orders name.

    The jobs of a wide table get their steps once the machines are picked.
    """
    if routes := find_routes(sheet, options, account):
        account.orientation = "rows"
        first = routes.jobs[0].steps[:1]
        for step in first:
            account.note(
                f"Read the table as routes, whose first step takes "
                f"{step.text or step.row.at(step.time)} on the machine {quoted(step.machine)}."
            )
        return routes
    table = lay_out(sheet, options, account)
    roles = find_roles(table, options)
    if not any(map(is_number, table.rows[0].at_each(roles.all(*TIMES)))) and (
        timed := with_durations(table, account)
    ):
        table, roles = timed, find_roles(timed, options)
    if key is not None and roles[key] != "name":
        roles.change(roles.all("name"), "ignore")
        roles[key] = "name"
    if options.variant in (None, "interval") and options.machines is None:
        find_unmarked_ranges(table, roles, options.variant == "interval", account)
    show_table(table, roles, "times", account)  # Even if reading fails, the roles can be mended.
    _check_shape(table, roles, options)
    _refuse_too_many(table, roles, options)
    if table.sheet.separator == "," and not table.file_rows:
        _refuse_split_numbers(table)
    table = job_rows(table, roles, options, account)
    if not table.rows:
        raise InputError("there are no jobs below the headings. Add a row for each job.")
    account.job_rows = certain_jobs(table, roles)
    if roles.all("machine", "step"):
        return Layout(
            table, roles, long_jobs(table, roles, account, machines, key is not None), "long"
        )
    limit_jobs(len(table.rows))
    name = roles.first("name")
    jobs = [TableJob("" if name is None else table.name(r, name), (r,), ()) for r in table.rows]
    return Layout(table, roles, jobs, "wide")


def _check_shape(table: Table, roles: Roles, options: ReadOptions) -> None:
    times = roles.all(*TIMES)
    for role in ("name", "m1", "m2"):
        if roles.count(role) > 1:
            raise InputError(f"two columns have the role {role}. Give it to one.", "--columns")
    if len(table.rows) == 1 and not any(map(str.isdigit, "".join(table.rows[0].cells[:50]))):
        raise InputError("there are no jobs below the headings. Add a row for each job.")
    one_will_do = options.variant not in PAPER_PROBLEMS and (
        options.columns or has_one_machine(table, roles)
    )
    if len(times) < (1 if "machine" in roles or one_will_do else 2):
        found = f"only {quoted(table.label(times[0]))}" if times else f"no {table.column_word}"
        raise InputError(
            f"each job needs its times, but {found} holds times. The first "
            f"{table.row_word} reads {sample(table.rows[0].filled())}. Add the times, give the "
            "routings as a second file (--routings), or set the "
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
