"""Rows such as "Due date | 40", which stand for an option."""

import re
from dataclasses import replace

from engine.base.errors import InputError
from engine.files.reading.options import ReadOptions, as_keyword
from engine.files.reading.sources.sheet import Row, Sheet, trimmed
from engine.files.reading.values.cells import written
from engine.files.reading.values.dates import is_date
from engine.files.reading.values.headings import heading, is_unit
from engine.files.reading.values.words import fold, known_unit
from engine.model.calendar import parse_shifts
from engine.problems import VARIANTS

_KEY_AND_VALUE = re.compile(r"([^:=]{1,40})[:=]\s*(.+)")
_OBJECTIVE = re.compile(r"makespan|\w+_(completion|lateness|tardiness)|late_jobs")
_ZONE = re.compile(r"UTC|[A-Z][a-z]+(?:/[\w+-]+){1,2}")
_REGION = re.compile(r"[A-Z]{2}(?:-\w{1,4})?")
_ROWS_SEARCHED = 30


def take_settings(sheet: Sheet, settings: dict[str, str], options: ReadOptions) -> Sheet:
    """The sheet without its settings, which go into `settings` under their options' names."""
    comma = options.decimal in ("comma", ",") if options.decimal else sheet.separator == ";"
    left: dict[int, list[str]] = {}
    for row in [*sheet.rows[:_ROWS_SEARCHED], *sheet.rows[_ROWS_SEARCHED:][-_ROWS_SEARCHED:]]:
        for start in (0, _after_last_gap(row)):
            found = _setting(Row(row.number, row.cells[start:]), comma)
            if found and found[0] not in settings:
                settings[found[0]] = found[1]
                left[row.number] = row.cells[:start]
    if not left:
        return sheet
    rows = (
        trimmed(row.number, left[row.number]) if row.number in left else row for row in sheet.rows
    )
    return replace(sheet, rows=[row for row in rows if row.cells])


def _after_last_gap(row: Row) -> int:
    """A setting may stand to the right of the table, past an empty column."""
    return next((place + 1 for place in reversed(range(len(row.cells))) if not row.cells[place]), 0)


def _plain_number(value: str, comma: bool) -> str:
    """1,250 and 1.250 by the file's decimal mark, as text that has one meaning."""
    number = written(value)
    if not number or number.unit or None in number[:2] or number.point == number.comma:
        return value
    return f"{(number.comma if comma else number.point):f}"


def _is_week(text: str) -> bool:
    try:
        return bool(parse_shifts(text[:400]))
    except InputError:
        return False


def _setting(row: Row, comma: bool = False) -> tuple[str, str] | None:
    cells = row.filled()
    if len(cells) == 1 and (found := _KEY_AND_VALUE.fullmatch(cells[0])):
        cells = [found[1], found[2]]
    if len(cells) == 3 and is_unit(cells[2]) and written(cells[1]):
        cells = [cells[0], f"{cells[1]} {cells[2]}"]
    if len(cells) != 2:
        return None
    key, value, words = cells[0].lower().strip(" :="), cells[1], heading(cells[0])
    if (words.says("due") or words.symbol == "due") and written(value) and len(words.unknown) < 2:
        if words.symbol and cells[0].strip() != "d":
            return None
        bare = value[-1].isdigit() and ":" not in value
        value = _plain_number(value, comma)
        return "due", f"{value} {words.unit}" if words.unit and bare else value
    if words.only_says("redo") and written(value):
        return "redo", _plain_number(value, comma)
    if words.says("unit") and words.only_says("unit", "time") and known_unit(value):
        return "unit", value
    about_plan = set(words.unknown) <= {"plan", "planning", "schedule", "production"}
    if words.says("start") and about_plan and not words.says("job", "machine") and is_date(value):
        return "start", value
    if words.says("due") and not words.unknown and is_date(value):
        return "due", value
    if re.search("zon[ae]|fuseau|strefa", fold(key)) and _ZONE.fullmatch(value):
        return "timezone", value
    if words.says("closed") and _REGION.fullmatch(value):
        return "holidays", value
    if words.only_says("shift") and _is_week(value):
        return "shifts", value
    if key == "objective" and _OBJECTIVE.fullmatch(word := as_keyword(value)):
        return "objective", word
    if key in ("problem", "variant") and (word := as_keyword(value)) in VARIANTS:
        return "variant", word
    return None
