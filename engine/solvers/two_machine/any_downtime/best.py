"""The best order and the best bound so far, for either objective."""

from fractions import Fraction

import numpy as np

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.incumbent import BaseIncumbent
from engine.solvers.two_machine.shop import FlowShop, completion_times


class Best(BaseIncumbent):
    """Costs are in grains. `sums` is true for total completion time, false for makespan."""

    def __init__(self, shop: FlowShop, sums: bool, budget: Budget, order: Ints) -> None:
        self.shop, self.sums = shop, sums
        super().__init__(budget, order)

    def cost_of(self, order: Ints) -> int:
        ends = completion_times(self.shop, np.asarray(order, np.int64))[1]
        return int(ends.sum() if self.sums else ends[-1])

    def in_units(self, cost: int) -> Fraction:
        return self.shop.in_units(cost)
