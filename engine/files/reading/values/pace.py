"""Headings that relate time to pieces: a time for each piece, or pieces in an hour."""

import re
from typing import NamedTuple

from engine.files.reading.values import vocabulary
from engine.files.reading.values.words import MEANING, UNIT, any_of, folded

_WORD = r"[^\W\d_]"
_PER = rf"(?:/|(?<!{_WORD})(?:{any_of(folded(vocabulary.PER))})(?!{_WORD}))"
_GAP = r"[\s_.]*"
_RATIO = re.compile(rf"({_WORD}+|[$€£¥₽])?{_GAP}{_PER}{_GAP}(\d{{1,6}})?{_GAP}({_WORD}+)?\.?")
_PIECES = folded(vocabulary.PIECES)
_MONEY = folded(vocabulary.CURRENCIES) | set("$€£¥₽")
_UNSPACED_PER = re.compile(r"每(?=[件个個台小分秒])")
_ABBREVIATIONS = {"uph": "h", "pph": "h", "ppm": "min"}


class Pace(NamedTuple):
    """`kind` is "each", "rate", or "other" for money an hour. A time may be for a `lot` of 100.

    `rest` is the heading without these words.
    """

    kind: str
    unit: str
    lot: int
    rest: str


def pace_of(plain: str) -> Pace | None:
    """For a folded heading such as "cut (min/pc)", "time per 100 pieces" or "bottles per hour"."""
    plain = _UNSPACED_PER.sub("/", plain).replace("시간당", "/h ")
    for found in _RATIO.finditer(plain):
        above, lot, below = found.groups("")
        slash = "/" in found[0]
        without_both = plain[: found.start()] + " " + plain[found.end() :]
        without_last = f"{plain[: found.start()]}{above} {plain[found.end() :]}"
        is_whole_job = MEANING.get(below) in ("job", "order", "machine", "step", "shift", "other")
        if below in _PIECES or (above in UNIT and below not in UNIT and (slash or lot)):
            if above in _MONEY or (is_whole_job and below not in _PIECES):
                continue
            rest = without_both if above in UNIT else without_last
            return Pace("each", UNIT.get(above, ""), int(lot or 1) or 1, rest)
        if below in UNIT and not lot:
            if above in _MONEY or (above in UNIT and above != "m"):
                return Pace("other", "", 1, without_both)
            counted = above in _PIECES or MEANING.get(above) in ("quantity", "rate", "product")
            enclosed = plain[: found.start()].endswith(("(", "["))
            # "Saw / min" and "Time / h" give a unit, as physicists write it.
            if counted or enclosed or (not slash and MEANING.get(above) not in ("time", "run")):
                rest = without_both if counted or enclosed else without_last
                return Pace("rate", UNIT[below], 1, rest)
    for word, unit in _ABBREVIATIONS.items():
        if re.search(rf"(?<![a-z]){word}(?![a-z])", plain):
            return Pace("rate", unit, 1, plain.replace(word, " "))
    return None
