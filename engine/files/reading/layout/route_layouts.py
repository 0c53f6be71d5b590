"""Routes as textbooks print them, where the columns have no roles of their own."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.base.errors import quoted
from engine.files.reading.layout.header import COLUMNS_JUDGED, ROWS_JUDGED, number_columns
from engine.files.reading.layout.table import Table
from engine.files.reading.sources.sheet import ARROW, Row
from engine.files.reading.values.cells import is_missing, is_number, written
from engine.files.reading.values.headings import heading

_MARKED_STEP = re.compile(r"(.{1,200}?)\s*(?:\(\s*([^()]+?)\s*\)|[:=/]\s*(.+))")
_LOOSE_STEP = re.compile(r"\(?([^\W\d].{0,200}?)[,;]? +(\d[^ ()]*(?: [^\W\d]+)?)\)?")
_LIST_MARKS = (ARROW, re.compile(r" ?(?:;|, |[-–>]) ?"), re.compile(r"[,\s]+"))
_ORDINAL = re.compile(r"(?i)first|second|third|\d(?:st|nd|rd|th|\.)")
_ROWS_ABOVE = 10


class WrittenStep(NamedTuple):
    """`time` is all or part of the cell at `row` and `column`."""

    machine: str
    time: str
    row: Row
    column: int


class Route(NamedTuple):
    name: str
    steps: list[WrittenStep]


def steps_in_cells(table: Table) -> list[Route]:
    """A row for each job, with cells such as "Lathe (4)"."""
    rows = table.rows
    first = next((place for place, row in enumerate(rows[:_ROWS_ABOVE]) if _is_route(row)), None)
    if first is None or len(rows) < first + 2 or not _is_route(rows[first + 1]):
        return []
    if any(len(number_columns(row)) > 1 for row in rows[first : first + ROWS_JUDGED]):
        return []  # Titles such as "Week: 12", above an ordinary table.
    corners = (row.cells[0] for row in rows[first:])
    named = not all(_step(ARROW.split(cell)[0], loose=False) for cell in corners)
    routes = []
    for row in rows[first:]:
        steps = []
        for column, cell in enumerate(row.cells):
            for part in ARROW.split(cell) if column >= named and not is_missing(cell) else ():
                if (step := _step(part)) is None:
                    reason = f"{quoted(part)} is not a step. Write it as Lathe (4)."
                    raise table.error(row, column, reason)
                steps.append(WrittenStep(*step, row, column))
        routes.append(Route(table.name(row, 0) if named else "", steps))
    return routes


def _step(text: str, loose: bool = True) -> tuple[str, str] | None:
    """With `loose`, "Lathe 4" is a step too."""
    if len(text) > 300 or written(text):
        return None
    if found := _MARKED_STEP.fullmatch(text):
        machine, time = found[1], found[2] or found[3]
    elif loose and (found := _LOOSE_STEP.fullmatch(text)):
        machine, time = found[1], found[2]
        if heading(machine).names_machines or heading(machine).only_says("time"):
            return None
    else:
        return None
    return (machine, time) if written(time) and not heading(machine).names_jobs else None


def _is_route(row: Row) -> bool:
    cells = [cell for cell in row.cells[1:20] or row.cells if not is_missing(cell)]
    parts = [part for cell in cells for part in ARROW.split(cell[:2000])[:20]]
    loose = not any(map(is_number, parts))
    steps = sum(_step(part, loose) is not None for part in parts)
    return 2 * steps > len(parts) and len(parts) + len(row.cells) > 2


def sequence_above_times(table: Table) -> list[Route]:
    """Two rows for each job: its machines after a word such as "Sequence", then its times."""
    rows, routes, used = table.rows, [], 0
    if not any(map(_label_column, rows[:_ROWS_ABOVE], rows[1:])):
        return []
    for place, (upper, lower) in enumerate(pairwise(rows)):
        if not (start := _label_column(upper, lower)):
            continue
        steps = []
        for column in range(start, max(len(upper.cells), len(lower.cells))):
            if not is_missing(upper.at(column)):
                steps.append(
                    WrittenStep(table.name(upper, column), lower.at(column), lower, column)
                )
            elif not is_missing(lower.at(column)):
                raise table.error(upper, column, "the cell is empty. Name the machine.")
        title = rows[place - 1].filled() if place > used else []
        names = [*upper.cells[: start - 1], *lower.cells[: start - 1], *title * (len(title) == 1)]
        routes.append(Route(next(filter(None, names), ""), steps))
        used = place + 2
    return routes if len(routes) > 1 else []


def _label_column(upper: Row, lower: Row) -> int:
    """Where the steps start, or 0 if the rows are no such pair."""
    for column in (0, 1):
        words, below = heading(upper.at(column)), heading(lower.at(column))
        is_pair = words.only_says("step", "machine", "route", "job") and not words.names_jobs
        if is_pair and below.says("time") and is_number(lower.at(column + 1)):
            return column + 1
    return 0


def route_column(table: Table) -> list[Route]:
    """A cell such as "Saw-Lathe", with a list of times beside it or a column for each machine."""
    columns = range(min(len(table.headings), COLUMNS_JUDGED))
    order = next((column for column in columns if _holds_routes(table, column)), None)
    if order is None:
        return []
    listed = next((c for c in columns if table.words(c).says("time")), order)
    by_stem = {table.words(column).stem: column for column in columns}
    name = next((c for c in columns if table.words(c).names_jobs), 0)
    routes: list[Route] = []
    for row in table.rows:
        machines, times = _listed(row.at(order)), _listed(row.at(listed))
        places = [by_stem.get(heading(machine).stem, -1) for machine in machines]
        if -1 not in places:
            times = row.at_each(places)
        elif len(times) == len(machines) and all(map(written, times)):
            places = [listed] * len(times)
        elif routes:
            reason = f"{quoted(row.at(order))} lacks a time for some machine. Correct the route."
            raise table.error(row, order, reason)
        else:
            return []
        steps = [WrittenStep(m, t, row, c) for m, t, c in zip(machines, times, places, strict=True)]
        routes.append(Route(table.name(row, name) if name != order else "", steps))
    return routes


def _holds_routes(table: Table, column: int) -> bool:
    words = table.words(column)
    fits = words.only_says("route", "step", "machine") and words.number is None
    cells = (row.at(column) for row in table.rows[:ROWS_JUDGED])
    return fits and all(len(_listed(cell)) > 1 and not written(cell) for cell in cells)


def _listed(cell: str) -> list[str]:
    return next((parts for mark in _LIST_MARKS if len(parts := mark.split(cell)) > 1), [cell])


def jobs_side_by_side(table: Table) -> list[Route]:
    """A row for each step, and two columns for each job: "Shaft machine" and "Shaft time"."""
    owners = {
        column: owner
        for column in range(min(len(table.headings) - 1, COLUMNS_JUDGED))
        if (owner := _owner(table.headings[column : column + 2]))
    }
    others = (c for c in range(len(table.headings)) if c not in owners and c - 1 not in owners)
    if len(owners) < 2 or any(table.words(c).says("job", "name") for c in others):
        return []
    routes = []
    for column, owner in owners.items():
        steps = []
        for row in table.rows:
            if not is_missing(row.at(column)):
                steps.append(
                    WrittenStep(table.name(row, column), row.at(column + 1), row, column + 1)
                )
            elif not is_missing(row.at(column + 1)):
                raise table.error(row, column, "the cell is empty. Name the machine.")
        routes.append(Route(owner, steps))
    return routes


def _owner(pair: Sequence[str]) -> str:
    owner, _, last = pair[0].rpartition(" ")
    words = heading(owner)
    fits = heading(last).names_machines and heading(pair[1].removeprefix(owner)).is_time
    is_job = words.says("job") or not (words.meanings or _ORDINAL.fullmatch(owner))
    return owner if fits and is_job and pair[1].startswith(owner) else ""
