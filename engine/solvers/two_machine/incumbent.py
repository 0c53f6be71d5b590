"""The best order and the best bound so far, for either objective."""

from fractions import Fraction

import numpy as np

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.incumbent import BaseIncumbent
from engine.search.moves import Cooling
from engine.solvers.two_machine.annealing import anneal
from engine.solvers.two_machine.shop import FlowShop, completion_times, johnson_order


def total_completion(shop: FlowShop, order: Ints) -> int:
    return int(completion_times(shop, order)[1].sum())


class Incumbent(BaseIncumbent):
    """The cost, in grains, is the total completion time if `sums` is set, and else the makespan.

    The first order is SPT's or Johnson's, unless one is given.
    """

    def __init__(
        self, shop: FlowShop, budget: Budget, sums: bool = True, order: Ints | None = None
    ) -> None:
        self.shop, self.sums = shop, sums
        if order is None and sums:
            order = np.argsort(shop.first + shop.second, kind="stable")
        super().__init__(budget, johnson_order(shop.first, shop.second) if order is None else order)

    def cost_of(self, order: Ints) -> int:
        ends = completion_times(self.shop, np.asarray(order, np.int64))[1]
        return int(ends.sum() if self.sums else ends[-1])

    def in_units(self, cost: int) -> Fraction:
        return self.shop.in_units(cost)

    def anneal(self, cooling: Cooling, start: Ints | None = None) -> bool:
        """One run, by default from the best order. Says whether it found a better one."""
        order = (self.order if start is None else start).copy()
        anneal(self.shop, self.sums, order, self.bound, cooling, self.budget.flag)
        return self.offer(order)
