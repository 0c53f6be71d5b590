"""The best order and the best bound so far."""

from fractions import Fraction

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.incumbent import BaseIncumbent
from engine.solvers.interval import rules
from engine.solvers.interval.johnson_tree import losses_along, make_tree
from engine.solvers.interval.ranges import Ranges


class Incumbent(BaseIncumbent):
    """The cost is the maximum regret in grains.

    It starts from the best of the rules, or from `start` if none of them beats that.
    """

    def __init__(self, ranges: Ranges, budget: Budget, start: Ints | None = None) -> None:
        self.ranges = ranges
        self.tree = make_tree(ranges)
        super().__init__(budget, rules.midpoint(ranges) if start is None else start)
        budget.report(bound=Fraction(0))
        for rule in (rules.by_risk, rules.lower, rules.upper):
            if not self.proven:
                self.offer(rule(ranges))

    def cost_of(self, order: Ints) -> int:
        return int(losses_along(self.tree, order).max())

    def in_units(self, cost: int) -> Fraction:
        return self.ranges.in_units(cost)
