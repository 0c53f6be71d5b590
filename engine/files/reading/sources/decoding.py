"""From bytes to text."""

import codecs
import re

from engine.base.errors import InputError, quoted
from engine.files.reading.outcome import Account
from engine.files.reading.values.words import MEANING, tokens

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "gb18030", "cp932", "cp949", "big5", "cp1254", "cp1257"),
    *("cp1253", "cp1255", "cp1256", "cp874", "iso8859_2", "koi8_r", "cp866", "mac_roman", "cp850"),
)
_WESTERN = ("äöüßé", "àâçéèêëîïôùûüœ", "áéíóúñüªº", "áàâãçéêíóôõúªº", "àèéìòù", "åäöæøé")
_POLISH, _CZECH = "ąćęłńóśźż", "áäčďéěíĺľňóôřšťúůýž"
# A short job list is too little for statistics, but its letters seldom fit two alphabets.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": (_POLISH, _CZECH, "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıi̇öşü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "iso8859_2": (_POLISH, _CZECH),
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
}
# Chinese bytes are often valid Korean too, but they seldom give its common syllables.
_COMMON_HANGUL = (
    "가각간강개거검게결경계고공과관교구금기나내너노니다단대더도동드디라러레로료루류르리링마"
    "머메면명모목무문물미바반방배버베보본볼부분브비사산상색생서선설성세소속수스시식신아안압"
    "앞양어업에연열오외용우원유이인일자작장재전절접정제조주중지차책체축치카커케크키타터테통"
    "트티파판페포품프플피하한합형호화후"
)
_EAST_ASIAN = (
    ("cp932", "shift_jis", "[ぁ-ヶ]"),
    ("cp949", "euc_kr", f"^(?:[가-힣]?[{_COMMON_HANGUL}])+[가-힣]?$"),
    ("gb18030", "gb2312", "."),
)
_PUNCTUATION = set("\xa0–—‘’“”„…€°±×µ§²«»№")
_CYRILLIC_WORD = re.compile(r"[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]{1,3}")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][\x40-\xff]{0,60}")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_FENCE = re.compile(r"\A\s*```[\w-]*[ \t]*(?=\n)|^```\s*\Z", re.MULTILINE)
_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")


def decode(data: bytes, encoding: str | None, account: Account) -> str:
    """The text, with plain line ends. A guessed code page gets a note."""
    encoding = encoding or _evident_encoding(data)
    text = _decode_as(data, encoding) if encoding else _guess(data, account)
    account.encoding = encoding or account.encoding
    start = text[:4000]
    if len(_CONTROL.findall(start)) > 2 + len(start) // 100:
        raise InputError("this is not text or a workbook. Save the table as CSV or xlsx.")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return _FENCE.sub("", text) if "```" in start else text


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"this is not valid {encoding} text. Set the right encoding (--encoding), or save "
            "the file as UTF-8.",
            f"line {line}",
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{quoted(encoding)} is not an encoding. Use one such as utf-8 or cp1252.", "--encoding"
        ) from None


def _guess(data: bytes, account: Account) -> str:
    account.encoding = "utf-8"
    try:
        return data.decode()
    except UnicodeDecodeError:
        pass
    words = b" ".join(dict.fromkeys(_FOREIGN_WORD.findall(data[:100_000])))[:4000].strip()
    as_utf8 = words.decode(errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(as_utf8))
    # Some pairs of East Asian bytes are valid UTF-8 by chance.
    mixed = 0 < 2 * strays <= _foreign_signs(as_utf8) and not _east_asian_page(words)
    if data.startswith(codecs.BOM_UTF8) or mixed:
        account.note("Some letters are not UTF-8, unlike the rest; they were read as cp1252.")
        return _STRAY_BYTE.sub(
            lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"),
            data.decode(errors="surrogateescape"),
        )
    account.encoding = _code_page(words)
    example = words.decode(account.encoding, "replace")
    account.note(
        f"The file is not UTF-8. It was read as {account.encoding}, which gives "
        f"{quoted(example, 30)}; if that looks wrong, set the encoding (--encoding)."
    )
    return data.decode(account.encoding, "replace")


def _foreign_signs(text: str) -> int:
    return sum(not sign.isascii() for sign in text)


def _code_page(words: bytes) -> str:
    readings = {page: text for page in CODE_PAGES if (text := _as_page(words, page))}
    known = {
        page: sum(word in MEANING and not word.isascii() and len(word) > 1 for word in tokens(text))
        for page, text in readings.items()
    }
    if any(known.values()):
        return max(known, key=known.__getitem__)
    for page, text in readings.items():
        if _fits_an_alphabet(page, text):
            return page
    if east_asian := _east_asian_page(words):
        return east_asian

    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=list(readings)).best()
    return best.encoding if best else next(iter(readings))


def _east_asian_page(words: bytes) -> str | None:
    for page, core_set, script in _EAST_ASIAN:
        if (text := _as_page(words, page)) and _is_everyday_text(text, core_set, script):
            return page
    return None


def _as_page(words: bytes, page: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(page)().decode(words + b" ")
    except UnicodeDecodeError:
        return None


def _is_everyday_text(text: str, core_set: str, script: str) -> bool:
    """Whether all of it is in a language's basic character set, and looks like that language."""
    foreign = "".join(sign for sign in text if not sign.isascii())
    in_core = len(foreign.encode(core_set, "ignore")) == 2 * len(foreign)
    return in_core and re.search(script, foreign) is not None


def _fits_an_alphabet(page: str, text: str) -> bool:
    signs = {sign for sign in text.lower() if not sign.isascii()} - _PUNCTUATION
    if page == "cp1251":
        words = re.findall(r"[^\s\x00-\x40]+", text)
        return all(_CYRILLIC_WORD.fullmatch(word) for word in words) and len(signs) > 2
    mostly_latin = _foreign_signs(text) <= max(2, 0.6 * len(text.replace(" ", "")))
    return mostly_latin and any(signs <= set(letters) for letters in _ALPHABETS.get(page, ()))
