"""Days of the week, alone, in lists and in ranges."""

import re
from collections.abc import Iterable

from engine.files.reading.values.words import fold

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

# Of two languages that share a short form, the first counts, unless only the other fits a list.
_WEEKS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segunda terca quarta quinta sexta sabado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "poniedzialek wtorek sroda czwartek piatek sobota niedziela",
    "pn wt sr czw pt sb nd",
    "pon wt sr czw pt sob ndz",
    "pondeli utery streda ctvrtek patek sobota nedele",
    "pazartesi sali carsamba persembe cuma cumartesi pazar",
    "pzt sal car per cum cmt paz",
    "senin selasa rabu kamis jumat sabtu minggu",
    "понедельник вторник среда четверг пятница суббота воскресенье",
    "пн вт ср чт пт сб вс",
    "一 二 三 四 五 六 日",
    "月 火 水 木 金 土 日",
    "월 화 수 목 금 토 일",
)
_SPELLINGS = [
    {name[:length]: day for length in (2, 3, 4, 5, 20) for day, name in enumerate(week.split())}
    for week in _WEEKS
]
_AFFIXES = re.compile(r"-feira|星期|周|週|曜日|曜|요일|\.|^(?:de|du|da|dal|von|van|from|od|с) ")
_TO = re.compile(r" ?[-–—~～至到] ?| (?:to|thru|through|bis|a|au|al|tot|t/m|do|по|s/d) ")
_AND = re.compile(r" ?[,;/+&、] ?| (?:and|und|et|y|e|en|i|ve|dan|и) | ")
_SETS = {
    **dict.fromkeys(
        ("weekdays", "workdays", "werktags", "m-f", "工作日", "平日", "평일"), range(5)
    ),
    **dict.fromkeys(("weekend", "weekends", "wochenende", "周末", "週末", "주말"), range(5, 7)),
    **dict.fromkeys(
        (
            "daily",
            "every day",
            "all",
            "taglich",
            "tous les jours",
            "diario",
            "每天",
            "毎日",
            "매일",
        ),
        range(7),
    ),
}


def weekday(text: str) -> int | None:
    """0 for Monday."""
    days = weekdays(text)
    return days[0] if len(days) == 1 else None


def weekdays(text: str, among: Iterable[str] = ()) -> list[int]:
    """The days in "Mon-Fri", "Mo, Mi" or "daily", from 0. Empty if the text names none.

    "ma" is Monday in Dutch and Tuesday in French: the cells that it stands `among` tell which.
    """
    plain = fold(text[:120]).strip()
    if plain in _SETS:
        return list(_SETS[plain])
    spans = _spans(plain)
    names = {name for cell in set(among) for span in _spans(fold(cell[:120])) for name in span}
    for spellings in sorted(_SPELLINGS, key=lambda each: -len(names & each.keys())):
        if all(len(span) < 3 and all(name in spellings for name in span) for span in spans):
            ends = [(spellings[span[0]], spellings[span[-1]]) for span in spans]
            return sorted({(a + k) % 7 for a, b in ends for k in range((b - a) % 7 + 1)})
    return []


def _spans(plain: str) -> list[list[str]]:
    return [part.split("-") for part in _AND.split(_TO.sub("-", _AFFIXES.sub("", plain))) if part]


def week_in_columns(headings: list[str]) -> dict[int, list[int]]:
    """The days of each column, where headings are days. Together they tell their language."""
    plain = {c: _AFFIXES.sub("", fold(text)) for c, text in enumerate(headings[:30]) if text}
    fits = ({c: [each[name]] for c, name in plain.items() if name in each} for each in _SPELLINGS)
    best = max(fits, key=len)
    ranges = {c: days for c in plain if c not in best and len(days := weekdays(headings[c])) > 1}
    return best | ranges if len(best) > 3 or ranges else {}
