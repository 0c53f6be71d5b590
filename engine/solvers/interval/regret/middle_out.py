"""List the splits that the crossing bound leaves, and search outwards from each.

Every order within a target passes through one of them. The losses are highest around the split,
so a split that cannot be completed fails within a few steps.
"""

import numpy as np

from engine.search.subsets import FOUND, IMPOSSIBLE, UNDECIDED
from engine.search.visited import Words, empty_set
from engine.solvers.interval.regret.both_ends import BothEnds
from engine.solvers.interval.regret.crossing import Crossing
from engine.solvers.interval.regret.splits import fronts_within

_MOST_BYTES = 32 << 20
_BATCH = 2_000
# Listing one box takes about as long as trying this many splits.
_SPLITS_A_BOX = 10


class MiddleOut:
    def __init__(self, subsets: BothEnds, crossing: Crossing) -> None:
        self.best, self.subsets, self.crossing = subsets.best, subsets, crossing
        jobs = self.best.ranges.jobs
        self.all_jobs = ~empty_set(jobs)
        self.all_jobs[-1] >>= np.uint64(-jobs % 64)

    def improve(self, splits: int) -> None:
        """Halve the gap between bound and incumbent while a target needs at most `splits`."""
        best, splits = self.best, min(splits, _MOST_BYTES // self.all_jobs.nbytes)
        share = 2
        while not best.finished and best.bound < self.crossing.uncrossed and share <= 32:
            stride = (min(best.cost, self.crossing.uncrossed) - best.bound) // share
            if self.decide(best.bound + stride, splits) == UNDECIDED:
                if stride == 0:
                    return
                share *= 4

    def decide(self, target: int, splits: int) -> int:
        """Look for an order within the target. The incumbent gets the order, or the bound."""
        fronts, complete = self._fronts(target, splits)
        for start in range(0, len(fronts), _BATCH):
            outcome = self._complete_one(fronts[start : start + _BATCH], target)
            if outcome == FOUND or self.best.budget.expired:
                return FOUND if outcome == FOUND else UNDECIDED
            complete &= outcome == IMPOSSIBLE
        if not complete or target >= self.crossing.uncrossed:
            return UNDECIDED
        self.best.raise_bound(target + 1)
        return IMPOSSIBLE

    def _fronts(self, target: int, room: int) -> tuple[Words, bool]:
        crossing, budget = self.crossing, self.best.budget
        boxes, complete = [crossing.whole], True
        found = [np.empty((0, len(self.all_jobs)), np.uint64)]
        while boxes and complete and room > 0 and not budget.expired:
            box = boxes.pop()
            if crossing.bound_of(box) > target:
                continue
            if box.size:
                boxes += box.halves()
            else:
                fronts, complete = fronts_within(crossing.costs(box), target, room, budget.flag)
                found.append(fronts.copy())
                room -= len(fronts) + _SPLITS_A_BOX
        return _distinct(np.concatenate(found)), complete and not boxes

    def _complete_one(self, fronts: Words, target: int) -> int:
        best, flag = self.best, self.best.budget.flag
        onwards, backwards = self.subsets.front.go_on, self.subsets.back.go_on
        ahead = onwards(fronts, best.order, target, flag)[0]
        fronts, ahead = fronts[ahead != IMPOSSIBLE], ahead[ahead != IMPOSSIBLE]
        behind = backwards(fronts ^ self.all_jobs, best.order[::-1], target, flag)[0]
        for front in fronts[(ahead == FOUND) & (behind == FOUND)][:1, None]:
            tail = onwards(front, best.order, target, flag)[1]
            head = backwards(front ^ self.all_jobs, best.order[::-1], target, flag)[1]
            order = np.concatenate((head[::-1], tail))
            # Stop may have cut either search short.
            if len(order) == best.ranges.jobs and best.offer(order):
                return FOUND
        return IMPOSSIBLE if (behind == IMPOSSIBLE).all() else UNDECIDED


def _distinct(sets: Words) -> Words:
    """Neighbouring thresholds allow many of the same splits."""
    mixers = np.random.PCG64(0).random_raw(sets.shape[1]) | np.uint64(1)
    sets = sets[np.argsort(sets @ mixers)]
    return np.concatenate((sets[:1], sets[1:][(sets[1:] != sets[:-1]).any(axis=1)]))
