"""The checker's own reading of a calendar, through POSIX time. Results are in millionths."""

from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo

from engine.base.errors import ScheduleError

Written = Mapping[str, Any]

_SECONDS = {"s": 1, "min": 60, "h": 60 * 60, "d": 24 * 60 * 60}
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MOST_DAYS = 3653


def elapsed(written: Written, text: str, is_due: bool = False) -> int:
    """The time from the calendar's start to ISO text."""
    zone, days_on = _zone(written), int(is_due and len(text) == 10)
    return _since_start(written, _posix(text, zone, days_on))


def breaks_by_machine(written: Written, until: int) -> dict[str, list[tuple[int, int]]]:
    """When each machine has no shift. The lists are complete up to `until`."""
    calendar = written["calendar"]
    days = until * _SECONDS[written["unit"]] // (_SECONDS["d"] * 10**6)
    if days > _MOST_DAYS:
        raise ScheduleError("the plan runs past ten years")
    first = date.fromisoformat(calendar["start"][:10])
    dates = [first + timedelta(days=number) for number in range(-3, days + 4)]
    closed = set(map(date.fromisoformat, calendar.get("closed", ())))
    if "holidays" in calendar:
        closed |= _holidays(calendar["holidays"], dates[0].year, dates[-1].year)
    open_days = [day for day in dates if day not in closed]
    by_rule, by_machine = dict[str, list[tuple[int, int]]](), {}
    for machine in written["machines"]:
        own = {"name": machine} if isinstance(machine, str) else machine
        shifts = own.get("shifts", calendar.get("shifts")) or [{"from": "0:00", "to": "0:00"}]
        if str(shifts) not in by_rule:
            by_rule[str(shifts)] = _gaps(_shifts(written, shifts, open_days), until)
        by_machine[own["name"]] = by_rule[str(shifts)]
    return by_machine


def _shifts(
    written: Written, shifts: Sequence[Written], days: Sequence[date]
) -> list[tuple[int, int]]:
    zone, worked = _zone(written), []
    for shift in shifts:
        start, end = (_after_midnight(shift[key]) for key in ("from", "to"))
        if end <= start:
            end += timedelta(days=1)
        for day in days:
            if _WEEKDAYS[day.weekday()] in shift.get("days", _WEEKDAYS):
                edges = (_reached(datetime.combine(day, time()) + e, zone) for e in (start, end))
                opens, closes = (_since_start(written, edge) for edge in edges)
                worked.append((opens, closes))
    return sorted(worked)


def _gaps(worked: Sequence[tuple[int, int]], until: int) -> list[tuple[int, int]]:
    gaps, covered = [], 0
    for start, end in [*worked, (until + 1, until + 2)]:
        if covered < start < end and covered <= until:
            gaps.append((covered, start))
        covered = max(covered, end) if start < end else covered
    return gaps


def _after_midnight(text: str) -> timedelta:
    hours, minutes, *_ = map(int, text.split(":"))
    return timedelta(hours=hours, minutes=minutes)


def _zone(written: Written) -> tzinfo:
    name = written["calendar"].get("timezone")
    return ZoneInfo(name) if name else UTC


def _since_start(written: Written, microseconds: int) -> int:
    start = _posix(written["calendar"]["start"], _zone(written), 0)
    unit = _SECONDS[written["unit"]]
    whole, rest = divmod(microseconds - start, unit)
    return whole + (2 * rest >= unit)


@lru_cache(maxsize=4096)
def _posix(text: str, zone: tzinfo, days_on: int) -> int:
    """In microseconds. The last days of the year 9999 count as one."""
    parsed = datetime.fromisoformat(text)
    wall = min(parsed.replace(tzinfo=None), datetime(9999, 12, 29))
    return _reached(wall + timedelta(days=days_on), parsed.tzinfo or zone)


def _reached(wall: datetime, zone: tzinfo) -> int:
    """When the clocks first show this time. If they skip it, when they do so."""
    instant = wall.replace(tzinfo=zone).astimezone(UTC)
    if instant.astimezone(zone).replace(tzinfo=None) != wall:
        minute = timedelta(minutes=1)
        while (instant - minute).astimezone(zone).replace(tzinfo=None) >= wall:
            instant -= minute
    return (instant - _EPOCH) // timedelta(microseconds=1)


@lru_cache(maxsize=32)
def _holidays(region: str, first_year: int, last_year: int) -> frozenset[date]:
    from holidays import country_holidays

    country, _, part = region.partition("-")
    return frozenset(country_holidays(country, part or None, range(first_year, last_year + 1)))
