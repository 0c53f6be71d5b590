"""Downtime that repeats, such as a daily break."""

from typing import Any

from engine.base.errors import InputError
from engine.model.fields import MachineKey
from engine.model.time import Number, from_ticks, to_ticks


def repeating_windows(
    machine: MachineKey, start: Number | None, end: Number | None, times: int, every: Number | None
) -> list[dict[str, Any]]:
    """The JSON form of `times` windows, each starting `every` after the one before."""
    if start is None or end is None or end <= start:
        raise InputError("give its start, and an end that comes after it.", "new downtime")
    first, length, period = to_ticks(start), to_ticks(end) - to_ticks(start), to_ticks(every or 0)
    if times > 1 and period <= length:
        raise InputError(
            f'to repeat, "every" must be more than its length, {from_ticks(length)}. Give the '
            "time from one start to the next.",
            "new downtime",
        )
    starts = (first + repeat * period for repeat in range(times))
    return [
        {"machine": machine, "start": from_ticks(tick), "end": from_ticks(tick + length)}
        for tick in starts
    ]
