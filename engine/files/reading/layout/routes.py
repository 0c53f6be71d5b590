"""Which of the layouts of routes a sheet has, if any."""

from collections.abc import Callable, Iterable

from engine.base.errors import InputError, quoted
from engine.base.limits import limit_jobs
from engine.files.reading.layout.header import Header, find_header
from engine.files.reading.layout.long_form import with_one_spelling
from engine.files.reading.layout.other_rows import is_remark
from engine.files.reading.layout.role_finding import fact_roles
from engine.files.reading.layout.roles import Roles, given_roles
from engine.files.reading.layout.route_cells import (
    header_above_steps,
    step_columns,
    steps_in_cells,
)
from engine.files.reading.layout.route_column import route_column
from engine.files.reading.layout.route_layouts import jobs_side_by_side, sequence_above_times
from engine.files.reading.layout.stages import Layout, Step, TableJob, limit_operations
from engine.files.reading.layout.table import Table, note_skipped, table_of
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row, Sheet
from engine.files.reading.values.cells import rough


def find_routes(sheet: Sheet, options: ReadOptions, account: Account) -> Layout | None:
    """None if the sheet has another layout, or if the user has said so."""
    if options.orientation == "columns" or len(sheet.rows) < 2:
        return None
    bare = Table(sheet, [""] * max(len(row.cells) for row in sheet.rows), sheet.rows)
    if (header := header_above_steps(sheet.rows)) and (
        columns := step_columns(quiet_table(sheet, header))
    ):
        table = quiet_table(sheet, header)
        fixed = dict.fromkeys(columns, "route")
        if not header.headings and columns[0]:
            fixed[0] = "name"
        if _agrees(table, fixed, options):
            table = table_of(sheet, header, account)
            return routes_by_row(
                table, fixed, lambda row: steps_in_cells(table, row, columns), options, account
            )
    if not (options.columns or options.header is not None) and (jobs := sequence_above_times(bare)):
        used = {step.row.number for job in jobs for step in job.steps}
        known = {job.name for job in jobs} | {s.machine for job in jobs for s in job.steps}
        unused = [
            r
            for r in bare.rows
            if r.number not in used and not known & {r.cells[-1], " ".join(r.filled())}
        ]
        note_skipped(bare, unused, "outside the routes", account)
        return _without_roles(bare, jobs, account)
    given = options.header if isinstance(options.header, int) else None
    header = find_header(sheet.rows, given)
    if not header.headings or not header.body:
        return None
    table = quiet_table(sheet, header)
    if not options.columns and (jobs := jobs_side_by_side(table)):
        return _without_roles(table_of(sheet, header, account), jobs, account)
    return _by_route_column(table, header, options, account)


def quiet_table(sheet: Sheet, header: Header) -> Table:
    """For a trial, which leaves no notes."""
    return table_of(sheet, header, Account())


def _agrees(table: Table, fixed: dict[int, str], options: ReadOptions) -> bool:
    """Whether the user has left a column of routes its role."""
    given = given_roles(table, options.columns)
    return any(role == given.get(column, role) == "route" for column, role in fixed.items())


def _without_roles(table: Table, jobs: list[TableJob], account: Account) -> Layout:
    if empty := next((job for job in jobs if not job.steps), None):
        raise InputError(f"the job {quoted(empty.name)} has no step. Give it its route.")
    times = {step.time for job in jobs for step in job.steps}
    roles = Roles(
        "route" if {c, c + 1} & times or not text else "ignore"
        for c, text in enumerate(table.headings)
    )
    return Layout(table, roles, with_one_spelling(jobs, account), "routes")


def _by_route_column(
    table: Table, header: Header, options: ReadOptions, account: Account
) -> Layout | None:
    route = route_column(table)
    if route is None or not _agrees(table, {route.column: "route"}, options):
        return None
    found = list(filter(None, map(route.steps, table.rows)))
    orders = {tuple((step.machine, step.time) for step in steps) for steps in found}
    places = [step.time for step in found[0]]
    if len(orders) == 1 and places == sorted(set(places)) and places[0] not in route.of_step:
        return None  # It only repeats the order of the columns.
    times = {step.time for steps in found for step in steps}

    def steps(row: Row) -> list[Step]:
        if not (steps := route.steps(row)):
            cell = quoted(row.at(route.column))
            raise table.error(
                row, route.column, f"{cell} lacks a time for some machine. Correct the route."
            )
        for column in times - {step.time for step in steps}:
            if rough(row.at(column)) and column in route.of_machine.values():
                account.note("A time on a machine that is not in the job's route is left out.")
        return steps

    fixed = dict.fromkeys(route.columns, "route") | {c: pace_role(table, c) for c in times}
    fixed |= {c: "setup" for c in range(len(table.headings)) if table.words(c).says("setup")}
    return routes_by_row(table_of(table.sheet, header, account), fixed, steps, options, account)


def pace_role(table: Table, column: int) -> str:
    words = table.words(column)
    return "piece" if words.says("each") else "rate" if words.says("rate") else "time"


def routes_by_row(
    table: Table,
    fixed: dict[int, str],
    steps: Callable[[Row], Iterable[Step]],
    options: ReadOptions,
    account: Account,
) -> Layout:
    limit_jobs(len(table.rows))
    roles = fact_roles(table, options, fixed)
    routes, name = roles.all("route") or list(fixed)[:1], roles.first("name")
    remarks = [row for row in table.rows if not any(row.at_each(routes)) and is_remark(row)]
    note_skipped(table, remarks, "outside the routes", account)
    table = table.with_rows([row for row in table.rows if row not in remarks])
    jobs = [
        TableJob("" if name is None else table.name(row, name), (row,), list(steps(row)))
        for row in table.rows
    ]
    for job in jobs:
        limit_operations(len(job.steps))
        if not job.steps:
            raise table.error(job.rows[0], routes[0], "the job has no step. Give it its route.")
    return Layout(table, roles, with_one_spelling(jobs, account), "routes")
