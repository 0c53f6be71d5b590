"""From ticks to dates and back. Ticks are elapsed time, so they run evenly through summer time."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo

from engine.base.errors import InputError, quoted
from engine.model.calendar.moments import is_bare_date
from engine.model.calendar.regions import zone_of
from engine.model.calendar.rule import DAYS
from engine.model.time import TICKS, Number, to_ticks

UNIT_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400}
TEN_YEARS = timedelta(days=3653)

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_MICROSECOND, _MINUTE, _DAY = timedelta(microseconds=1), timedelta(minutes=1), timedelta(days=1)
_EARLIEST, _LATEST = datetime(1, 1, 3), datetime(9999, 12, 29)


@dataclass(frozen=True)
class Clock:
    """The dates of an instance with a calendar. `origin` is tick 0 in UTC, without a tzinfo.

    >>> clock = Clock.of({"start": "2027-01-04T08:00", "timezone": "Europe/Berlin"}, "min")
    >>> clock.iso(to_ticks(90))
    '2027-01-04T09:30:00+01:00'
    """

    origin: datetime
    zone: ZoneInfo | None
    unit: str

    @classmethod
    def of(cls, calendar: Mapping[str, Any], unit: str) -> "Clock":
        """The clock of a calendar's JSON form. Raises InputError if its start does not exist."""
        zone = zone_of(calendar.get("timezone"))
        return cls(_instant(calendar["start"], zone), zone, unit)

    def tick(self, moment: Number | str | datetime, due: bool = False) -> int:
        """The tick of a number, of ISO text or of a datetime. It is negative before the start.

        A bare date is the start of that day, or its end if `due` is set. Raises InputError for a
        time that the clocks skip.
        """
        if isinstance(moment, datetime):
            moment = moment.isoformat()
        if not isinstance(moment, str):
            return to_ticks(moment)
        return self.ticks_in(_instant(moment, self.zone, due) - self.origin)

    def wall_tick(self, wall: datetime) -> int:
        """The first tick at which the shop's clocks show this time, or a later one."""
        return self.ticks_in(_first_instant(wall, self.zone) - self.origin)

    def ticks_in(self, length: timedelta) -> int:
        """Rounded half up: in hours, 20 minutes are not a whole number of ticks."""
        seconds = UNIT_SECONDS[self.unit]
        return (2 * (length // _MICROSECOND) + seconds) // (2 * seconds)

    def at(self, tick: int) -> datetime:
        """The moment, to the nearest second. It has a tzinfo if the calendar has a time zone."""
        seconds = (tick * UNIT_SECONDS[self.unit] + TICKS // 2) // TICKS
        first, last = self._seconds_with_a_date
        instant = self.origin + timedelta(seconds=min(max(seconds, first), last))
        return instant.replace(tzinfo=UTC).astimezone(self.zone) if self.zone else instant

    def wall(self, tick: int) -> datetime:
        """What the shop's clocks show, without a tzinfo: for spreadsheets and chart axes."""
        return self.at(tick).replace(tzinfo=None)

    def iso(self, tick: int) -> str:
        return self.at(tick).isoformat()

    def text(self, tick: int, end: bool = False) -> str:
        """Such as "Wed 6 Jan, 14:20", with the year if it is not the start's.

        With `end` set, midnight is 24:00 of the day before.
        """
        return self.date_text(self.wall(tick), end and tick != 0)

    def date_text(self, wall: date, end: bool = False) -> str:
        """The same for a datetime on the shop's clocks, or for a whole day."""
        time = f", {wall:%H:%M:%S}".removesuffix(":00") if isinstance(wall, datetime) else ""
        if end and time == ", 00:00":
            wall, time = wall - _DAY, ", 24:00"
        year = "" if wall.year == self._first_year else f" {wall.year}"
        return f"{DAYS[wall.weekday()]} {wall.day} {_MONTHS[wall.month - 1]}{year}{time}"

    @cached_property
    def limit(self) -> int:
        """The last tick that a plan may reach."""
        return self.ticks_in(TEN_YEARS)

    @cached_property
    def week(self) -> int:
        return self.ticks_in(7 * _DAY)

    @cached_property
    def _first_year(self) -> int:
        return self.at(0).year

    @cached_property
    def _seconds_with_a_date(self) -> tuple[int, int]:
        second = timedelta(seconds=1)
        return (_EARLIEST - self.origin) // second, (_LATEST - self.origin) // second


def _instant(text: str, zone: ZoneInfo | None, day_end: bool = False) -> datetime:
    """ISO text in UTC. A time that the clocks show twice means the first."""
    written = datetime.fromisoformat(text)
    # Exports write 9999-12-31 for "no due date", which has no next day.
    wall = min(written.replace(tzinfo=None), _LATEST)
    if is_bare_date(text):
        return _first_instant(wall + _DAY * day_end, zone)
    if (offset := written.utcoffset()) is not None:
        if zone is None:
            raise InputError(
                f"{quoted(text)} has an offset from UTC, but the calendar has no time zone. Give "
                'it a "timezone", or leave out the offset.'
            )
        return wall - offset
    if zone and _is_skipped(wall, zone):
        raise InputError(
            f"{quoted(text)} does not exist in {zone.key}: the clocks skip it when they go "
            "forward. Use a time before or after the change."
        )
    return _first_instant(wall, zone)


def _first_instant(wall: datetime, zone: ZoneInfo | None) -> datetime:
    if zone is None:
        return wall
    while _is_skipped(wall, zone):
        wall = wall.replace(second=0, microsecond=0) + _MINUTE
    return wall - _offset(wall, zone)


def _is_skipped(wall: datetime, zone: ZoneInfo) -> bool:
    # At a change, fold 0 has the offset from before it, and fold 1 the one from after it.
    return _offset(wall, zone) < _offset(wall.replace(fold=1), zone)


def _offset(wall: datetime, zone: ZoneInfo) -> timedelta:
    return zone.utcoffset(wall) or timedelta()
