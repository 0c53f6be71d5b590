"""The best order and the best bound so far."""

from fractions import Fraction

import numpy as np

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.incumbent import BaseIncumbent
from engine.solvers.late_work.shop import LateShop, early_work


def separate_machines_bound(shop: LateShop) -> int:
    """No order has more early work: each machine at best works on the heaviest jobs throughout."""
    weights = shop.weight[shop.by_weight]
    rooms = shop.due, max(0, shop.due - int(shop.first.min()))
    return sum(
        int(weights @ np.clip(room - np.cumsum(times) + times, 0, times))
        for room, times in zip(
            rooms, (shop.first[shop.by_weight], shop.second[shop.by_weight]), strict=True
        )
    )


class Incumbent(BaseIncumbent):
    """The cost is the weighted late work. The searches count early work instead.

    `worth` is the weighted early work of `order`, and no order has more than `ceiling`.
    """

    def __init__(self, shop: LateShop, budget: Budget) -> None:
        self.shop = shop
        super().__init__(budget, shop.johnson)
        self.offer(shop.by_weight)
        self.lower_ceiling(separate_machines_bound(shop))

    @property
    def worth(self) -> int:
        return self.shop.total - self.cost

    @property
    def ceiling(self) -> int:
        return self.shop.total - self.bound

    def cost_of(self, order: Ints) -> int:
        return self.shop.total - early_work(self.shop, order)

    def in_units(self, cost: int) -> Fraction:
        return self.shop.late_work(self.shop.total - cost)

    def lower_ceiling(self, ceiling: int) -> None:
        """Record that no order beats both the incumbent and `ceiling`."""
        self.bound_the_better(self.shop.total - int(ceiling))
