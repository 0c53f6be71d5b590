"""Tables that hold no times of jobs: orders, machines, shifts, stops, closed days, changeovers."""

import re
from collections.abc import Sequence

from engine.files.reading.layout.header import COLUMNS_JUDGED, Header
from engine.files.reading.layout.table import Table, table_of
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row, Sheet
from engine.files.reading.values.cells import is_missing, is_number
from engine.files.reading.values.dates import is_date, time_of_day
from engine.files.reading.values.headings import Heading, heading
from engine.files.reading.values.weekdays import week_in_columns, weekdays
from engine.files.reading.values.words import key_of

KINDS = {
    "downtime": "downtime",
    "shifts": "working hours",
    "closed": "closed days",
    "changeovers": "changeovers",
    "machines": "machines",
}
_HOUR = r"\d\d?(?:[:.h]\d\d(?::00)?|h)?(?: ?[ap]m)?"
HOURS = re.compile(rf"({_HOUR}) ?(?:[-–—~～]|to|bis|a|à) ?({_HOUR})", re.IGNORECASE)
_ROWS_JUDGED = 30


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell) or time_of_day(cell) is not None


def is_heading_row(row: Row) -> bool:
    return not any(map(is_value, row.cells[:COLUMNS_JUDGED]))


def known_headings(row: Row) -> int:
    words = map(heading, row.filled()[:COLUMNS_JUDGED])
    return sum(bool(each.meanings or each.unit or each.symbol) for each in words)


def side_header(rows: Sequence[Row]) -> Header:
    """The row with most known words above the first values; of equals, the widest and first."""
    best, merit = None, (0, 0)
    widest = max((len(row.filled()) for row in rows[:_ROWS_JUDGED]), default=0)
    for place, row in enumerate(rows[:12]):
        if is_heading_row(row):
            found = (known_headings(row), len(row.filled()))
            if found > merit and found[1] >= min(2, widest):
                best, merit = place, found
                if found[1] == widest and (found[0] or place + 1 == len(rows)):
                    break
        elif best is not None and (merit[0] > 1 or len(row.filled()) >= merit[1] > 2):
            break
    if best is None or (not merit[0] and best):
        start = next((p for p, row in enumerate(rows) if len(row.filled()) >= min(2, widest)), 0)
        if best != start:
            return Header(rows[:start], [], 0, rows[start:])
    assert best is not None
    return Header(rows[:best], rows[best].cells, rows[best].number, rows[best + 1 :])


def side_table(sheet: Sheet, account: Account) -> Table | None:
    """None if nothing stands below the headings."""
    header = side_header(sheet.rows)
    return table_of(sheet, header, account.aside()) if header.body else None


def title_words(sheet: Sheet) -> Heading:
    """What the title above a table says, or else the name of its sheet or file."""
    titles = [row.filled()[0] for row in sheet.rows[:1] if len(row.filled()) == 1]
    found = (heading(text) for text in (sheet.title, sheet.name, *titles, sheet.stem))
    return next((words for words in found if words.meanings - {"other", "serial"}), heading(""))


def heads_downtime(row: Row) -> bool:
    """Whether these are headings such as Machine, Start, End."""
    if len(row.cells) < 3 or is_number(row.cells[-1]):
        return False
    words = [heading(cell) for cell in row.cells[:30]]
    if any(_is_about_jobs(word) for word in words):
        return False
    parts = {_part_of_window(word) for word in words}
    placed = bool({"machine", "downtime"} & parts)
    return placed and "start" in parts and bool({"end", "time", "crossable"} & parts)


def _is_about_jobs(word: Heading) -> bool:
    return (word.says("job") and not word.says("downtime")) or word.is_numbered_machine


def _part_of_window(word: Heading) -> str:
    parts = ("crossable", "start", "end", "machine", "time", "downtime")
    return next((part for part in parts if word.says(part)), "")


def kind_of(sheet: Sheet) -> str:
    """One of KINDS, or nothing for a table that may be about jobs."""
    header, title = side_header(sheet.rows[:_ROWS_JUDGED]), title_words(sheet)
    words = [heading(text) for text in header.headings[:COLUMNS_JUDGED]]
    columns = [
        [row.at(c) for row in header.body if not is_missing(row.at(c))]
        for c in range(min(max((len(row.cells) for row in header.body), default=0), 30))
    ]

    def headed(*meanings: str) -> bool:
        return any(word.says(*meanings) for word in words)

    def holds(test: object) -> bool:
        return any(cells and all(map(test, cells)) for cells in columns)  # type: ignore[call-overload]

    if _is_changeovers(sheet, title, words, columns):
        return "changeovers"
    if any(word.names_jobs and word.says("job") for word in words) and not _is_week(header):
        # A joiner's "Windows" are jobs.
        return "downtime" if title.says("downtime") and headed("start") else ""
    spans = headed("start") and headed("end", "time")
    if (title.says("closed") or headed("closed")) and not headed("machine") and holds(is_date):
        return "closed"
    if spans and any(word.says("available") and not word.unknown for word in words):
        return "shifts"
    stops = title.says("downtime") and not title.says("shift")
    if stops or (title.says("closed") and spans):
        return "downtime"
    if any(word.is_numbered_machine for word in words):
        return ""
    timed = spans or holds(HOURS.fullmatch)
    listed = title.says("machine") and not title.says("shift", "available")
    if listed and _lists_machines(words) and not (spans and len(words) == 3):
        return "machines"
    if title.says("shift", "available") and (timed or _is_week(header) or holds(time_of_day)):
        return "downtime" if _gives_reasons(columns) else "shifts"
    breaks = any(word.only_says("downtime", "name") and word.says("downtime") for word in words)
    lasts = any(word.says("time") and word.unit != "days" for word in words)
    if headed("shift") and (timed or (headed("machine") and not lasts)):
        return "downtime" if _gives_reasons(columns) else "shifts"
    if _is_week(header) or (timed and holds(weekdays) and not (breaks or _gives_reasons(columns))):
        return "shifts"
    if heads_downtime(Row(0, header.headings)) or (headed("machine") and headed("latest")):
        return "downtime"
    plain = all(word.meanings and not word.says("time") for word in words if word.stem)
    counts = any(w.says("machine") and w.says("serial", "quantity") for w in words[1:])
    stages = counts and len(words) == 2 and holds(lambda cell: cell.isdecimal() and len(cell) < 3)
    return "machines" if plain and _lists_machines(words) and (stages or not headed("step")) else ""


def _is_week(header: Header) -> bool:
    week = week_in_columns(header.headings)
    return any(HOURS.match(row.at(column)) for row in header.body for column in week)


def _gives_reasons(columns: list[list[str]]) -> bool:
    """Whether each row says "maintenance" or the like."""
    return any(cells and all(heading(c).says("downtime") for c in cells) for cells in columns)


def _lists_machines(words: Sequence[Heading]) -> bool:
    """Unlike a table with a row for each machine and a column for each job."""
    named = any(word.names_machines or word.only_says("name", "serial") for word in words)
    others = [word for word in words if word.stem and (not word.meanings or word.says("job"))]
    return named and len(others) <= len(words) // 3


def _is_changeovers(
    sheet: Sheet, title: Heading, words: Sequence[Heading], columns: list[list[str]]
) -> bool:
    named = title.says("setup") or any(word.says("setup") for word in words)
    sides = [
        cells
        for word, cells in zip(words, columns, strict=False)
        if word.says("start", "end") and cells and not any(map(is_date, cells))
    ]
    if sides and all(not is_value(cell) for cells in sides for cell in cells):
        return named or len(sides) == 2
    if matrix_header(sheet.rows) is not None:
        return named or not is_number(sheet.rows[-1].filled()[0])
    keys = ("machine", "family", "start", "end")
    only_setups = not any(word.says("job", "step", "run", "each") for word in words)
    return title.says("setup") and only_setups and any(w.only_says(*keys, "name") for w in words)


def matrix_header(rows: Sequence[Row]) -> int | None:
    """The place of a row whose labels also run down the side, as in a from-to table."""
    for place, row in enumerate(rows[:5]):
        side = {key_of(below.filled()[0]) for below in rows[place + 1 : place + 2001]}
        top = row.filled()[-len(side) :] if len(side) > 1 else []
        if top and len(row.filled()) <= len(side) + 1 and set(map(key_of, top)) == side:
            return place
    return None
