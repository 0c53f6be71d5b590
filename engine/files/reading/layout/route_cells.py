"""Routes that stand in a job's own row: steps such as "Saw (9)", or a list such as "A-C-B"."""

import re
from collections.abc import Iterator, Sequence

from engine.base.errors import quoted
from engine.files.reading.layout.header import COLUMNS_JUDGED, ROWS_JUDGED, Header, number_columns
from engine.files.reading.layout.long_form import OR
from engine.files.reading.layout.shop_roles import is_plain_time
from engine.files.reading.layout.side_tables import is_heading_row
from engine.files.reading.layout.stages import Step
from engine.files.reading.layout.table import Table
from engine.files.reading.sources.sheet import ARROW, Row
from engine.files.reading.values.cells import is_missing, is_number, written
from engine.files.reading.values.dates import is_date
from engine.files.reading.values.headings import heading, machine_name
from engine.files.reading.values.words import key_of

_MARKED_STEP = re.compile(
    r"([^()\[\]]{1,200}?|.{1,200}?\))\s*(?:[(\[（]\s*([^()\[\]]+?)\s*[)\]）]|[:=/：]\s*(.+))"
)
_LOOSE_STEP = re.compile(r"\(?([^\W\d].{0,200}?)[,;]? +(\d[^ ()]*(?: [^\W\d]+)?)\)?")
_PAIR = re.compile(r"\(([^(),;]{1,200})[,;] ?([^(),;]{1,30})\)")
_NEXT_STEP = re.compile(
    rf"{ARROW.pattern}| ?[>;] ?|(?<=[)\]）]) ?[-–,，]? ?(?=[\w(])|(?<=\d), ?(?=[^\W\d][^,:]*:)"
)
_OTHER_MACHINE = re.compile(rf"{OR.pattern}|(?<=[)\]]) ?/ ?")
_LIST_MARKS = (ARROW, re.compile(r" ?(?:;|, |[-–>]) ?"), re.compile(r"[,\s/]+"))
_SYMBOL = re.compile(r"\b[^\W\d]\w{0,8} ?= ?")  # As in "p11 = 10".
_ROWS_ABOVE = 10


def header_above_steps(rows: Sequence[Row]) -> Header | None:
    """None unless two rows in a row hold steps."""
    first = next((place for place, row in enumerate(rows[:_ROWS_ABOVE]) if _has_steps(row)), None)
    if first is None or len(rows) < first + 2 or not _has_steps(rows[first + 1]):
        return None
    above = rows[first - 1] if first else None
    if (
        above
        and len(above.filled()) > 1
        and (is_heading_row(above) or heading(above.at(0)).names_jobs)
    ):
        return Header(rows[: first - 1], above.cells, above.number, rows[first:])
    if any(len(number_columns(row)) > 1 for row in rows[first : first + ROWS_JUDGED]):
        return None  # Titles such as "Week: 12", above an ordinary table.
    return Header(rows[:first], [], 0, rows[first:])


def _has_steps(row: Row) -> bool:
    cells = [cell for cell in row.cells[1:20] or row.cells if not is_missing(cell)]
    loose = not any(map(is_number, cells))
    parts = [part for cell in cells if not is_number(cell) for part in _parts(cell[:2000])]
    steps = sum(_step(part, loose) is not None for part, _ in parts)
    return 2 * steps > len(parts) and steps + len(row.cells) > 2


def step_columns(table: Table) -> list[int]:
    """The columns of steps. Beside columns of numbers, "Line 1" and "B/3" are no steps."""
    top, found = table.rows[:ROWS_JUDGED], []
    plain = [c for c in range(len(table.headings)) if is_number(top[0].at(c))]
    timed = [
        c
        for c in plain
        if not table.words(c).meanings or table.words(c).says("time", "process", "machine")
    ]
    for column in range(len(table.headings)):
        words = table.words(column)
        cells = [row.at(column) for row in top if not is_missing(row.at(column))]
        if not cells or words.names_jobs or words.says("due", "release", "remark", "other"):
            continue
        loose = not plain or words.says("step", "route")
        firsts = [_parts(cell[:2000])[0][0] for cell in cells]
        steps = sum(_step(part, loose and column > 0) is not None for part in firsts)
        if 2 * steps > len(cells) or (
            found
            and not words.meanings - {"step", "machine"}
            and column not in plain
            and not table.headings[column]
        ):
            found.append(column)
    return [] if len([c for c in timed if c]) > 1 else found


def steps_in_cells(table: Table, row: Row, columns: Sequence[int]) -> Iterator[Step]:
    for column in columns:
        for part, alternative in () if is_missing(row.at(column)) else _parts(row.at(column)):
            if (step := _step(part)) is None:
                raise table.error(
                    row, column, f"{quoted(part)} is not a step. Write it as Lathe (4)."
                )
            for place, machine in enumerate(re.split(r" ?/ ?", step[0])):
                yield Step(machine, row, column, step[1], alternative or place > 0)


def _parts(cell: str) -> list[tuple[str, bool]]:
    """The steps of a cell, and for each whether it stands in for the one before."""
    marked = _OTHER_MACHINE.sub("\0", cell)
    steps = [marked] if _PAIR.fullmatch(marked) else _NEXT_STEP.split(marked)
    found = [
        (part, place > 0) for step in steps if step for place, part in enumerate(step.split("\0"))
    ]
    for place in reversed(range(len(found) - 1)):  # "M1 or M2 (5)": both take 5.
        if (
            found[place + 1][1]
            and not _step(found[place][0], False)
            and (later := _step(found[place + 1][0], False))
        ):
            found[place] = (f"{found[place][0]} ({later[1]})", found[place][1])
    return found or [(cell, False)]


def _step(text: str, loose: bool = True) -> tuple[str, str] | None:
    """With `loose`, "Lathe 4" is a step too."""
    if len(text) > 300 or written(text) or is_date(text):
        return None
    if found := _PAIR.fullmatch(text):
        machine, time = found[1].strip(), found[2].strip()
    elif found := _MARKED_STEP.fullmatch(text):
        machine, time = found[1], found[2] or found[3]
        if written(machine) and not written(time):  # 9 (Saw)
            machine, time = time, machine
    elif loose and (found := _LOOSE_STEP.fullmatch(text)):
        machine, time = found[1], found[2]
        if heading(machine).names_machines or heading(machine).only_says("time"):
            return None
    else:
        return None
    return (machine, time) if written(time) and not heading(machine).names_jobs else None


class RouteColumn:
    """A column such as "Saw-Lathe". Its times are a list, or stand by machine, or by step."""

    def __init__(self, table: Table, column: int) -> None:
        self.table, self.column = table, column
        others = [c for c in range(min(len(table.headings), COLUMNS_JUDGED)) if c != column]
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
        machines = _listed(cell)
        if key_of(cell) not in self.of_machine and all(key_of(c) in self.of_machine for c in cell):
            machines = list(cell)  # ACB
        places = [self.of_machine.get(key_of(machine), -1) for machine in machines]
        if machines and -1 not in places and not self._is_by_step(places):
            return [Step(machine_name(self.table.label(c)), row, c) for c in places]
        times = _listed(_SYMBOL.sub("", row.at(self.listed)))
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
        cells = [cell for row in top if (cell := row.at(column))]
        headed = table.words(column).says("route", "step", "machine", "order")
        about_other = table.words(column).says("time", "alternative", "due", "release", "other")
        if not cells or about_other or not (headed or not any(map(is_number, cells))):
            continue
        several = any(len(_listed(cell)) > 1 and not written(cell) for cell in cells)
        if several or (headed and all(cell.isalpha() and len(cell) > 1 for cell in cells)):
            route = RouteColumn(table, column)
            steps = [route.steps(row) for row in top]
            sure = all(steps) or (steps[0] and table.words(column).says("route", "step", "machine"))
            sure = sure or (steps[0] and 2 * sum(map(bool, steps)) > len(steps))
            if sure and any(len(each or ()) > 1 for each in steps):
                return route
    return None


def _listed(cell: str) -> list[str]:
    return next((parts for mark in _LIST_MARKS if len(parts := mark.split(cell)) > 1), [cell])
