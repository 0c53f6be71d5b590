"""What a single word means. A heading in any other language is judged by its cells."""

import re
import unicodedata
from collections.abc import Iterable

from engine.files.reading.values import vocabulary

SECONDS = {"s": 1, "min": 60, "h": 3600, "days": 86400}

# As a whole heading, in lower case, these are the notation of textbooks.
SYMBOLS = {
    **dict.fromkeys(("w", "wj", "wi"), "weight"),
    **dict.fromkeys(("d", "dj", "di"), "due"),
    **dict.fromkeys(("r", "rj", "ri"), "release"),
    **dict.fromkeys(("i", "j", "n"), "serial"),
    **dict.fromkeys(("p", "t", "pj", "pi", "tj", "ti", "pt"), "time"),
}
# Before a number, as in M1 or J12.
INITIALS = {"m": "machine", "м": "machine", "j": "job", "p": "time", "t": "time"}


def fold(text: str) -> str:
    """Lower case, plain width and no accents."""
    if text.isascii():
        return text.lower()
    apart = unicodedata.normalize("NFKD", text.replace("№", "#").replace("°", "o").casefold())
    bare = "".join(sign for sign in apart if not unicodedata.combining(sign))
    return unicodedata.normalize("NFC", bare).replace("ł", "l").replace("ı", "i")


def folded(words: str) -> set[str]:
    return set(fold(words).split())


_LISTED = {
    word: meaning for meaning, words in vocabulary.MEANINGS.items() for word in folded(words)
}
_STEMS = {word[:-1]: meaning for word, meaning in _LISTED.items() if word[-1] == "*"}
MEANING = {word.rstrip("*").replace("_", ""): meaning for word, meaning in _LISTED.items()}
UNIT = {word: unit for unit, words in vocabulary.UNITS.items() for word in folded(words)}
YES, NO = folded(vocabulary.YES), folded(vocabulary.NO)
LEVEL = {word: level for level, words in enumerate(vocabulary.LEVELS, 1) for word in folded(words)}


def any_of(words: Iterable[str]) -> str:
    """A pattern for any of these words, which tries the longest first."""
    return "|".join(map(re.escape, sorted(words, key=lambda word: (-len(word), word))))


# Chinese, Japanese and Korean headings have no spaces: known words are cut out of them.
_UNSPACED_WORD = re.compile(f"({any_of(word for word in MEANING if word[0] >= chr(0x3000))})")
_PHRASE = re.compile(
    rf"(?<![^\W_])(?:{any_of(word for word in _LISTED if '_' in word).replace('_', '[-_ ]')})"
    r"(?![^\W\d_])"
)
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[±%#]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_ORDER_IN_SHORT = re.compile(
    r"^O[FT]$|(?<=[°º.o] )O[FT]$"
)  # Ordre de fabrication, orden de trabajo.
_ENDING = re.compile(r"(.{3,}?)(zeiten|zeit|dauer|termin|datum|menge|tijd|time|date)")


def tokens(text: str) -> list[str]:
    """The folded words and numbers of a heading. A known phrase is one word."""
    text = _ORDER_IN_SHORT.sub("order", text[:300])
    spaced = fold(_CAMEL_HUMP.sub(" ", text[:300])).replace("+/-", "±").replace("+-", "±")
    spaced = _PHRASE.sub(lambda phrase: re.sub("[-_ ]", "", phrase[0]), spaced)
    return _TOKEN.findall(_UNSPACED_WORD.sub(r" \1 ", spaced))


def meaning_of(word: str) -> str | None:
    if word in MEANING:
        return MEANING[word]
    stems = (word[:length] for length in range(min(len(word), 16), 3, -1))
    return next((_STEMS[stem] for stem in stems if stem in _STEMS), None)


def parts_of(word: str) -> list[str]:
    """The two words in a compound such as Auftragsmenge or Sägezeit; else the word alone."""
    if word in MEANING or not 6 <= len(word) <= 40:
        return [word]
    for cut in range(len(word) - 2, 2, -1):
        head, tail = word[:cut], word[cut:]
        if tail in MEANING and (len(tail) > 3 or tail in ("nr", "id", "no", "qty")):
            for stem in (head, head.removesuffix("s"), head.removesuffix("n")):
                if stem in MEANING and (len(stem) > 3 or stem in ("job", "due", "end", "run")):
                    return [stem, tail]
    found = None if meaning_of(word) else _ENDING.fullmatch(word)
    return list(found.groups()) if found else [word]


def known_unit(text: object) -> str:
    """One of SECONDS' keys, or nothing for a unit such as "shifts"."""
    return UNIT.get(fold(str(text or "")).strip(" ."), "")


def key_of(name: str) -> str:
    """What two spellings of one name share: "Saw 1" and "saw1", or "007" and "7"."""
    plain = unicodedata.normalize("NFKC", name).casefold().replace(" ", "").rstrip(".")
    return plain.lstrip("0") or plain if plain.isdecimal() else plain
