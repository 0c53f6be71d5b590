"""Where the headings are, and where the data begins."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.base.errors import InputError, quoted
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.cells import counts_up, is_missing, is_number
from engine.files.reading.values.headings import heading, is_unit

ROWS_JUDGED = 120
COLUMNS_JUDGED = 60
_QUALIFIERS = ("min", "max", "nominal", "deviation", "tolerance", "time", "start", "end")


class Header(NamedTuple):
    """`titles` stand above the headings. `number` is the headings' row, or 0 if there are none."""

    titles: Sequence[Row]
    headings: list[str]
    number: int
    body: Sequence[Row]


def number_columns(row: Row) -> set[int]:
    return {column for column, cell in enumerate(row.cells[:COLUMNS_JUDGED]) if is_number(cell)}


def find_header(rows: Sequence[Row], given: int | None = None) -> Header:
    """`given` is the user's own row number."""
    if given is not None:
        return _given_header(rows, given)
    top = rows[:ROWS_JUDGED]
    numbers = [number_columns(row) for row in top]
    if not any(numbers):
        return Header((), rows[0].cells, rows[0].number, rows[1:])
    seen = Counter(column for columns in numbers[len(numbers) // 3 :] for column in columns)
    seen = seen or Counter(column for columns in numbers for column in columns)
    usual = {column for column, count in seen.items() if 2 * count > max(seen.values())}
    first = _first_data_row(top, numbers, usual)
    while first and numbers[first - 1] & usual and not _has_numbered_headings(top[first - 1]):
        first -= 1
    candidates = [place for place in range(first) if _could_be_headings(top[place], usual)]
    if not candidates:
        if _has_numbered_headings(rows[first]) and first + 1 < len(rows):
            return _joined(rows, first, usual)
        return Header(rows[:first], [], 0, rows[first:])
    return _joined(rows, max(candidates[-4:], key=lambda place: _merit(top, place)), usual)


def _given_header(rows: Sequence[Row], number: int) -> Header:
    if number == 0:
        return Header((), [], 0, rows)
    for place, row in enumerate(rows):
        if row.number == number:
            return Header(rows[:place], row.cells, number, rows[place + 1 :])
    raise InputError(f"row {quoted(number)} is empty. Give the row of the headings.", "--header")


def _first_data_row(top: Sequence[Row], numbers: list[set[int]], usual: set[int]) -> int:
    """The row below evident headings, or else the first with numbers where most rows have them."""
    for place, row in enumerate(top[: min(30, len(top) - 1)]):
        words = [heading(cell) for cell in row.cells[:COLUMNS_JUDGED]]
        evident = (
            sum(word.names_jobs or word.is_time for word in words) + (len(row.filled()) > 2) > 1
        )
        if evident and not numbers[place] and numbers[place + 1] & usual:
            if sum(usual <= columns for columns in numbers[:place]) < 2:
                return place + 1
            break
    fullest = max(len(columns & usual) for columns in numbers)
    return next(place for place, found in enumerate(numbers) if len(found & usual) == fullest)


def _has_numbered_headings(row: Row) -> bool:
    """As in "Job, 1, 2, 3", where the numbers name machines or jobs."""
    corner, *rest = row.cells[row.cells.index(row.filled()[0]) :][:COLUMNS_JUDGED]
    words = heading(corner)
    if words.only_says("job", "machine", "step", "name", "serial") and words.number is None:
        return len(rest) > 1
    if is_number(corner):
        return (
            not row.cells[0] and corner in ("0", "1") and bool(rest) and counts_up([corner, *rest])
        )
    return len(rest) > 3 and rest[0] == "1" and counts_up(rest) and words.number is None


def _could_be_headings(row: Row, usual: set[int]) -> bool:
    over_numbers = [row.at(column) for column in usual if not is_missing(row.at(column))]
    return len(row.filled()) > 1 and (bool(over_numbers) or len(row.filled()) >= len(usual))


def _merit(rows: Sequence[Row], place: int) -> tuple[bool, int, bool, int]:
    """Headings are many different words, not units or "n/a". Of equals, the lower row wins."""
    cells = {
        cell for cell in rows[place].cells[:COLUMNS_JUDGED] if cell == "x" or not is_missing(cell)
    }
    known = any(heading(cell).names_jobs or heading(cell).is_time for cell in cells)
    return not _is_subheading(rows[place]), len(cells), known, place


def _is_subheading(row: Row) -> bool:
    """A row of units, or of words such as min and max, perhaps after a label."""
    cells = [cell for cell in row.cells[1:COLUMNS_JUDGED] if not is_missing(cell)]
    words = [(cell, heading(cell)) for cell in cells if not heading(cell).names_jobs]
    qualifies = (is_unit(c) or (w.only_says(*_QUALIFIERS) and w.number is None) for c, w in words)
    return bool(words) and all(qualifies)


def _joined(rows: Sequence[Row], main: int, usual: set[int]) -> Header:
    """Headings that take two or three rows, as one."""
    first, last = main, main
    headings = list(rows[main].cells)
    while last + 2 < len(rows) and last < main + 2 and _continues(rows[last + 1], headings, usual):
        last += 1
        headings = _stacked(headings, rows[last].cells)
    if main and rows[main - 1].number == rows[main].number - 1:
        above = rows[main - 1]
        filled = [cell for cell in headings if cell]
        if len(above.filled()) > 1 and len(set(filled)) < len(filled):
            first, headings = main - 1, _stacked(above.cells, headings)
        elif len(above.filled()) > 1 and not headings[0] and heading(above.at(0)).names_jobs:
            first, headings[0] = main - 1, above.at(0)
    return Header(rows[:first], headings, rows[main].number, rows[last + 1 :])


def _continues(row: Row, headings: list[str], usual: set[int]) -> bool:
    if number_columns(row):
        # "Job | Machine" above "| 1 | 2": the numbers fill the gaps of a merged heading.
        gaps = any(not cell for cell in Row(0, headings).at_each(usual))
        groups = _under_each(headings, row)
        restarts = len(groups) > 1 and all(
            len(g) > 1 and g[0] == "1" and counts_up(g) for g in groups
        )
        return gaps and (_has_numbered_headings(row) or restarts) and not row.cells[0]
    if _is_subheading(row) or all(map(is_missing, row.cells)):
        return True
    return not row.cells[0] and not any(is_missing(cell) for cell in row.at_each(usual))


def _under_each(headings: list[str], row: Row) -> list[list[str]]:
    """The row's cells under each merged heading."""
    starts = [column for column, text in enumerate(headings) if text and row.at(column)]
    return [[c for c in row.cells[a:b] if c] for a, b in pairwise([*starts, len(row.cells)])]


def _stacked(upper: list[str], lower: list[str]) -> list[str]:
    """A merged cell of the upper row also heads the empty cells to its right."""
    has_max = any(heading(cell).says("max") for cell in lower[:COLUMNS_JUDGED])
    stacked, group = [], ""
    for column in range(max(len(upper), len(lower))):
        above, below = Row(0, upper).at(column), Row(0, lower).at(column)
        below = "" if is_missing(below) else below
        group = above or (group if below else "")
        if is_unit(below) and not has_max and below[0] not in "([":
            below = f"({below})"
        stacked.append(above if heading(above).names_jobs else f"{group} {below}".strip())
    return stacked
