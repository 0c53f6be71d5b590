"""Dates, times of day and moments as an instance file writes them. They are stored as written."""

import re
from datetime import date, datetime, time
from typing import Annotated, Any

from pydantic import PlainValidator, ValidationInfo

from engine.base.errors import quoted
from engine.model.fields import amount
from engine.model.time import Number

FIRST_YEAR, LAST_YEAR = 1900, 9000
MINUTES_A_DAY = 24 * 60

_DATE = r"\d{4}-\d\d-\d\d"
_MOMENT = re.compile(rf"{_DATE}([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?", re.ASCII)
_LOOKS_DATED = re.compile(r"\s*\d{1,4}[-./]\d{1,2}[-./]\d|\s*\d{1,2}:\d\d")
_TIME_OF_DAY = re.compile(r"(\d{1,2}):(\d\d)(?::00)?", re.ASCII)
_REMEDY = 'Write it as "2027-01-04" or "2027-01-04T08:00".'


def is_bare_date(text: str) -> bool:
    return len(text) == len("2027-01-04")


def moment_text(value: Any) -> str:
    """Valid ISO text for a date, or for a date with a time of day."""
    if isinstance(value, datetime):
        whole_minute = not (value.second or value.microsecond)
        value = value.isoformat(timespec="minutes" if whole_minute else "seconds")
    elif isinstance(value, date):
        value = value.isoformat()
    if not isinstance(value, str) or not _MOMENT.fullmatch(text := value.strip()):
        raise ValueError(f"{quoted(value)} is not a date. {_REMEDY}")
    try:
        day = date.fromisoformat(text[:10])
    except ValueError:
        raise ValueError(f"there is no day {quoted(text[:10])}. {_REMEDY}") from None
    try:
        datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(
            f"there is no time of day {quoted(text[11:])}. Use one from 00:00 to 23:59."
        ) from None
    if day.year < FIRST_YEAR:
        raise ValueError(f"{quoted(text)} is before the year {FIRST_YEAR}. Correct the year.")
    return text


def date_text(value: Any) -> str:
    if not is_bare_date(text := moment_text(value)):
        raise ValueError(f'{quoted(text)} has a time of day. Give only the day: "{text[:10]}".')
    return text


def minute_of_day(text: str) -> int:
    """The minutes since midnight. "24:00" is the end of the day."""
    match = _TIME_OF_DAY.fullmatch(text)
    minute = int(match[1]) * 60 + int(match[2]) if match and int(match[2]) < 60 else None
    if minute is None or minute > MINUTES_A_DAY:
        raise ValueError(
            f'there is no time of day {quoted(text)}. Use one from 00:00 to 24:00, such as "08:30".'
        )
    return minute


def _time_of_day(value: Any) -> str:
    text = value.isoformat("minutes") if isinstance(value, time) else str(value).strip()
    minute_of_day(text)
    return text


def _moment(value: Any, info: ValidationInfo) -> Number | str:
    if isinstance(value, date) or (isinstance(value, str) and _LOOKS_DATED.match(value)):
        return moment_text(value)
    return amount(value, info)


Moment = Annotated[Number | str, PlainValidator(_moment)]
"""Elapsed time since the start, or ISO text."""
MomentText = Annotated[str, PlainValidator(moment_text)]
DateText = Annotated[str, PlainValidator(date_text)]
TimeOfDay = Annotated[str, PlainValidator(_time_of_day)]
