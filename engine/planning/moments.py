"""Moments and lengths of time: as users give them, as files hold them, and in words."""

from datetime import date, timedelta
from typing import Any

from engine.base.errors import InputError, quoted
from engine.base.limits import MAX_NUMBER
from engine.model.instance import AnyInstance
from engine.model.time import Number, decimal_text, from_ticks, to_ticks

When = Number | str | date
"""A time in the instance's unit. With a calendar, ISO text or a datetime does too."""


def tick_of(instance: AnyInstance, when: Any, place: str) -> int:
    """Raises InputError."""
    clock = instance.shop_model.clock
    try:
        if isinstance(when, str | date) and clock:
            return max(0, clock.tick(when if isinstance(when, str) else when.isoformat()))
        if not isinstance(when, str | bool) and 0 <= when <= MAX_NUMBER:
            return to_ticks(when)
    except InputError as error:
        raise InputError(error.reason, place) from None
    except (ValueError, TypeError, OverflowError):
        pass
    example = f', or a date such as "{clock.wall(0):%Y-%m-%dT%H:%M}"' if clock else ""
    raise InputError(f"{quoted(when)} is not a time. Give a number from 0{example}.", place)


def written_moment(instance: AnyInstance, tick: int) -> Number | str:
    """A date where one names exactly this tick, and else a number."""
    if clock := instance.shop_model.clock:
        for text in (clock.wall(tick).isoformat().removesuffix(":00"), clock.iso(tick)):
            if clock.tick(text) == tick:
                return text
    return from_ticks(tick)


def now_of(instance: AnyInstance) -> int:
    return tick_of(instance, instance.written.get("now", 0), "now")


def moment_text(instance: AnyInstance, tick: int, end: bool = False) -> str:
    clock = instance.shop_model.clock
    return clock.text(tick, end) if clock else amount_text(instance, tick)


def amount_text(instance: AnyInstance, ticks: int) -> str:
    return f"{decimal_text(ticks, grouped=True)} {instance.unit}".strip()


def length_text(length: timedelta) -> str:
    """Such as "1 d 2 h 30 min"."""
    rest, parts = round(abs(length.total_seconds())), []
    for unit, seconds in (("d", 86_400), ("h", 3600), ("min", 60), ("s", 1)):
        count, rest = divmod(rest, seconds)
        if count:
            parts.append(f"{count} {unit}")
    return " ".join(parts)
