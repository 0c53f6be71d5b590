"""CSV, tab-separated, pasted and space-aligned text, split into cells."""

import csv
import io
import re
from itertools import islice

from engine.base.errors import InputError, quoted
from engine.files.reading.sources.notation import as_tabbed
from engine.files.reading.sources.sheet import MAX_CELLS, Row, Sheet, collect_rows, too_many_rows
from engine.files.reading.sources.spaced import SPLIT_DECIMALS, split_at_spaces
from engine.files.reading.values.cells import is_number

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}

_MOST_LINES = 1_100_000  # A spreadsheet may save all of its million rows, empty or not.
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_RULE = re.compile(r"^[ \t|+:]*[-=─]{3}[-=─ \t|+:]*$", re.MULTILINE)
_PADDING = re.compile(r"[ ]*(?:-{2,}|[._]{3,})[ ]*")


def read_text(text: str, separator: str | None = None) -> Sheet:
    text = text.rstrip()
    if text.count("\n") > _MOST_LINES:
        raise InputError(too_many_rows())
    if declared := _DECLARED.match(text):
        separator, text = separator or declared[1], text[declared.end() :]
    if _RULE.search(text[:5000]):
        text = _RULE.sub("", text)
    if not separator and _PADDING.search(text[:5000]) and not re.search("[,;\t|>]", text[:5000]):
        text = _PADDING.sub("  ", text)
    if not separator and (tabbed := as_tabbed(text)):
        separator, text = "\t", tabbed
    separator = _named(separator) if separator else _sniff(text)
    if separator != " " and text.count(separator) > 2 * MAX_CELLS:
        raise InputError(too_many_rows())
    rows = split_at_spaces(text) if separator == " " else _split(text, separator)
    return Sheet(rows, separator=separator)


def unpacked(sheet: Sheet) -> Sheet:
    """A CSV that a spreadsheet opened into one column, split after all."""
    if len(sheet.rows) < 2 or any(len(row.cells) > 1 for row in sheet.rows):
        return sheet
    lines = [""] * sheet.rows[-1].number
    for row in sheet.rows:
        lines[row.number - 1] = row.cells[0]
    text = "\n".join(lines)
    separator = _sniff(text)
    if separator == " ":
        return sheet
    return Sheet(_split(text, separator), sheet.name, separator, sheet.hidden, file=sheet.file)


def _named(separator: str) -> str:
    sign = SEPARATORS.get(separator.lower(), "\t" if separator == "\\t" else separator)
    if len(sign) != 1 or sign in '"\n\r':
        raise InputError(
            f"{quoted(separator)} does not fit. Use one character, or {', '.join(SEPARATORS)}.",
            "--separator",
        )
    return sign


def _sniff(text: str) -> str:
    """The separator that leaves most numbers standing alone. Of near equals, the rarest in text."""
    every = (line[:2000] for line in islice(io.StringIO(text[:2_000_000]), 2000) if line.strip())
    first = list(islice(every, 200))

    def fitting(sign: str) -> int:
        return sum(_fit(_split_line(line.rstrip("\n"), sign), sign) for line in first)

    scores = {sign: fitting(sign) for sign in "\t;|,"}
    scores[" "] = sum(sum(map(is_number, line.split()[:20])) > 1 for line in first)
    best = max(scores.values())
    if best:
        likely = next(sign for sign, score in scores.items() if score >= 0.6 * best)
        # Semicolons may part the steps of a route inside a cell: then their number varies.
        widths = {sign: [line.count(sign) for line in first if sign in line] for sign in ";,"}
        even = len(set(widths[","])) == 1 < len(set(widths[";"]))
        return "," if likely == ";" and even and len(widths[","]) > len(widths[";"]) else likely
    counts = {sign: sum(sign in line for line in first) for sign in "\t;|,"}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else " "


def _fit(cells: list[str], sign: str) -> int:
    """How much a line speaks for a separator: by its numbers, or as a row of headings."""
    cells = [cell.strip() for cell in cells[:50]]
    if len(cells) < 2:
        return 0
    # "2,5 3,5" is two decimals, not three cells.
    if sign == "," and any(SPLIT_DECIMALS.fullmatch(c) and not is_number(c) for c in cells[1:]):
        return 0
    is_clean = len(cells) > 2 and not any(other in cell for cell in cells for other in "\t;")
    return min(sum(map(is_number, cells)), 2) or is_clean


def _split(text: str, separator: str) -> list[Row]:
    try:
        lines = io.StringIO(text)
        return collect_rows(
            csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
        )
    except csv.Error:
        return collect_rows(_split_line(line, separator) for line in text.split("\n"))


def _split_line(line: str, separator: str) -> list[str]:
    """One line on its own. Quotes that do not pair up belong to the text."""
    if '"' not in line:
        return line.split(separator)
    tidy = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', line)
    try:
        return next(csv.reader([tidy], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return line.split(separator)
