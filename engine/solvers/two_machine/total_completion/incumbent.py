"""The best order and the best bound so far."""

from fractions import Fraction

import numpy as np

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.incumbent import BaseIncumbent
from engine.solvers.two_machine.shop import FlowShop, completion_times


def total_completion(shop: FlowShop, order: Ints) -> int:
    return int(completion_times(shop, order)[1].sum())


class Incumbent(BaseIncumbent):
    """The cost is the total in grains. The first order is SPT's."""

    def __init__(self, shop: FlowShop, budget: Budget) -> None:
        self.shop = shop
        super().__init__(budget, np.argsort(shop.first + shop.second, kind="stable"))

    def cost_of(self, order: Ints) -> int:
        return total_completion(self.shop, order)

    def in_units(self, cost: int) -> Fraction:
        return self.shop.in_units(cost)
