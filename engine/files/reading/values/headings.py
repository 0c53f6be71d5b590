"""What the words of one heading say."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.files.reading.values import vocabulary
from engine.files.reading.values.pace import pace_of
from engine.files.reading.values.words import (
    INITIALS,
    MEANING,
    SYMBOLS,
    UNIT,
    fold,
    folded,
    meaning_of,
    parts_of,
    tokens,
)

_BRACKETED = re.compile(r"[(\[]([^()\[\]:]*)[)\]]")
_QUALIFIERS = {"min", "max", "nominal", "deviation", "tolerance", "time", "average"}
_QUALIFIERS |= {"setup", "prepare", "rate"}
_MEASURES, _CURRENCIES = folded(vocabulary.MEASURES), folded(vocabulary.CURRENCIES)
_CURRENCY_SIGN = re.compile("[$€£¥₽₹₺₩]")
_MINUTES_AND_SECONDS = re.compile(r"(?<![h:])\bm+(in)?:s+(ec)?\b")
_ORDINALS = {"first": "1", "second": "2", "third": "3"}
_BOUNDS = {"l": "lower", "u": "upper"}
_PREPOSITIONS = ("on", "at", "in", "of", "auf", "sur", "en", "de", "di", "na", "на")
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}


class Heading(NamedTuple):
    """`unknown` are its words that have no meaning here; `stem` is what names its machine.

    `kinds` are narrower than `meanings`: an "order" is a "job". Under a heading of the kind
    "each", times are for a `lot` of pieces.
    """

    meanings: frozenset[str]
    unknown: tuple[str, ...]
    number: int | None
    unit: str
    stem: str
    symbol: str
    clock_in_minutes: bool
    kinds: frozenset[str] = frozenset()
    lot: int = 1

    def says(self, *meanings: str) -> bool:
        return not (self.meanings.isdisjoint(meanings) and self.kinds.isdisjoint(meanings))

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
    pace = pace_of(plain)
    words = [part for word in tokens(pace.rest if pace else text) for part in parts_of(word)]
    if len(words) > 1 and MEANING.get(words[-2]) in ("machine", "step"):
        words[-1] = _ROMAN.get(words[-1], words[-1])
    if len(words) > 1 and MEANING.get(words[1]) in ("machine", "step") and words[0] in _ORDINALS:
        words[:2] = words[1], _ORDINALS[words[0]]
    if len(words) > 1 and words[-1] in _BOUNDS and words[-2] in ("a", "b", "1", "2"):
        words[-1] = _BOUNDS[words[-1]]
    if pace and (pace.unit or pace.kind == "other"):
        units = [pace.unit]
    elif units:
        words = _without_last(words, next(word for word in bracketed if word in UNIT))
    elif words and _is_unit_word(words):
        units = [UNIT[words[-1]]]
    meanings, kinds, unknown, stem = set(), set(), [], []
    for word, following in zip(words, [*words[1:], ""], strict=False):
        meaning = (INITIALS.get(word) if following.isdecimal() else None) or meaning_of(word)
        if meaning in vocabulary.BROADER:
            kinds.add(meaning)
            meaning = vocabulary.BROADER[meaning]
        if meaning is None and word.endswith(("nr", "nummer")):
            meaning = "serial"
        if meaning is None and word in UNIT and units:
            meaning = "time"
        if meaning not in _QUALIFIERS and word != "%" and not (pace and meaning == "filler"):
            stem.append(word)
        if meaning:
            meanings.add(meaning)
        elif not word.isdecimal() and word != "%":
            unknown.append(word)
    priced = _CURRENCY_SIGN.search(plain) or _CURRENCIES.intersection(bracketed)
    measured = not (pace or units) and _MEASURES.intersection(bracketed)
    if (
        measured
        or (pace and pace.kind == "other")
        or (pace and meanings & {"priority", "other"} and not kinds & {"quantity"})
    ):
        meanings, kinds, units = meanings & {"priority"} or {"other"}, kinds & {"quantity"}, []
    elif priced and not meanings & {"weight", "priority"}:
        meanings, kinds, units = {"other"}, set(), []
    elif pace:
        meanings = meanings - {"other", "unit", "capacity"} | {
            "time" if pace.kind == "each" else "rate"
        }
        kinds = kinds - {"quantity"} | {pace.kind}
    if meanings == {"other"} and (measured or priced):
        unknown = []
    numbers = [int(word) for word in words if word.isdecimal()]
    return Heading(
        frozenset(meanings - {"filler"}),
        tuple(unknown),
        numbers[0] if numbers and "unnamed" not in words else None,
        units[0] if units else "",
        " ".join(stem),
        SYMBOLS.get("".join(words), ""),
        bool(_MINUTES_AND_SECONDS.search(plain)),
        frozenset(kinds),
        pace.lot if pace else 1,
    )


def _is_unit_word(words: list[str]) -> bool:
    """A last word such as "hours". A single letter counts only after "time", as in time_h."""
    if words[-1] not in UNIT or MEANING.get(words[0]) in ("weight", "urgency", "money"):
        return False
    if words[-1] in ("時間", "시간"):  # Both "time" and "hours".
        return False
    return len(words[-1]) > 1 or (len(words) > 1 and MEANING.get(words[-2]) in ("time", "run"))


def _without_last(words: list[str], unwanted: str) -> list[str]:
    last = max((place for place, word in enumerate(words) if word == unwanted), default=-1)
    return [word for place, word in enumerate(words) if place != last]


def is_unit(text: str) -> bool:
    """Whether a cell holds a unit and nothing else, such as "min" or "[h]"."""
    words = tokens(text)
    return bool(words) and all(word in UNIT or word in ("in", "mm", "hh", "ss") for word in words)


def machine_name(text: str) -> str:
    """The machine in a heading of times: "Saw" in "Saw (min)" and in "Time on Saw"."""

    def is_about_time(part: str) -> bool:
        words = heading(part)
        return words.only_says("time", "rate") and words.number is None and part != part.upper()

    def kept(found: re.Match[str]) -> str:
        words = heading(found[0])
        return (
            "" if words.unit or words.says("each", "rate") or words.clock_in_minutes else found[0]
        )

    name = re.sub(r"\s*[(\[][^()\[\]]*[)\]]", kept, text).strip()
    name = re.sub(r"\s+(?:\S+/|(?:per|pro|je|par|por) )\S+$", kept, name)
    parts = re.split(r"([\s_]+)", name)
    while len(parts) > 1 and (is_about_time(parts[-1]) or parts[-1] == "in"):
        del parts[-2:]
    timed = len(parts) > 1 and is_about_time(parts[0])
    while timed and len(parts) > 1 and (is_about_time(parts[0]) or parts[0] in _PREPOSITIONS):
        del parts[:2]
    short = "".join(parts).strip(" ,:-")
    if short.isdecimal():
        return name
    return (short[:1].upper() + short[1:] if timed else short) or text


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
