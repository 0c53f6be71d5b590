"""The paper's precedences: pairs that Johnson's rule can order alike in every scenario.

Job u precedes job v if
(1) u is surely early and v is surely late, or
(2) u is surely early and its max1 is at most v's min1, or
(3) v is surely late and its max2 is at most u's min2.
With ties these can hold both ways. So each job counts as early or late but never both, and equal
jobs keep the order of the list. That leaves a strict partial order.
"""

from functools import cached_property

import numpy as np

from engine.base.arrays import Flags, Ints
from engine.solvers.interval.ranges import Ranges

_FAR = 2**62


class Precedences:
    """`order` is one order that keeps them all. Two jobs without one are in conflict."""

    def __init__(self, ranges: Ranges) -> None:
        self.ranges = ranges
        self.early, self.late = _groups(ranges)
        longest, shortest = (
            self.early * first - self.late * second
            for first, second in ((ranges.max1, ranges.max2), (ranges.min1, ranges.min2))
        )
        self.order: Ints = np.lexsort((shortest, longest, 1 * self.late - self.early))
        self.rank: Ints = np.argsort(self.order)

    def condition(self, first: Ints, second: Ints) -> Ints:
        """The number of the condition by which `first` precedes `second`, or 0. It broadcasts."""
        ranges, early, late = self.ranges, self.early[first], self.late[second]
        conditions = (
            early & late,
            early & (ranges.max1[first] <= ranges.min1[second]),
            late & (ranges.max2[second] <= ranges.min2[first]),
        )
        numbers: Ints = np.select(conditions, (1, 2, 3)) * (self.rank[first] < self.rank[second])
        return numbers

    def among(self, jobs: Ints) -> Ints:
        """`condition` for each pair of these jobs, with the earlier job as the row."""
        return self.condition(jobs[:, None], jobs[None, :])

    @cached_property
    def starts(self) -> Ints:
        """Where blocks start in `order`. Every job of a block precedes all of the later blocks."""
        ranges, order = self.ranges, self.order
        ahead = _cuts(ranges, order, self.early, self.late)
        behind = _cuts(ranges.mirrored(), order[::-1], self.late, self.early)[::-1]
        return np.append(0, np.flatnonzero(ahead & behind) + 1)

    @cached_property
    def blocks(self) -> list[Ints]:
        return np.split(self.order, self.starts[1:])

    @cached_property
    def conflict_count(self) -> int:
        ranges, jobs = self.ranges, self.ranges.jobs
        ordered = int(self.early.sum()) * int(self.late.sum())
        ordered += _ordered_pairs(ranges, self.early, self.late)
        ordered += _ordered_pairs(ranges.mirrored(), self.late, self.early)
        return jobs * (jobs - 1) // 2 - ordered

    def conflicts(self, limit: int) -> list[tuple[int, int]]:
        """The first `limit` pairs in conflict."""
        pairs: list[tuple[int, int]] = []
        for block in self.blocks:
            for place in range(len(block) - 1):
                later = block[place + 1 :]
                rivals = later[self.condition(block[place], later) == 0]
                pairs += [(int(block[place]), job) for job in rivals[: limit - len(pairs)].tolist()]
                if len(pairs) == limit:
                    return pairs
        return pairs


def _groups(ranges: Ranges) -> tuple[Flags, Flags]:
    """A job whose four times are equal joins the group in which it has fewer conflicts."""
    early, late = ranges.surely_early, ranges.surely_late
    either = early & late
    goes_early = _straddling(ranges) < _straddling(ranges.mirrored())
    return early & (~either | goes_early), late & (~either | ~goes_early)


def _straddling(ranges: Ranges) -> Ints:
    """For each job, how many would conflict with an early job of its min1 and no spread."""
    rivals = ~ranges.surely_late
    passed = rivals & ranges.surely_early
    # Doubled, so that a range without spread ends just after it starts.
    ends = 2 * ranges.max1 + (ranges.min1 == ranges.max1)
    begun = np.searchsorted(np.sort(ranges.min1[rivals]), ranges.min1)
    counts: Ints = begun - np.searchsorted(np.sort(ends[passed]), 2 * ranges.min1, "right")
    return counts


def _cuts(ranges: Ranges, order: Ints, early: Flags, late: Flags) -> Flags:
    """After which positions condition (2) holds for all pairs across that have no late job."""
    longest = np.where(late, 0, np.where(early, ranges.max1, _FAR))[order]
    shortest = np.where(late, _FAR, ranges.min1)[order]
    return np.maximum.accumulate(longest)[:-1] <= np.minimum.accumulate(shortest[::-1])[::-1][1:]


def _ordered_pairs(ranges: Ranges, early: Flags, late: Flags) -> int:
    """How many pairs without a late job condition (2) orders."""
    shortest = np.sort(ranges.min1[~late])
    count = (len(shortest) - np.searchsorted(shortest, ranges.max1[early])).sum()
    equal = np.unique(ranges.min1[early & (ranges.min1 == ranges.max1)], return_counts=True)[1]
    return int(count - (equal * (equal + 1) // 2).sum())
