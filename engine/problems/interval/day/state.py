"""A day of work as far as it is known. Times are in ticks.

A `Day` holds the ranges and the real times of finished operations, and nothing else about the
future. So whatever plans from it cannot use a time that is not yet known.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.errors import InputError, quoted
from engine.base.limits import MAX_TOTAL
from engine.model.time import decimal_text
from engine.problems.interval.instance import IntervalInstance


class Running(NamedTuple):
    machine: int
    job: int
    start: int


class Certainty(NamedTuple):
    """When the order of the rest became optimal for all times, and how many jobs then waited."""

    tick: int
    waiting: int


@dataclass(frozen=True)
class Day:
    """`order` is the plan, of which the first `started` jobs are fixed.

    `ends1` and `ends2` are when its first operations ended on each machine. `regret` is the most
    that the waiting jobs' order can lose to their best order, and `proven` whether that is least.
    """

    instance: IntervalInstance
    order: tuple[int, ...]
    started: int = 0
    ends1: tuple[int, ...] = ()
    ends2: tuple[int, ...] = ()
    regret: int = 0
    proven: bool = False
    certain_since: Certainty | None = None

    @property
    def now(self) -> int:
        return max((0, *self.ends1[-1:], *self.ends2[-1:]))

    @property
    def over(self) -> bool:
        return len(self.ends2) == len(self.order)

    @property
    def waiting(self) -> tuple[int, ...]:
        return self.order[self.started :]

    @property
    def running(self) -> list[Running]:
        ended = ((1, len(self.ends1), self.started), (2, len(self.ends2), len(self.ends1)))
        return [
            Running(machine, self.order[done], self._start(machine, done))
            for machine, done, arrived in ended
            if done < arrived
        ]

    @cached_property
    def limits(self) -> Ints:
        """The rows min1, max1, min2 and max2 as they stand now.

        A finished operation has its real time. A running one takes at least as long as it has run.
        """
        limits = self.instance.ranges.in_ticks()
        order, ends1, ends2 = (
            np.array(row, np.int64) for row in (self.order, (0, *self.ends1), (0, *self.ends2))
        )
        starts2 = np.maximum(ends1[1 : len(ends2)], ends2[:-1])
        limits[:2, order[: len(self.ends1)]] = np.diff(ends1)
        limits[2:, order[: len(self.ends2)]] = ends2[1:] - starts2
        for machine, job, start in self.running:
            span = limits[2 * machine - 2 : 2 * machine, job]
            np.maximum(span, self.now - start, out=span)
        return limits

    def finishing(self, machine: int, took: int) -> "Day":
        """The day after the machine's running operation ends. It may have left its range."""
        operation = next((one for one in self.running if one.machine == machine), None)
        if operation is None:
            raise InputError(f"nothing is running on machine {machine}. Use the other machine.")
        place = f"{quoted(self.instance.job_names[operation.job])} on machine {machine}"
        end = operation.start + took
        if end < self.now:
            raise InputError(
                f"{decimal_text(took)} is too short: it has run for "
                f"{decimal_text(self.now - operation.start)} already. Enter operations in the "
                "order in which they finish; undo the last one if this one came first.",
                place,
            )
        if 4 * end + self.instance.largest_total() >= MAX_TOTAL:
            raise InputError(f"{decimal_text(took)} is too large. Use a shorter time.", place)
        if machine == 1:
            return replace(self, ends1=(*self.ends1, end))
        return replace(self, ends2=(*self.ends2, end))

    def _start(self, machine: int, place: int) -> int:
        if machine == 1:
            return self.ends1[place - 1] if place else 0
        return max(self.ends1[place], self.ends2[place - 1] if place else 0)
