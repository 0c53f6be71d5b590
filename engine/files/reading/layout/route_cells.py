"""Routes that stand in a job's own row, as steps such as "Saw (9)"."""

import re
from collections.abc import Iterator, Sequence

from engine.base.errors import quoted
from engine.files.reading.layout.header import ROWS_JUDGED, Header, number_columns
from engine.files.reading.layout.long_form import OR
from engine.files.reading.layout.side_tables import is_heading_row
from engine.files.reading.layout.stages import Step
from engine.files.reading.layout.table import Table
from engine.files.reading.sources.sheet import ARROW, Row
from engine.files.reading.values.cells import is_missing, is_number, written
from engine.files.reading.values.dates import is_date
from engine.files.reading.values.headings import heading

_MARKED_STEP = re.compile(
    r"([^()\[\]]{1,200}?|.{1,200}?\))\s*(?:[(\[（]\s*([^()\[\]]+?)\s*[)\]）]|[:=/：]\s*(.+))"
)
_LOOSE_STEP = re.compile(r"\(?([^\W\d].{0,200}?)[,;]? +(\d[^ ()]*(?: [^\W\d]+)?)\)?")
_PAIR = re.compile(r"\(([^(),;]{1,200})[,;] ?([^(),;]{1,30})\)")
_NEXT_STEP = re.compile(
    rf"{ARROW.pattern}| ?[>;] ?|(?<=[)\]）]) ?[-–,，]? ?(?=[\w(])|(?<=\d), ?(?=[^\W\d][^,:]*:)"
)
_OTHER_MACHINE = re.compile(rf"{OR.pattern}|(?<=[)\]]) ?/ ?")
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
    if any(sum(bool(_step(part, False)) for part, _ in _parts(c[:2000])) > 1 for c in cells):
        return True
    loose = not any(map(is_number, cells))
    parts = [
        part
        for cell in cells
        if not (is_number(cell) or is_date(cell))
        for part in _parts(cell[:2000])
    ]
    steps = sum(_step(part, loose) is not None for part, _ in parts)
    return 2 * steps > len(parts) and steps + len(row.cells) > 2


def step_columns(table: Table) -> list[int]:
    """The columns of steps. Beside columns of numbers, "Line 1" and "B/3" are no steps."""
    top, found = table.rows[:ROWS_JUDGED], list[int]()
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
