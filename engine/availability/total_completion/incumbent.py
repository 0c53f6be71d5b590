"""The best order and the best bound so far."""

from fractions import Fraction

import numpy as np

from engine.core.budget import Budget
from engine.core.flow_shop import FlowShop, place_all
from engine.core.incumbent import BaseIncumbent
from engine.core.time import Ints


def completion_times(shop: FlowShop, order: Ints) -> tuple[Ints, Ints]:
    """Each position's end on machine 1 and on machine 2, in grains."""
    ends1 = place_all(shop.down1, np.zeros(len(order), np.int64), shop.first[order], shop.redo)[1]
    return ends1, place_all(shop.down2, ends1, shop.second[order], shop.redo)[1]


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
