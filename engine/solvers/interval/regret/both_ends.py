"""The subset search, run from the front and from the back in turn."""

import numpy as np

from engine.search.subsets import FOUND, IMPOSSIBLE
from engine.solvers.interval.regret.incumbent import Incumbent
from engine.solvers.interval.regret.subset_search import SubsetSearch


class BothEnds:
    """What makes a target impossible often lies at one end, and is found at once from there."""

    def __init__(self, best: Incumbent) -> None:
        self.best = best
        self.front = SubsetSearch(best.ranges)
        self.back = SubsetSearch(best.ranges.mirrored())

    def improve(self, steps: int) -> None:
        """Beat the incumbent again and again, until that is impossible or takes over `steps`.

        The stride doubles with each success, so fine-grained times take few rounds.
        """
        best, stride = self.best, 1
        while not best.finished:
            if self.decide(max(best.bound, best.cost - stride), steps) == FOUND:
                stride *= 2
            elif stride == 1:
                return
            else:
                stride = 1

    def decide(self, target: int, steps: int) -> int:
        """Look for an order within the target. The incumbent gets the order, or the bound."""
        best, flag = self.best, self.best.budget.flag
        for near, far, way in ((self.front, self.back, 1), (self.back, self.front, -1)):
            ending = far.free_start(target, flag)[::-1]
            hint = best.order[::way]
            outcome, path = near.find(hint[~np.isin(hint, ending)], target, steps, flag)
            if outcome == FOUND:
                best.offer(np.concatenate((path, ending))[::way])
                break
            if outcome == IMPOSSIBLE:
                best.raise_bound(target + 1)
                break
        return outcome
