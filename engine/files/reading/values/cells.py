"""The ways people write a number, a duration or a range in one cell."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from engine.files.reading.sources.sheet import Stored
from engine.files.reading.values.words import SECONDS, UNIT, fold

_LONGEST = 60
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[ '{other}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d{1,3})?"
    )
    for mark, other in ((".", ","), (",", "."))
}
_PLAIN_DECIMAL = re.compile(r"\d+[.,](?:\d\d?|\d{4,})")
_WITH_SUFFIX = re.compile(r"(.*\d)\s*([^\W\d]+|%)\.?")
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_PARTS = re.compile(r"(\d+)\s*([^\W\d]+)\s*(\d+)\s*([^\W\d]*)(?:\s*(\d+)\s*([^\W\d]+))?")
_RANGE = re.compile(r"(.*?\d[^\d]*?)\s*(-|–|—|\.{2,3}|~|\bto\b|±|\+/?-)\s*(\d.*)")
_BRACKETS = re.compile(r"[\[(](.+?)(?:;|, |,(?=[^,;]*$))(.+)[\])]")
_MISSING = re.compile(r"(?i)#[A-Z/0!?]+|n/?\.?a\.?|nan|null|none|tb[dac]|-?inf(inity)?|[-–—?x.]+")
_TOLERANCE_SIGN = re.compile(r"^(?:±|\+/-) ?")
_CURRENCY = re.compile(r"^[$€£¥₹]\s?|\s?(?:[$€£¥₽]|zł|Kč|kr|EUR|USD|GBP|CHF)$")
_NUMBERED = re.compile(r"(?i)(?:op|o|step|s|#)?[-. ]*(\d{1,9})(?:st|nd|rd|th|\.)?")
_SIGNS = str.maketrans({"−": "-", "’": "'", "٫": ".", "\u200b": "", "\u200e": "", "\u200f": ""})


class Written(NamedTuple):
    """A cell's number under each decimal mark (None if it does not fit), and its unit.

    The unit of a duration such as 1:30 is "clock", and its number is in seconds.
    """

    point: Decimal | None
    comma: Decimal | None
    unit: str = ""


def written(cell: str) -> Written | None:
    """None if the cell is not a number or a duration."""
    if len(cell) > _LONGEST or not cell:
        return None
    if cell.isdecimal() or isinstance(cell, Stored):
        return Written(Decimal(cell), Decimal(cell))
    if _PLAIN_DECIMAL.fullmatch(cell):
        value = Decimal(cell.replace(",", "."))
        return Written(None, value) if "," in cell else Written(value, None)
    text = cell if cell.isascii() else unicodedata.normalize("NFKC", cell).translate(_SIGNS)
    text, unit = _TOLERANCE_SIGN.sub("", text), ""
    if (seconds := _duration(text)) is not None:
        return Written(seconds, seconds, "clock")
    if suffixed := _WITH_SUFFIX.fullmatch(text):
        text, unit = suffixed[1], "%" if suffixed[2] == "%" else UNIT.get(fold(suffixed[2]), "")
        if not unit:
            return None
        if (seconds := _duration(text)) is not None and unit in ("h", "min"):
            seconds /= 60 if unit == "min" and text.count(":") == 1 else 1
            return Written(seconds, seconds, "clock")
    point, comma = _number(text, "."), _number(text, ",")
    return None if point is None and comma is None else Written(point, comma, unit)


def _number(text: str, mark: str) -> Decimal | None:
    if not _WRITTEN_WITH[mark].fullmatch(text):
        return None
    for grouping in " '" + ("," if mark == "." else "."):
        text = text.replace(grouping, "")
    return Decimal(text.replace(",", "."))


def _duration(text: str) -> Decimal | None:
    """The seconds in 1:30, 1:30:15, 1h30 or 1 h 30 min."""
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (Decimal(n.replace(",", ".")) for n in clock.groups("0"))
        return ((days * 24 + hours) * 60 + minutes) * 60 + seconds
    if parts := _PARTS.fullmatch(text):
        amounts = [int(amount) for amount in parts.groups()[::2] if amount]
        units = [UNIT.get(fold(word), "h" * (word == "u")) for word in parts.groups()[1::2] if word]
        if units == ["h"]:
            units.append("min")
        if len(units) == len(amounts) and all(units):
            return Decimal(sum(n * SECONDS[u or ""] for n, u in zip(amounts, units, strict=True)))
    return None


def without_currency(cell: str) -> str:
    """A weight may be an amount of money."""
    return cell if isinstance(cell, Stored) else _CURRENCY.sub("", cell)


def without_pieces(cell: str) -> str:
    """A quantity may name what it counts, as in "12 pcs"."""
    found = None if cell.isdecimal() else _WITH_SUFFIX.fullmatch(cell[:_LONGEST])
    return found[1] if found and found[2] != "%" else cell


def step_number(cell: str) -> float | None:
    """The number in 20, "Op 20" or "2nd"."""
    found = _NUMBERED.fullmatch(cell)
    return float(found[1]) if found else rough(cell)


def range_parts(cell: str) -> tuple[str, str, bool] | None:
    """The two numbers of 3-5, [3, 5] or 4 ± 1, and whether the second is a tolerance."""
    if len(cell) > _LONGEST or written(cell):
        return None
    if found := _BRACKETS.fullmatch(cell):
        first, sign, second = found[1].strip(), "", found[2].strip()
    elif found := _RANGE.fullmatch(cell):
        first, sign, second = found.groups()
    else:
        return None
    low, high = written(first), written(second)
    if not low or not high:
        return None
    if high.unit in SECONDS and not low.unit:
        first = f"{first} {high.unit}"
    return first, second, sign.startswith(("±", "+"))


def is_number(cell: str) -> bool:
    """Whether a cell looks like a time of any kind."""
    return cell.isdecimal() or written(cell) is not None or range_parts(cell) is not None


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or stands for a value that nobody has: n/a, ?, #REF!."""
    return not cell or _MISSING.fullmatch(cell) is not None


def rough(cell: str) -> float | None:
    """A cell's likeliest size, good enough to recognise sums and counts."""
    if (number := written(cell)) is None:
        return None
    size = number.point if number.point is not None else number.comma
    return float(size or 0) * SECONDS.get(number.unit, 1)


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are consecutive whole numbers."""
    if not all(cell.isdecimal() and len(cell) < 15 for cell in cells):
        return False
    return all(int(cell) == int(cells[0]) + place for place, cell in enumerate(cells))
