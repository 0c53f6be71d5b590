"""One machine's windows as arrays, and the rule for an operation that meets one."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Ints
from engine.base.jit import kernel, kernel_with
from engine.model.downtime import Window
from engine.model.time import TICKS, to_ticks


class Calendar(NamedTuple):
    """One machine's windows: sorted, not empty, and not touching each other."""

    starts: Ints
    ends: Ints
    crossable: NDArray[np.bool_]

    def coarsened(self, grain: int) -> "Calendar":
        return Calendar(self.starts // grain, self.ends // grain, self.crossable)

    def in_ticks(self, grain: int) -> "Calendar":
        return Calendar(self.starts * grain, self.ends * grain, self.crossable)


def make_calendar(windows: Iterable[Window[Any]]) -> Calendar:
    """Merge the windows of one machine, in ticks."""
    starts: list[int] = []
    ends: list[int] = []
    crossable: list[bool] = []
    for start, end, can_cross in sorted(
        (to_ticks(window.start), to_ticks(window.end), window.crossable) for window in windows
    ):
        if start == end:
            continue
        if ends and start <= ends[-1]:
            ends[-1] = max(ends[-1], end)
            crossable[-1] &= can_cross
        else:
            starts.append(start)
            ends.append(end)
            crossable.append(can_cross)
    return Calendar(
        np.array(starts, np.int64), np.array(ends, np.int64), np.array(crossable, np.bool_)
    )


@kernel_with(inline="always")
def next_window(ends: Ints, time: int) -> int:
    """The index of the first window that ends after `time`."""
    low, high = 0, len(ends)
    while low < high:
        middle = (low + high) >> 1
        if ends[middle] <= time:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def place(calendar: Calendar, ready: int, duration: int, redo: int) -> tuple[int, int]:
    """The earliest start and end of an operation. A later `ready` never gives an earlier end.

    `redo` is the share of progress lost at a window, in millionths; an operation that cannot be
    split has `redo = TICKS`. A share strictly between 0 and 1 needs all times in plain ticks.
    """
    if duration == 0:
        return ready, ready
    start = now = ready
    progress = 0
    for window in range(next_window(calendar.ends, ready), len(calendar.ends)):
        free = calendar.starts[window] - now
        if duration - progress <= free:
            break
        progress += max(free, 0)
        if not calendar.crossable[window]:
            progress = 0
        elif redo > 0:
            # Split so that the product stays within 64 bits; what is lost rounds up.
            progress -= progress // TICKS * redo + (progress % TICKS * redo + TICKS - 1) // TICKS
        now = calendar.ends[window]
        if progress == 0:
            start = now
    return start, now + duration - progress
