"""The crossing bound, which settles instances with many jobs and wide ranges.

Johnson's makespan is reached at a job of its first group or of its second. So a position's loss is
the smaller of a front loss and a back loss, and each of those is the least, over a threshold time,
of a plain sum over the jobs. Take an order within a target, and its first position whose front loss
exceeds the target. The back loss there is within the target, and so is the front loss just before.
For fixed thresholds, the best such split of the jobs is a knapsack problem.
"""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.interval.johnson_tree import AFTER, BEFORE, PIVOT, role_times
from engine.solvers.interval.ranges import Ranges
from engine.solvers.interval.regret.incumbent import Incumbent
from engine.solvers.interval.regret.knapsack import LAST, best_split, split_bound
from engine.solvers.two_machine.shop import johnson_order

Span = tuple[int, int]


class Side:
    """The front loss. On mirrored ranges it is the back loss."""

    def __init__(self, ranges: Ranges) -> None:
        self.ranges = ranges
        self.first, second = role_times(ranges)
        self.gains = np.maximum(second - self.first, 0)
        self.plain = np.stack((ranges.max1 - ranges.min2, ranges.max1, 0 * ranges.max1), axis=1)
        early = self.first[self.first <= second]
        self.thresholds = np.unique(early) if len(early) else np.zeros(1, np.int64)

    def terms(self, span: Span) -> Ints:
        """By job and role. Their sum is at most the loss at every threshold of the span."""
        low, high = self.thresholds[list(span)]
        terms: Ints = self.plain + self.gains * (self.first < low)
        terms[0] -= high
        return terms

    def uncrossed_bound(self) -> int:
        """A bound on this loss at the last position, for orders that never cross."""
        rising = np.argsort(self.first[:, BEFORE])
        gained = np.append(0, np.cumsum(self.gains[rising, BEFORE]))
        below = np.searchsorted(self.first[rising, BEFORE], self.thresholds)
        least = (gained[below] - self.thresholds).min()
        return int(self.plain[:, BEFORE].sum() + self.ranges.min2.min() + least)

    def arranged(self, jobs: Ints, span: Span) -> Ints:
        """The order of these jobs whose largest loss at this threshold is smallest."""
        terms = self.terms(span)[jobs]
        heads, tails = (terms[:, PIVOT] - terms[:, role] for role in (AFTER, BEFORE))
        return jobs[johnson_order(heads, tails)]


class Box(NamedTuple):
    """A span of thresholds for each side."""

    front: Span
    back: Span

    @property
    def size(self) -> int:
        return self.front[1] - self.front[0] + self.back[1] - self.back[0]

    def halves(self) -> list["Box"]:
        split_front = 2 * (self.front[1] - self.front[0]) >= self.size
        low, high = self.front if split_front else self.back
        spans = (low, (low + high) // 2), ((low + high) // 2 + 1, high)
        return [Box(span, self.back) if split_front else Box(self.front, span) for span in spans]


class _Open(NamedTuple):
    """`stride` is how far above its bound to look next."""

    bound: int
    size: int
    box: Box
    stride: int


class Crossing:
    """Branch and bound over the thresholds, lowest bound first."""

    def __init__(self, best: Incumbent) -> None:
        self.best = best
        self.front, self.back = Side(best.ranges), Side(best.ranges.mirrored())
        self.uncrossed = min(self.front.uncrossed_bound(), self.back.uncrossed_bound())
        self.ceiling = self.uncrossed
        self.first_stride = int(self.front.first.mean()) >> 10
        self.whole = Box(*((0, len(side.thresholds) - 1) for side in (self.front, self.back)))
        self.open = [_Open(0, self.whole.size, self.whole, self.first_stride)]
        self._bounds: dict[Box, int] = {}
        self.orders: list[Ints] = []

    def costs(self, box: Box) -> Ints:
        """The knapsack problem of these thresholds."""
        ahead = self.front.terms(box.front)[:, [BEFORE, PIVOT, AFTER, AFTER]]
        behind = self.back.terms(box.back)[:, [AFTER, AFTER, PIVOT, BEFORE]]
        return np.ascontiguousarray(np.stack((ahead, behind), axis=2))

    def bound_of(self, box: Box) -> int:
        if box not in self._bounds:
            self._bounds[box] = split_bound(self.costs(box))
        return self._bounds[box]

    def advance(self, steps: int) -> None:
        """Raise the incumbent's bound. Each best split so far adds an order to `orders`."""
        best = self.best
        for _ in range(steps):
            self.ceiling = min(self.ceiling, best.cost)
            if best.finished or self.ceiling <= best.bound:
                return
            entry = heappop(self.open)
            if entry.size:
                for half in entry.box.halves():
                    bound = max(self.bound_of(half), best.bound)
                    heappush(self.open, _Open(bound, half.size, half, self.first_stride))
            else:
                self._solve(entry)
            best.raise_bound(min([self.ceiling, *(entry.bound for entry in self.open[:1])]))

    def _solve(self, entry: _Open) -> None:
        limit = min(entry.bound + entry.stride, self.ceiling - 1)
        split = best_split(self.costs(entry.box), limit, self.best.budget.flag)
        if not split.complete:
            self.ceiling = min(self.ceiling, entry.bound)
        elif split.parts is None:
            heappush(self.open, entry._replace(bound=limit + 1, stride=3 * entry.stride + 1))
        else:
            self.ceiling = split.value
            front = self.front.arranged(np.flatnonzero(split.parts <= LAST), entry.box.front)
            back = self.back.arranged(np.flatnonzero(split.parts > LAST), entry.box.back)
            self.orders.append(np.concatenate((front, back[::-1])))
            self.best.offer(self.orders[-1])
