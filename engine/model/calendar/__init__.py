"""Real dates: the clock that ticks run on, the rule of a working week, and its breaks."""

from engine.model.calendar.clock import UNIT_SECONDS, Clock
from engine.model.calendar.moments import Moment
from engine.model.calendar.rule import DAYS, Calendar, Shift
from engine.model.calendar.texts import parse_closed, parse_shifts, shifts_text
from engine.model.calendar.working_time import WorkingTime, first_working_moment

__all__ = [
    "DAYS",
    "UNIT_SECONDS",
    "Calendar",
    "Clock",
    "Moment",
    "Shift",
    "WorkingTime",
    "first_working_moment",
    "parse_closed",
    "parse_shifts",
    "shifts_text",
]
