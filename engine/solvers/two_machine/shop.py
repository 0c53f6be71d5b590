"""The two-machine flow shop as arrays, and the ends of a job order in it."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import kernel
from engine.model.downtime import FlowWindow
from engine.model.time import TICKS, Number, tick_array, to_ticks
from engine.model.two_machines import FlowJob
from engine.search.windows import Calendar, make_calendar, place


class FlowShop(NamedTuple):
    """What a kernel needs. Times are in grains of `grain` ticks, so whole numbers stay small."""

    first: Ints
    second: Ints
    down1: Calendar
    down2: Calendar
    redo: int
    grain: int

    def in_units(self, grains: int) -> Fraction:
        """A kernel's time or total in the user's unit."""
        return Fraction(int(grains) * self.grain, TICKS)

    def horizon(self) -> int:
        """No order ends later than this many grains."""
        reopening = max([0, *self.down1.ends[-1:].tolist(), *self.down2.ends[-1:].tolist()])
        return reopening + sum(self.first.tolist()) + sum(self.second.tolist())

    def resumable(self, calendar: Calendar) -> bool:
        """Whether no work is ever lost on the machine with this calendar."""
        return len(calendar.starts) == 0 or (self.redo == 0 and bool(calendar.crossable.all()))


def make_shop(
    jobs: Sequence[FlowJob], downtime: Iterable[FlowWindow] = (), redo: Number = 0
) -> FlowShop:
    """The arrays of an instance, in the coarsest grain that keeps every schedule exact."""
    first, second = tick_array(job.m1 for job in jobs), tick_array(job.m2 for job in jobs)
    windows = list(downtime)
    down1, down2 = (make_calendar(w for w in windows if w.machine == m) for m in (1, 2))
    return in_grains(first, second, down1, down2, to_ticks(redo))


def in_grains(first: Ints, second: Ints, down1: Calendar, down2: Calendar, redo: int) -> FlowShop:
    """A shop from times in ticks."""
    times = np.concatenate((first, second, down1.starts, down1.ends, down2.starts, down2.ends))
    loses_a_part = 0 < redo < TICKS and (down1.crossable.any() or down2.crossable.any())
    grain = 1 if loses_a_part else int(np.gcd.reduce(times)) or TICKS
    return FlowShop(
        first // grain,
        second // grain,
        down1.coarsened(grain),
        down2.coarsened(grain),
        redo,
        grain,
    )


def johnson_order(first: Ints, second: Ints) -> Ints:
    """Jobs with first <= second by rising first time, then the rest by falling second time."""
    late = first > second
    return np.lexsort((np.where(late, -second, first), late))


@kernel
def place_all(calendar: Calendar, ready: Ints, durations: Ints, redo: int) -> tuple[Ints, Ints]:
    """The starts and ends of operations that one machine takes in turn."""
    starts, ends = np.empty_like(ready), np.empty_like(ready)
    free = 0
    for position in range(len(ready)):
        starts[position], free = place(
            calendar, max(free, ready[position]), durations[position], redo
        )
        ends[position] = free
    return starts, ends


def completion_times(shop: FlowShop, order: Ints) -> tuple[Ints, Ints]:
    """Each position's end on machine 1 and on machine 2, in grains."""
    ends1 = place_all(shop.down1, np.zeros(len(order), np.int64), shop.first[order], shop.redo)[1]
    return ends1, place_all(shop.down2, ends1, shop.second[order], shop.redo)[1]


def plain_ends(first: Ints, second: Ints, order: Ints) -> tuple[Ints, Ints]:
    """`completion_times` without downtime. It needs no kernel, so it waits for no compiler."""
    second = second[order]
    ends1, load2 = np.cumsum(first[order]), np.cumsum(second)
    return ends1, load2 + np.maximum.accumulate(ends1 - load2 + second)
