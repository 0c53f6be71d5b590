"""Shifts and closed days as people type them, such as "Mon-Fri 08:00-12:00,12:30-16:30"."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from itertools import groupby
from typing import Any

from engine.base.errors import InputError, quoted
from engine.model.calendar.clock import TEN_YEARS
from engine.model.calendar.moments import date_text, minute_of_day
from engine.model.calendar.rule import DAYS, day_name

_EXAMPLE = 'Write them as "Mon-Fri 08:00-12:00,12:30-16:30", or "Paint=Sat 06:00-14:00".'
_DASH = r"\s*(?:-|–|\bto\b)\s*"
_TIME = r"(\d{1,2})(?:[:.](\d\d))?"
_PART = re.compile(
    rf"[\s,;]*(?:{_TIME}{_DASH}{_TIME}(?![\w:])|([a-z]+)\.?(?:{_DASH}([a-z]+)\.?)?:?)", re.I
)
_GROUPS = {"daily": DAYS, "weekdays": DAYS[:5], "weekend": DAYS[5:], "weekends": DAYS[5:]}


def parse_shifts(texts: str | Iterable[str]) -> dict[str | None, list[dict[str, Any]]]:
    """The JSON form of the shifts for each machine that is named, and under None the shop's.

    Times without days are for every day. Raises InputError.

    >>> parse_shifts("Paint=Sat 06:00-14:00")
    {'Paint': [{'days': ['Sat'], 'from': '06:00', 'to': '14:00'}]}
    """
    shifts: dict[str | None, list[dict[str, Any]]] = {}
    for text in [texts] if isinstance(texts, str) else texts:
        machine, _, week = str(text).rpartition("=")
        try:
            shifts.setdefault(machine.strip() or None, []).extend(_week(week.strip(" ,;")))
        except ValueError as error:
            raise InputError(str(error), f"shifts {quoted(text)}") from None
    return shifts


def _week(text: str) -> list[dict[str, Any]]:
    shifts: list[dict[str, Any]] = []
    days: list[str] = []
    place, has_times = 0, False
    while place < len(text):
        if not (part := _PART.match(text, place)):
            raise ValueError(f"{quoted(text[place:].strip())} is not a day or a shift. {_EXAMPLE}")
        if part[5]:
            days, has_times = [*([] if has_times else days), *_days(part[5], part[6])], False
        else:
            start, end = (f"{int(part[k]):02}:{part[k + 1] or '00'}" for k in (1, 3))
            for edge in (start, end):
                minute_of_day(edge)
            shifts.append({"days": list(dict.fromkeys(days or DAYS)), "from": start, "to": end})
            has_times = True
        place = part.end()
    if not has_times:
        raise ValueError(f"the times are missing. {_EXAMPLE}")
    return shifts


def _days(first: str, last: str | None) -> Iterable[str]:
    if last is None:
        return _GROUPS.get(first.lower()) or [day_name(first)]
    start, end = DAYS.index(day_name(first)), DAYS.index(day_name(last))
    return (DAYS[(start + step) % 7] for step in range((end - start) % 7 + 1))


def shifts_text(shifts: Iterable[Mapping[str, Any]]) -> str:
    """The text that `parse_shifts` reads as these shifts. One without days is left out."""
    return "; ".join(
        f"{days} " + ",".join(f"{shift['from']}-{shift['to']}" for shift in group)
        for days, group in groupby(shifts, lambda shift: _days_text(shift.get("days", DAYS)))
        if days
    )


def _days_text(days: Iterable[str]) -> str:
    chosen = set(days)
    runs = (list(run) for works, run in groupby(DAYS, chosen.__contains__) if works)
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ",".join(run) for run in runs)


def parse_closed(entries: str | date | Iterable[str | date]) -> list[str]:
    """ISO days, sorted, from dates, lists with commas, and ranges: "2027-12-24..2027-12-31"."""
    days: set[str] = set()
    for entry in [entries] if isinstance(entries, str | date) else entries:
        text = entry.isoformat()[:10] if isinstance(entry, date) else str(entry)
        for part in re.sub(r"\s*(\.\.|–| to )\s*", "..", re.sub("[,;]", " ", text)).split():
            try:
                days.update(_closed_days(part))
            except ValueError as error:
                raise InputError(str(error), "closed days") from None
    return sorted(days)


def _closed_days(text: str) -> Iterable[str]:
    first, _, last = text.partition("..")
    start, end = (date.fromisoformat(date_text(day)).toordinal() for day in (first, last or first))
    if not 0 <= end - start <= TEN_YEARS.days:
        raise ValueError(
            f"{quoted(text)} runs backwards, or for more than ten years. Correct its dates."
        )
    return (date.fromordinal(day).isoformat() for day in range(start, end + 1))
