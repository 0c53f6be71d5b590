"""Routes that list a job's machines, as in "A-C-B", with the times in other columns."""

import re
from collections.abc import Sequence

from engine.files.reading.layout.header import COLUMNS_JUDGED, ROWS_JUDGED
from engine.files.reading.layout.shop_roles import is_plain_time
from engine.files.reading.layout.stages import Step
from engine.files.reading.layout.table import Table
from engine.files.reading.sources.sheet import ARROW, Row
from engine.files.reading.values.cells import is_missing, is_number, written
from engine.files.reading.values.headings import machine_name
from engine.files.reading.values.words import key_of

_LIST_MARKS = (ARROW, re.compile(r" ?(?:;|, |[-–>]) ?"), re.compile(r"[,\s/]+"))
_SYMBOL = re.compile(r"\b[^\W\d]\w{0,8} ?= ?")  # As in "p11 = 10".


class RouteColumn:
    """A column such as "Saw-Lathe". Its times are a list, or stand by machine, or by step."""

    def __init__(self, table: Table, column: int, *more: int) -> None:
        self.table, self.column, self.columns = table, column, (column, *more)
        others = [
            c for c in range(min(len(table.headings), COLUMNS_JUDGED)) if c not in self.columns
        ]
        self.of_machine = machine_columns(table, others)
        timed = [
            c
            for c in others
            if table.words(c).says("time", "step")
            and not table.words(c).says("due", "release", "total", "setup")
        ]
        self.of_step = [c for c in timed if table.words(c).number is not None]
        plain = [c for c in timed if is_plain_time(table.words(c))]
        if not table.words(column).says("route", "step", "machine"):
            plain, self.of_step = [], []
        self.listed = plain[0] if plain else column

    def steps(self, row: Row) -> list[Step] | None:
        """None if some machine has no time."""
        cell = row.at(self.column)
        machines = listed_parts(cell)
        if key_of(cell) not in self.of_machine and all(key_of(c) in self.of_machine for c in cell):
            machines = list(cell)  # ACB
        if len(self.columns) > 1:
            machines = [name for name in row.at_each(self.columns) if not is_missing(name)]
        places = [self.of_machine.get(key_of(machine), -1) for machine in machines]
        if machines and -1 not in places and not self._is_by_step(places):
            return [Step(machine_name(self.table.label(c)), row, c) for c in places]
        times = listed_parts(_SYMBOL.sub("", row.at(self.listed)))
        if (
            len(times) > 1
            and written(row.at(self.listed))
            and ", " not in row.at(self.listed)
            and self.table.sheet.separator == ";"
        ):
            return None  # 2,5 is one time.
        if self.listed != self.column and len(times) == len(machines) and all(map(written, times)):
            return [Step(m, row, self.listed, t) for m, t in zip(machines, times, strict=True)]
        filled = [c for c in self.of_step if not is_missing(row.at(c))]
        if cell and len(filled) == len(machines):
            return [Step(machine, row, c) for machine, c in zip(machines, filled, strict=True)]
        return None

    def _is_by_step(self, places: list[int]) -> bool:
        words = self.table.words(places[0])
        return places[0] in self.of_step and not words.says("machine")


def machine_columns(table: Table, columns: Sequence[int]) -> dict[str, int]:
    """Each column by the ways to call its machine: "Machine A (min)" is "Machine A" and "A"."""
    found: dict[str, int] = {}
    columns = [
        c
        for c in columns
        if table.headings[c]
        and not table.words(c).names_jobs
        and not table.words(c).says("setup", "due", "release", "weight", "other")
    ]
    for column in columns:
        found.setdefault(key_of(machine_name(table.headings[column])), column)
    for column in columns:
        words = table.words(column)
        if words.says("machine") and words.stem:
            last = words.stem.split()[-1]
            found.setdefault(last, column)
            found.setdefault(f"m{last}", column)
        if not (words.stem.isdecimal() and words.says("time")):
            found.setdefault(words.stem.replace(" ", ""), column)
    initials = [key_of(table.headings[column])[:1] for column in columns]
    for initial, column in zip(initials, columns, strict=True):
        if initials.count(initial) == 1 and not table.words(column).says("time"):
            found.setdefault(initial, column)
    return found


def route_column(table: Table) -> RouteColumn | None:
    """Whatever its heading, the column whose cells list machines that have times."""
    top = [row for row in table.rows[:ROWS_JUDGED] if len(row.cells) > 1]
    for column in range(min(len(table.headings), COLUMNS_JUDGED)):
        cells = [cell for row in top if not is_missing(cell := row.at(column))]
        headed = table.words(column).says("route", "step", "machine", "order")
        about_other = table.words(column).says(
            "time", "setup", "alternative", "due", "release", "other"
        )
        if not cells or about_other or not (headed or not any(map(is_number, cells))):
            continue
        several = any(len(listed_parts(cell)) > 1 and not written(cell) for cell in cells)
        if several or (headed and all(cell.isalpha() and len(cell) > 1 for cell in cells)):
            route = RouteColumn(table, column)
            steps = [route.steps(row) for row in top]
            sure = all(steps) or (steps[0] and table.words(column).says("route", "step", "machine"))
            sure = sure or (steps[0] and 2 * sum(map(bool, steps)) > len(steps))
            if sure and any(len(each or ()) > 1 for each in steps):
                return route
    return _machine_by_machine(table, top)


def _machine_by_machine(table: Table, top: Sequence[Row]) -> RouteColumn | None:
    """Columns such as "1st, 2nd, 3rd", whose cells are the headings of the columns of times."""
    every = range(min(len(table.headings), COLUMNS_JUDGED))
    cells = [{cell for row in top if not is_missing(cell := row.at(c))} for c in every]
    timed = [
        c
        for c in every
        if all(map(is_number, cells[c])) and not table.words(c).says("step", "route")
    ]
    known = machine_columns(table, timed).keys()
    naming = [
        c for c in every if c not in timed and cells[c] and set(map(key_of, cells[c])) <= known
    ]
    if len(naming) < 2 or any(
        table.words(c).is_time and table.words(c).says("time") for c in naming
    ):
        return None
    route = RouteColumn(table, *naming)
    route.of_step = []
    return route if top and all(map(route.steps, top)) else None


def listed_parts(cell: str) -> list[str]:
    return next((parts for mark in _LIST_MARKS if len(parts := mark.split(cell)) > 1), [cell])
