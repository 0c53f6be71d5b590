"""What the words of one heading say."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.files.reading.values.words import INITIALS, MEANING, SYMBOLS, UNIT, fold, tokens

_BRACKETED = re.compile(r"[(\[]([^()\[\]:]*)[)\]]")
_QUALIFIERS = {"min", "max", "nominal", "deviation", "tolerance", "time", "average"}
_MINUTES_AND_SECONDS = re.compile(r"(?<![h:])\bm+(in)?:s+(ec)?\b")
_ORDINALS = {"first": "1", "second": "2", "third": "3"}
_BOUNDS = {"l": "lower", "u": "upper"}
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}


class Heading(NamedTuple):
    """`unknown` are its words that have no meaning here; `stem` is what names its machine."""

    meanings: frozenset[str]
    unknown: tuple[str, ...]
    number: int | None
    unit: str
    stem: str
    symbol: str
    clock_in_minutes: bool

    def says(self, *meanings: str) -> bool:
        return not self.meanings.isdisjoint(meanings)

    def only_says(self, *meanings: str) -> bool:
        """Whether every word has one of these meanings."""
        return bool(self.meanings) and self.meanings <= set(meanings) and not self.unknown

    @property
    def names_jobs(self) -> bool:
        """As "Job", "Order no." and "Name" do, but not "Job 1"."""
        return self.only_says("job", "name", "serial") and self.number is None

    @property
    def names_machines(self) -> bool:
        """As "Machine" and "Stage id" do, but not "Machine 1"."""
        return (
            self.says("machine", "step")
            and self.only_says("machine", "step", "name", "serial")
            and self.number is None
        )

    @property
    def is_numbered_machine(self) -> bool:
        return self.number is not None and self.says("machine", "step", "time")

    @property
    def is_time(self) -> bool:
        """Whether the words alone say that times stand below."""
        return self.is_numbered_machine or bool(self.unit) or self.says("time")


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    plain = fold(text[:300])
    bracketed = [word for inside in _BRACKETED.findall(plain) for word in tokens(inside)]
    units = [UNIT[word] for word in bracketed if word in UNIT and len(bracketed) <= 2]
    words = tokens(text)
    if len(words) > 1 and MEANING.get(words[-2]) in ("machine", "step"):
        words[-1] = _ROMAN.get(words[-1], words[-1])
    if len(words) > 1 and MEANING.get(words[1]) in ("machine", "step") and words[0] in _ORDINALS:
        words[:2] = words[1], _ORDINALS[words[0]]
    if len(words) > 1 and words[-1] in _BOUNDS and words[-2] in ("a", "b", "1", "2"):
        words[-1] = _BOUNDS[words[-1]]
    if units:
        words = _without_last(words, next(word for word in bracketed if word in UNIT))
    elif words and _is_unit_word(words):
        units = [UNIT[words[-1]]]
    meanings, unknown, stem = set(), [], []
    for word, following in zip(words, [*words[1:], ""], strict=False):
        meaning = (INITIALS.get(word) if following.isdecimal() else None) or MEANING.get(word)
        if meaning is None and word.endswith(("nr", "nummer")):
            meaning = "serial"
        if meaning is None and word in UNIT and units:
            meaning = "time"
        if meaning not in _QUALIFIERS and word != "%":
            stem.append(word)
        if meaning:
            meanings.add(meaning)
        elif not word.isdecimal() and word != "%":
            unknown.append(word)
    numbers = [int(word) for word in words if word.isdecimal()]
    return Heading(
        frozenset(meanings - {"filler"}),
        tuple(unknown),
        numbers[0] if numbers and "unnamed" not in words else None,
        units[0] if units else "",
        " ".join(stem),
        SYMBOLS.get("".join(words), ""),
        bool(_MINUTES_AND_SECONDS.search(plain)),
    )


def _is_unit_word(words: list[str]) -> bool:
    """A last word such as "hours". A single letter counts only after "time", as in time_h."""
    if words[-1] not in UNIT or MEANING.get(words[0]) in ("weight", "priority"):
        return False
    return len(words[-1]) > 1 or (len(words) > 1 and MEANING.get(words[-2]) == "time")


def _without_last(words: list[str], unwanted: str) -> list[str]:
    last = max((place for place, word in enumerate(words) if word == unwanted), default=-1)
    return [word for place, word in enumerate(words) if place != last]


def is_unit(text: str) -> bool:
    """Whether a cell holds a unit and nothing else, such as "min" or "[h]"."""
    words = tokens(text)
    return bool(words) and all(word in UNIT or word in ("in", "mm", "hh", "ss") for word in words)


def machine_order(labels: list[str]) -> list[int]:
    """Machines in the order of their numbers (M2, M1) or letters (b, a), else as they stand."""
    places = list(range(len(labels)))
    if len(labels) > 1000:
        return places
    parsed = [heading(label) for label in labels]
    numbers = [each.number for each in parsed]
    stems = {re.sub(r"\d+", "", each.stem) for each in parsed}
    alike = len(stems) == 1 or all(each.is_numbered_machine for each in parsed)
    from_one = set(numbers) in (set(places), {place + 1 for place in places})
    if alike and from_one:
        return sorted(places, key=lambda place: numbers[place] or 0)
    if sorted(each.stem.removeprefix("machine ") for each in parsed) == ["a", "b"]:
        return sorted(places, key=lambda place: parsed[place].stem)
    return places
