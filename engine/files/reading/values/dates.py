"""The ways people write a date, with or without a time of day."""

import re
from datetime import date, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from engine.files.reading.values.weekdays import weekday
from engine.files.reading.values.words import fold

_MONTHS = """january januar januari janvier enero gennaio janeiro styczen stycznia leden ledna ocak
        январь января janner
    ; february februar februari fevrier febrero febbraio fevereiro luty lutego unor unora subat
        февраль февраля
    ; march marz mrz maerz mars marzo marco maart mrt marzec marca brezen brezna mart maret март
        марта
    ; april avril abril aprile kwiecien kwietnia duben dubna nisan апрель апреля
    ; may mai mayo maggio maio mei maj maja kveten kvetna mayis май мая
    ; june juni juin junio giugno junho czerwiec czerwca cerven cervna haziran июнь июня
    ; july juli juillet julio luglio julho lipiec lipca cervenec cervence temmuz июль июля
    ; august augustus aout agosto sierpien sierpnia srpen srpna agustos agustus август августа
    ; september septembre septiembre settembre setembro wrzesien wrzesnia zari eylul сентябрь
        сентября
    ; october oktober octobre octubre ottobre outubro pazdziernik pazdziernika rijen rijna ekim
        октябрь октября
    ; november novembre noviembre novembro listopad listopada listopadu kasim ноябрь ноября
    ; december dezember desember decembre diciembre dicembre dezembro grudzien grudnia prosinec
        prosince aralik декабрь декабря"""
_MONTH: dict[str, int] = {}
for _number, _names in enumerate(fold(_MONTHS).split(";"), 1):
    for _name in _names.split():
        for _short in (_name, _name[:3], _name[:4]):
            _MONTH.setdefault(_short, _number)
_MONTH |= {"cerven": 6, "juil": 7}

_CLOCK = re.compile(
    r"(?:(\d\d?)(?:[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?|h|(?= ?(?:[ap]\.?m|uhr))))"
    r" ?(?:([ap])\.?m\.?|uhr|h)?"
)
_TIME_AT_END = re.compile(rf"(?:[ ,]+(?:(?:at|um|a|alle|-) )?|(?<=\d)t)({_CLOCK.pattern})$")
_OFFSET = re.compile(r"(?<=:\d\d)(?:\.\d+)? ?(z|utc|[-+]\d\d:?\d\d)$")
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?) ?[.日일]?")
_COMPACT = re.compile(r"(20\d\d)(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_NO_YEAR = re.compile(r"(\d\d?)(?:/(\d\d?)|\. ?(\d\d?)\.)")
_MONTH_AND_DAY = re.compile(r"(\d\d?) ?[月월] ?(\d\d?) ?[日일]")
_PARTS = re.compile(r"[^\W\d]+|\d+")
_GLUE = {"st", "nd", "rd", "th", "er", "de", "of", "г", "r"}
_SERIAL_ZERO = date(1899, 12, 30)


class WrittenDate(NamedTuple):
    """With `either_way`, `day` and `month` stand as written, and may be meant the other way round.

    `year` is 0 if there is none. `offset` is from UTC, such as "+01:00".
    """

    year: int
    month: int
    day: int
    either_way: bool = False
    clock: time | None = None
    offset: str = ""


@lru_cache(maxsize=8192)
def written_date(cell: str) -> WrittenDate | None:
    """None if the cell is no date. The day may still be one that its month lacks."""
    if not 3 <= len(cell) <= 60:
        return None
    text, clock, offset = " ".join(fold(cell).split()), None, ""
    if (zone := _OFFSET.search(text)) and _TIME_AT_END.search(text[: zone.start()]):
        text, digits = text[: zone.start()], zone[1].replace(":", "")
        offset = f"{digits[:3]}:{digits[3:]}" if digits[0] in "+-" else "+00:00"
    if ending := _TIME_AT_END.search(text):
        if (minutes := time_of_day(ending[1])) is None:
            return None
        seconds = int(ending[4] or 0)
        late = minutes == 24 * 60  # 24:00 is the end of the day.
        clock = time.max if late else time(minutes // 60, minutes % 60, min(seconds, 59))
        text = text[: ending.start()]
    first, _, rest = text.partition(" ")
    found = _day(text) or (_day(rest) if weekday(first.strip(".,")) is not None else None)
    return found and found._replace(clock=clock, offset=offset)


def _day(text: str) -> WrittenDate | None:
    if found := _YEAR_FIRST.fullmatch(text):
        return WrittenDate(int(found[1]), int(found[2]), int(found[3]))
    if found := _YEAR_LAST.fullmatch(text):
        return WrittenDate(_year(found[4]), int(found[3]), int(found[1]), found[2] != ".")
    if found := _NO_YEAR.fullmatch(text):
        return WrittenDate(0, int(found[2] or found[3]), int(found[1]), bool(found[2]))
    if found := _MONTH_AND_DAY.fullmatch(text):
        return WrittenDate(0, int(found[1]), int(found[2]))
    parts = [part for part in _PARTS.findall(text) if part not in _GLUE]
    names = [part for part in parts if not part.isdecimal()]
    numbers = [part for part in parts if part.isdecimal()]
    if len(names) != 1 or names[0] not in _MONTH or not 1 <= len(numbers) <= 2:
        return None
    numbers.sort(key=lambda number: len(number) > 2)
    if len(numbers[0]) > 2 or len(numbers[-1]) > 4:
        return None
    return WrittenDate(_year(numbers[1]) if numbers[1:] else 0, _MONTH[names[0]], int(numbers[0]))


def _year(digits: str) -> int:
    return int(digits) + 2000 * (len(digits) <= 2)


def number_as_date(cell: str) -> WrittenDate | None:
    """20270104, or 46391 as a spreadsheet counts days. Only a heading can tell that it is one."""
    if found := _COMPACT.fullmatch(cell):
        return WrittenDate(int(found[1]), int(found[2]), int(found[3]))
    if not re.fullmatch(r"[45]\d{4}(?:\.\d{1,15})?", cell):
        return None
    days, minutes = divmod(round(float(cell) * 1440), 1440)
    day = _SERIAL_ZERO + timedelta(days)
    clock = time(minutes // 60, minutes % 60) if minutes else None
    return WrittenDate(day.year, day.month, day.day, False, clock)


def is_date(cell: str) -> bool:
    return not cell.isdecimal() and written_date(cell) is not None


def time_of_day(cell: str) -> int | None:
    """The minutes since midnight in 8:00, 8h30, 4 pm or 24:00."""
    found = _CLOCK.fullmatch(fold(cell[:30]).strip())
    if not found:
        return None
    hours, minutes = int(found[1]), int(found[2] or 0)
    if found[4]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (found[4] == "p")
    return hours * 60 + minutes if minutes < 60 and hours * 60 + minutes <= 1440 else None


def hour_of_day(cell: str) -> int | None:
    """Where only a time of day can stand, 8 and 8.30 are times too."""
    found = re.fullmatch(r"(\d\d?)(?:[.,](\d\d?))?", cell)
    if not found:
        return time_of_day(cell)
    hours, rest = int(found[1]), found[2] or "0"
    decimal = len(rest) == 1 or rest in ("25", "50", "75") or int(rest) >= 60
    minutes = hours * 60 + (round(float(f"0.{rest}") * 60) if decimal else int(rest))
    return minutes if minutes <= 1440 else None
