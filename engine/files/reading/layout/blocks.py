"""Several tables on one sheet, below or beside each other."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.files.reading.layout.side_tables import (
    heads_downtime,
    is_heading_row,
    kind_of,
    known_headings,
)
from engine.files.reading.sources.sheet import Row, Sheet, letters, trimmed
from engine.files.reading.values.headings import heading

_LEADING_DIGIT = re.compile(r"^\d", re.MULTILINE)
_TOPICS: tuple[str, ...] = (
    "downtime",
    "shift",
    "closed",
    "setup",
    "machine",
    "route",
    "time",
    "due",
    "release",
)
_TOPICS = (*_TOPICS, "weight", "priority", "quantity", "step")
_MOST_BLOCKS = 200


def blocks_of(sheet: Sheet) -> list[Sheet]:
    """The sheet itself, unless it holds several tables. Cells keep their addresses."""
    parts = [part for stacked in _stacked(sheet) for part in _beside(stacked)]
    if len(parts) < 2:
        return [sheet]
    return [replace(_titled(part), corner=_corner(part.rows[0])) for part in parts]


def _corner(row: Row) -> str:
    return f"{letters(row.cells.index(row.filled()[0]))}{row.number}"


def _titled(sheet: Sheet) -> Sheet:
    first, *rest = sheet.rows
    if rest and _is_title(first):
        return replace(sheet, rows=rest, title=first.filled()[0])
    return sheet


def _is_title(row: Row) -> bool:
    cells = row.filled()
    if len(cells) != 1 or len(cells[0]) > 60:
        return False
    words = heading(cells[0])
    return words.says(*_TOPICS) and len(words.unknown) < 3 and not words.says("total")


def _stacked(sheet: Sheet) -> Iterator[Sheet]:
    rows, start, count = sheet.rows, 0, 0
    first_headings: list[str] | None = None
    body = 0
    for place, row in enumerate(rows[:-1]):
        apart = place > 0 and row.number > rows[place - 1].number + 1
        wordy = not row.cells[-1][0].isdigit() and not _LEADING_DIGIT.search("\n".join(row.cells))
        may_open = body and (apart or wordy) and count < _MOST_BLOCKS
        if may_open and _opens_table(rows, place, first_headings or [], body, apart):
            yield replace(sheet, rows=rows[start:place])
            start, first_headings, body, count = place, None, 0, count + 1
        if first_headings is not None:
            body += len(row.cells) > 1 or len(first_headings) == 1
        elif place - start < 12 and len(row.filled()) > 1 and _is_top(rows, start, place):
            first_headings = row.cells
    yield replace(sheet, rows=rows[start:])


def _is_top(rows: Sequence[Row], start: int, place: int) -> bool:
    """Headings, or the first row below a title; but not details such as "Week | 12"."""
    row = rows[place]
    titled = place > start and _is_title(rows[place - 1])
    return is_heading_row(row) or titled or heading(row.filled()[0]).names_jobs or start > 0


def _opens_table(
    rows: Sequence[Row], place: int, headings: list[str], body: int, apart: bool
) -> bool:
    row, below = rows[place], rows[place + 1]
    if len(row.filled()) == 1:
        if _is_title(row) and (heads_downtime(below) or (apart and len(below.filled()) > 1)):
            return below.cells != headings or body > 1
        if apart and heading(row.filled()[0]).says("closed"):
            return True
        is_last = place + 2 >= len(rows)
        return apart and body > 1 and not is_last and _heads_another(below, headings)
    if heads_downtime(row) and row.cells != headings:
        return True
    return apart and body > 1 and _heads_another(row, headings)


def _heads_another(row: Row, headings: list[str]) -> bool:
    cells = row.filled()
    if len(cells) < 2 or row.cells == headings or not is_heading_row(row):
        return False
    corner = heading(cells[0])
    return 2 * known_headings(row) > len(cells) or corner.names_jobs or corner.says("start")


def _beside(sheet: Sheet) -> Iterator[Sheet]:
    """Past an empty column, a table of its own names jobs again, or is of another kind."""
    top = sheet.rows[:30]
    width = min(max((len(row.cells) for row in top), default=0), 200)
    used = [any(row.at(column) for row in top) for column in range(width)]
    for start in range(2, width):
        if used[start] and not used[start - 1] and sum(used[:start]) > 1:
            right = _right_of(top, start)
            named = any(
                heading(cell).names_jobs and heading(cell).says("job")
                for row in right[:3]
                for cell in row.filled()[:1]
                if len(row.filled()) > 1
            )
            left = [r for row in top if (r := trimmed(row.number, row.cells[:start])).cells]
            repeated = len(left) > 2 and [r.filled()[0] for r in left[-2:]] == [
                r.filled()[0] for r in right[-2:] if len(r.filled()) > 1
            ]
            if len(right) > 1 and (named or repeated or kind_of(Sheet(right))):
                rows = (trimmed(row.number, row.cells[:start]) for row in sheet.rows)
                yield replace(sheet, rows=[row for row in rows if row.cells])
                yield from _beside(replace(sheet, rows=_right_of(sheet.rows, start)))
                return
    yield sheet


def _right_of(rows: Sequence[Row], start: int) -> list[Row]:
    return [Row(row.number, [""] * start + row.cells[start:]) for row in rows if row.cells[start:]]
