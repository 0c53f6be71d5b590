"""The best order of a line so far, shared by all its searches."""

import threading
from fractions import Fraction

import numpy as np

from engine.base.arrays import Ints
from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.search.incumbent import BaseIncumbent
from engine.search.shop_arrays import LARGEST, cost_unit
from engine.solvers.flow_line.line import Line, line_of
from engine.solvers.flow_line.positions import layout_of
from engine.solvers.flow_line.shared_pauses import can_skip_pauses, on_working_clock, real_time
from engine.solvers.flow_line.timing import rank_of


class Incumbent(BaseIncumbent):
    """Of two orders with one cost, it keeps the one that finishes sooner.

    `fixed` counts the jobs with a position at the start of the order, and at its end. No time
    and no due date lies beyond `latest`.
    """

    def __init__(self, shop: Shop, budget: Budget, order: Ints) -> None:
        self.shop, self.line, self._unit = shop, line_of(shop), cost_unit(shop)
        self._skips_pauses = can_skip_pauses(shop, self.line)
        if self._skips_pauses:
            self.line = on_working_clock(self.line)
        self._tie_lock = threading.Lock()
        self.latest = max(shop.horizon, *(abs(job.due or 0) for job in shop.jobs)) // shop.grain
        head, middle, tail = layout_of(shop, order)
        self.fixed = len(head), len(tail)
        self.free_places = np.flatnonzero([shop.jobs[job].position is None for job in order])
        self.fixed_inside = len(middle) > len(self.free_places)
        super().__init__(budget, order)
        self.makespan = self.rank_of(order)[1]
        if self.line.goal.form == LARGEST:
            self.bound = -int(self.line.goal.due.min())

    def rank_of(self, order: Ints) -> tuple[int, int]:
        return rank_of(self.line, order, np.empty(2 * len(self.shop.machines), np.int64))

    def cost_of(self, order: Ints) -> int:
        return self.rank_of(order)[0]

    def in_units(self, cost: int) -> Fraction:
        return (real_time(self.line, cost) if self._skips_pauses else cost) * self._unit

    def offer(self, order: Ints) -> bool:
        cost, makespan = self.rank_of(order)
        with self._tie_lock:
            if (cost, makespan) >= (self.cost, self.makespan):
                return False
            self.order, self.makespan = order.copy(), makespan
            super().offer(order)
        return True


def mean_time(line: Line) -> float:
    return max(float(line.times[line.times >= 0].mean()), 1.0)
