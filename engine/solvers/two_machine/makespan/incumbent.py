"""The best order and the best bound so far, where no work is lost."""

from fractions import Fraction

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.moves import Cooling
from engine.solvers.two_machine.incumbent import Incumbent
from engine.solvers.two_machine.makespan.anneal_idle import Aim, anneal_idle
from engine.solvers.two_machine.makespan.bounds import idle_bound
from engine.solvers.two_machine.makespan.timing import loses_no_work
from engine.solvers.two_machine.makespan.zones import idle_of, make_zones, makespan_at
from engine.solvers.two_machine.shop import FlowShop


class ResumableIncumbent(Incumbent):
    """For the shop as if no work were lost. The cost is the idle; see `zones`."""

    def __init__(self, shop: FlowShop, budget: Budget) -> None:
        self.zones = make_zones(shop)
        self._values: dict[int, Fraction] = {}
        super().__init__(shop, budget, sums=False)
        self.raise_bound(idle_bound(shop, self.zones, self.cost))

    def cost_of(self, order: Ints) -> int:
        return idle_of(self.shop, self.zones, order)

    def makespan_of(self, cost: int) -> int:
        return makespan_at(self.shop, self.zones, cost)

    def in_units(self, cost: int) -> Fraction:
        if cost not in self._values:
            self._values[cost] = self.shop.in_units(self.makespan_of(cost))
        return self._values[cost]

    def anneal(self, cooling: Cooling, start: Ints | None = None) -> bool:
        return self.repair(self.order if start is None else start, self.cost - 1, cooling)

    def repair(self, order: Ints, target: int, cooling: Cooling) -> bool:
        """One run that tries to bring `order` within the target, and then further."""
        times, aim = (self.shop.first, self.shop.second), Aim(target, self.bound)
        return self.offer(anneal_idle(*times, self.zones, order, aim, cooling, self.budget.flag))

    def _report_value(self) -> None:
        # Where work is lost, this is no schedule's makespan.
        if loses_no_work(self.shop):
            super()._report_value()
