"""Lagrangian branch and bound, which lowers a target until a schedule meets it.

The shape of an optimum is from Błażewicz, Pesch, Sterna and Werner; the search is ours.
"""

import numpy as np

from engine.search.budget import Budget
from engine.search.method import Solution
from engine.solvers.late_work.enumeration import enumeration
from engine.solvers.late_work.exact.root import Root, solve_root
from engine.solvers.late_work.exact.rounding import LEADER, WORTH, round_shares
from engine.solvers.late_work.exact.search import Search, explore, new_search
from engine.solvers.late_work.incumbent import Incumbent
from engine.solvers.late_work.shop import LateShop, order_of

# Up to here enumeration is instant, and a sample need not wait for the search to compile.
FEW_JOBS = 12
_FIRST_NODES = 200
_GROWTH = 4
_FIRST_STEP_SHARE = 64
_MARGINS = (0.0, 0.5, 1.0)


def exact(shop: LateShop, budget: Budget) -> Solution:
    if len(shop.first) <= FEW_JOBS:
        return enumeration(shop, budget)
    best = Incumbent(shop, budget)
    if best.worth < best.ceiling:
        branch_and_bound(best)
    return best.solution()


def branch_and_bound(best: Incumbent) -> None:
    search = new_search(best.shop)
    # All shares are still 0. This covers the schedules with no early job, which the bounds omit.
    _round(search, best)
    root = solve_root(search)
    if root is None:
        best.lower_ceiling(0)
        return
    for margin in _MARGINS:
        _round(search, best, margin * float(best.shop.second.max()))
    _Descent(search, root, best).run()


class _Descent:
    """A high target fixes most jobs at once, and each one that is missed improves the bound.

    No schedule that beats the incumbent is worth more than its first late job's ceiling.
    """

    def __init__(self, search: Search, root: Root, best: Incumbent) -> None:
        self.search, self.root, self.best = search, root, best
        self.ceilings = root.bounds // root.multipliers.scale

    def run(self) -> None:
        best = self.best
        best.lower_ceiling(self.ceilings.max())
        step = (best.ceiling - best.worth) // _FIRST_STEP_SHARE
        while not best.finished:
            target, nodes = best.ceiling - step, _FIRST_NODES
            while not best.finished and best.ceiling >= target:
                self._give_each_a_turn(target, nodes)
                nodes *= _GROWTH
            step = step * _GROWTH + 1

    def _give_each_a_turn(self, target: int, nodes: int) -> None:
        """A first late job that needs more nodes settles for a nearer target, for now."""
        for place in np.flatnonzero(self.ceilings >= target).tolist():
            if self.best.finished:
                break
            if not self._exhaust(place, target, nodes):
                halfway = (max(target, self.best.worth + 1) + int(self.ceilings[place]) + 1) // 2
                if halfway > max(target, self.best.worth + 1):
                    self._exhaust(place, halfway, nodes)
        self.best.lower_ceiling(self.ceilings.max())

    def _exhaust(self, place: int, target: int, nodes: int) -> bool:
        """Find this first late job's best schedule worth `target` or more, if the nodes suffice."""
        search, best = self.search, self.best
        target = max(target, best.worth + 1)
        if self.ceilings[place] < target:
            return True
        first_late = self.root.open_branch(search.branch.fates, place, target)
        exhausted = explore(search, first_late, target, nodes, best.budget.flag)
        _take_found(search, best)
        if exhausted:
            self.ceilings[place] = target - 1
        return exhausted


def _round(search: Search, best: Incumbent, margin: float = 0.0) -> None:
    round_shares(search.shop, search.branch.fates, search.relaxation.shares, margin, search.found)
    _take_found(search, best)


def _take_found(search: Search, best: Incumbent) -> None:
    found = search.found
    if found.record[WORTH] > best.worth:
        best.offer(order_of(search.shop, found.early, found.record[LEADER]))
    found.record[WORTH] = best.worth
