"""The two-machine flow shop as arrays, and the timetable of a job order in it."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.core.arrays import Ints
from engine.core.downtime import Calendar, FlowWindow, make_calendar, place, working_spans
from engine.core.errors import ScheduleError
from engine.core.fields import Amount
from engine.core.instance import Job
from engine.core.jit import kernel
from engine.core.limits import MAX_TOTAL
from engine.core.schedule import Operation, Plan
from engine.core.time import TICKS, Number, tick_array, to_ticks


class FlowJob(Job):
    m1: Amount
    m2: Amount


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
    times = np.concatenate((first, second, down1.starts, down1.ends, down2.starts, down2.ends))
    loses_a_part = 0 < redo < 1 and (down1.crossable.any() or down2.crossable.any())
    grain = 1 if loses_a_part else int(np.gcd.reduce(times)) or TICKS
    return FlowShop(
        first // grain,
        second // grain,
        down1.coarsened(grain),
        down2.coarsened(grain),
        to_ticks(redo),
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


def flow_timetable(shop: FlowShop, names: Sequence[str], plan: Plan) -> list[Operation]:
    """Both operations of each job in turn. Raises ScheduleError if the plan does not fit."""
    if sorted(plan.sequence) != list(range(len(names))):
        raise ScheduleError("the order does not hold each job once")
    starts = (0,) * (2 * len(names)) if plan.starts is None else plan.starts
    if len(starts) != 2 * len(names) or not 0 <= min(starts) <= max(starts) < MAX_TOTAL:
        raise ScheduleError("the start times do not fit the jobs")
    order, not_before = np.array(plan.sequence), np.array(starts, dtype=np.int64)
    ends = np.zeros(len(names), dtype=np.int64)
    steps = []
    for step, times, down in ((1, shop.first, shop.down1), (2, shop.second, shop.down2)):
        calendar = down.in_ticks(shop.grain)
        ready = np.maximum(ends, not_before[step - 1 :: 2])
        begins, ends = place_all(calendar, ready, times[order] * shop.grain, shop.redo)
        opened, closed = begins.tolist(), ends.tolist()
        spans = working_spans(calendar, opened, closed)
        steps.append(
            [
                Operation(names[job], step, step, start, end, work)
                for job, start, end, work in zip(plan.sequence, opened, closed, spans, strict=True)
            ]
        )
    return [operation for pair in zip(*steps, strict=True) for operation in pair]
