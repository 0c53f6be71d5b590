"""From a sheet in one of the route layouts to a two-job shop's JSON form."""

from dataclasses import replace

from engine.base.errors import quoted
from engine.base.plurals import plural
from engine.files.reading.builders.table_jobs import Data
from engine.files.reading.layout.header import find_header
from engine.files.reading.layout.route_layouts import (
    Route,
    jobs_side_by_side,
    route_column,
    sequence_above_times,
    steps_in_cells,
)
from engine.files.reading.layout.stages import limit_operations
from engine.files.reading.layout.table import Table, note_skipped
from engine.files.reading.options import ReadOptions, sample
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.values.amounts import Amounts


def read_route_table(sheet: Sheet, options: ReadOptions, account: Account) -> Data | None:
    """None if the sheet has another layout, or if the user has said how to read it."""
    if options.columns or options.orientation or options.header is not None:
        return None
    table = Table(sheet, [""] * max(len(row.cells) for row in sheet.rows), sheet.rows)
    if routes := steps_in_cells(table) or sequence_above_times(table):
        _note_unused_rows(table, routes, account)
    elif options.variant in (None, "two_job"):
        header = find_header(sheet.rows)
        headings = [*header.headings, *table.headings[len(header.headings) :]]
        table = replace(table, headings=headings, rows=header.body)
        routes = jobs_side_by_side(table) or route_column(table)
        if not options.variant and len({tuple(s.machine for s in r.steps) for r in routes}) < 2:
            return None
        _note_unused_columns(table, routes, account)
    if not any(route.steps for route in routes):
        return None
    limit_operations(max(len(route.steps) for route in routes))
    account.variant = "two_job"
    steps = [step for route in routes for step in route.steps]
    account.note(
        f"Read the table as routes, whose first step takes {steps[0].time} on the machine "
        f"{quoted(steps[0].machine)}."
    )
    amounts = Amounts(table, {s.column for s in steps}, options, account, [s.time for s in steps])
    jobs = [
        {
            "name": route.name,
            "operations": [
                {"machine": step.machine, "time": amounts.time(step.row, step.column, step.time)}
                for step in route.steps
            ],
        }
        for route in routes
    ]
    return {"variant": "two_job", "unit": amounts.unit, "jobs": jobs}


def _note_unused_rows(table: Table, routes: list[Route], account: Account) -> None:
    used = {step.row.number for route in routes for step in route.steps}
    known = {route.name for route in routes} | {s.machine for r in routes for s in r.steps}
    unused = [r for r in table.rows if r.number not in used and r.cells[-1] not in known]
    note_skipped(table, unused, "outside the routes", account)


def _note_unused_columns(table: Table, routes: list[Route], account: Account) -> None:
    used = {step.column for route in routes for step in route.steps}
    known = ("job", "name", "serial", "route", "step", "machine")
    unused = [
        text
        for column, text in enumerate(table.headings if routes else ())
        if text and column not in used and not table.words(column).says(*known)
    ]
    if unused:
        account.note(f"Ignored the {plural('column', len(unused))} {sample(unused)}.")
