"""When a machine works. The rule is unrolled only as far as someone asks."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from engine.base.errors import InputError
from engine.model.calendar.clock import Clock
from engine.model.calendar.moments import MINUTES_A_DAY, minute_of_day
from engine.model.calendar.regions import public_holidays
from engine.model.calendar.rule import DAYS, Calendar
from engine.model.record import validate
from engine.model.stops import Stop, merged

Written = Mapping[str, Any]

_ALL_DAY = ({"from": "00:00", "to": "24:00"},)
_MINUTES_A_WEEK = 7 * MINUTES_A_DAY


class WorkingTime:
    """Weekly shifts, less closed days and holidays. Machines with equal shifts share one."""

    def __init__(self, clock: Clock, calendar: Written, shifts: Sequence[Written]) -> None:
        self.clock = clock
        self._closed = frozenset(map(date.fromisoformat, calendar.get("closed", ())))
        self._region = calendar.get("holidays")
        self._minutes = [_minutes_on(day, shifts or _ALL_DAY) for day in DAYS]
        # Replaced as a whole, so that threads can share it.
        self._unrolled: tuple[int, tuple[Stop, ...]] = (-1, ())

    def breaks(self, until: int) -> tuple[Stop, ...]:
        """The stretches between shifts that start at `until` or before, each to its end."""
        until = min(until, self.clock.limit)
        known, stops = self._unrolled
        if known < until:
            known = min(max(until, 2 * known), self.clock.limit)
            stops = tuple(self._breaks(known))
            self._unrolled = known, stops
        return stops[: bisect_right(stops, until, key=lambda stop: stop.start)]

    @cached_property
    def ticks_a_week(self) -> int:
        """The working time of a week without closed days or a change of the clocks."""
        week = (
            max(0, min(end, 2 * _MINUTES_A_WEEK) - max(start, _MINUTES_A_WEEK))
            for start, end in self._three_weeks
        )
        return self.clock.ticks_in(timedelta(minutes=sum(week)))

    @cached_property
    def longest_stretch(self) -> int:
        """The longest time without a break in such a week."""
        minutes = max((end - start for start, end in self._three_weeks), default=0)
        if minutes > _MINUTES_A_WEEK:
            return self.clock.limit
        return self.clock.ticks_in(timedelta(minutes=minutes))

    @cached_property
    def _three_weeks(self) -> list[tuple[int, int]]:
        shifts = (
            Stop(day * MINUTES_A_DAY + start, day * MINUTES_A_DAY + end)
            for day in range(21)
            for start, end in self._minutes[day % 7]
        )
        return [(stretch.start, stretch.end) for stretch in merged(shifts)]

    def _breaks(self, until: int) -> Iterator[Stop]:
        free = 0
        for start, end in self._shifts():
            if start > free:
                yield Stop(free, start, inherits=False)
            if (free := max(free, end)) > until:
                return
        yield Stop(free, self.clock.limit + self.clock.week, inherits=False)

    def _shifts(self) -> Iterator[tuple[int, int]]:
        """In order of their starts, from those of the day before the start until ten years on."""
        if not any(self._minutes):
            return
        clock = self.clock
        for ordinal in range(
            clock.wall(0).toordinal() - 1, clock.wall(clock.limit).toordinal() + 2
        ):
            day = date.fromordinal(ordinal)
            if (minutes := self._minutes[day.weekday()]) and not self._is_closed(day):
                midnight = datetime.combine(day, time())
                for edges in minutes:
                    start, end = (clock.wall_tick(midnight + timedelta(minutes=m)) for m in edges)
                    if start < end:
                        yield start, end

    def _is_closed(self, day: date) -> bool:
        return day in self._closed or bool(
            self._region and day in public_holidays(self._region, day.year)
        )


def _minutes_on(day: str, shifts: Sequence[Written]) -> list[tuple[int, int]]:
    """The start and end of each shift of that weekday, in minutes since its midnight."""
    edges = (
        (minute_of_day(shift["from"]), minute_of_day(shift["to"]))
        for shift in shifts
        if day in shift.get("days", DAYS)
    )
    return sorted((start, end + MINUTES_A_DAY * (end <= start)) for start, end in edges)


def first_working_moment(day: date, calendar: Written) -> str:
    """ISO text for the start of work on that day, or on the next one with a shift.

    `calendar` is a calendar's JSON form, which needs no `start`. Raises InputError.
    """
    written = validate(Calendar, {**calendar, "start": day.isoformat()[:10]}).model_dump()
    clock = Clock.of(written, "min")
    first = WorkingTime(clock, written, written.get("shifts", ())).breaks(0)
    if first and first[0].end > clock.limit:
        raise InputError("the shop never works. Give a shift at least one day.", "shifts")
    return clock.wall(first[0].end if first else 0).isoformat(timespec="minutes")
