"""Split the jobs into a front and a back so that the larger of two sums is smallest.

`costs[job, part]` is what a job adds to each sum in that part. Exactly one job is LAST of the
front, which raises the first sum only, and one is FIRST of the back, which raises the second.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import kernel
from engine.search.budget import interrupted

FRONT, LAST, FIRST, BACK = 0, 1, 2, 3
_MOST_STATES = 2_000_000
# Far more than a sum of 100,000 floats can be off by, as a share of the sum of their sizes.
_ROUNDING = 1e-10
# A state holds both sums, then four times its parent's row plus the part that its job took.
_LINK = 2


class Split(NamedTuple):
    """`parts` is None if no split keeps within the limit, or if the search was not `complete`."""

    complete: bool
    value: int = 0
    parts: Ints | None = None


class Outlook(NamedTuple):
    """The least that the jobs from each one on add to each sum, and to their weighted mean.

    The mean depends on which of LAST and FIRST are taken: those two are its column's bits.
    """

    sums: Ints
    mean: Floats
    weight: float


@kernel
def _relaxed(costs: Ints, weight: float) -> tuple[float, float]:
    """A bound on the weighted mean of the two sums, and its slope in the weight."""
    total = slope = last_slope = first_slope = 0.0
    last = first = np.inf
    for job in range(len(costs)):
        base, base_slope = np.inf, 0.0
        for part in (FRONT, BACK, LAST, FIRST):
            rise = float(costs[job, part, 0] - costs[job, part, 1])
            mean = costs[job, part, 1] + weight * rise
            if part == LAST:
                if mean - base < last:
                    last, last_slope = mean - base, rise - base_slope
            elif part == FIRST:
                if mean - base < first:
                    first, first_slope = mean - base, rise - base_slope
            elif mean < base:
                base, base_slope = mean, rise
        total += base
        slope += base_slope
    return total + last + first, slope + last_slope + first_slope


@kernel
def _best_weight(costs: Ints) -> tuple[float, float]:
    low, high, bound, weight = 0.0, 1.0, -np.inf, 0.5
    for _ in range(30):
        halfway = (low + high) / 2
        mean, slope = _relaxed(costs, halfway)
        if mean > bound:
            bound, weight = mean, halfway
        low, high = (halfway, high) if slope > 0 else (low, halfway)
    return bound, weight


def _margin(costs: Ints) -> float:
    return _ROUNDING * float(np.abs(costs).sum(dtype=np.float64))


def split_bound(costs: Ints) -> int:
    """The larger sum is never below a weighted mean of the two."""
    return int(np.ceil(_best_weight(costs)[0] - _margin(costs)))


def best_split(costs: Ints, limit: int, flag: Ints) -> Split:
    """Dynamic programming over pairs of sums."""
    jobs, outlook = prepared(costs)
    states = np.zeros((_MOST_STATES, 3), np.int64)
    spans = np.zeros((len(jobs) + 1, 4, 2), np.int64)
    if not _fill(costs[jobs], outlook, limit, states, spans, flag):
        return Split(False)
    start, end = spans[-1, LAST | FIRST]
    if start == end:
        return Split(True)
    row = start + states[start:end, :_LINK].max(axis=1).argmin()
    value, parts = int(states[row, :_LINK].max()), np.empty_like(jobs)
    for job in jobs[::-1]:
        row, parts[job] = divmod(int(states[row, _LINK]), 4)
    return Split(True, value, parts)


def prepared(costs: Ints) -> tuple[Ints, Outlook]:
    """The order in which to decide the jobs, the nearly certain first, and its outlook."""
    weight = _best_weight(costs)[1]
    means = costs @ np.array([weight, 1 - weight])
    jobs = np.argsort(-np.abs(means[:, FRONT] - means[:, BACK]), kind="stable")
    costs, means = costs[jobs], means[jobs]
    base = np.minimum(means[:, FRONT], means[:, BACK])
    rest = np.append(np.cumsum(base[::-1])[::-1], 0) - _margin(costs)
    last, first = (
        np.append(np.minimum.accumulate((means[:, part] - base)[::-1])[::-1], np.inf)
        for part in (LAST, FIRST)
    )
    sums = np.zeros((len(costs) + 1, 2), np.int64)
    sums[:-1] = np.cumsum(costs.min(axis=1)[::-1], axis=0)[::-1]
    mean = np.stack((rest + last + first, rest + first, rest + last, rest), axis=1)
    return jobs, Outlook(sums, mean, weight)


@kernel
def _fill(costs: Ints, rest: Outlook, limit: int, states: Ints, spans: Ints, flag: Ints) -> bool:
    """`spans[k, taken]` are the rows of the states after k jobs, by rising first sum."""
    used = spans[0, 0, 1] = 1
    heads = np.empty((4, 2), np.int64)
    for job in range(len(costs)):
        for taken in range(4):
            for part in range(4):
                mark = 0 if part == BACK else part
                heads[part, 0] = spans[job, taken ^ mark, 0]
                heads[part, 1] = spans[job, taken ^ mark, 1] if taken & mark == mark else 0
            spans[job + 1, taken, 0], lowest = used, 2**63 - 1
            while True:
                part, one, two = _next_state(costs[job], states, heads)
                if part < 0:
                    break
                heads[part, 0] += 1
                mean = rest.weight * one + (1 - rest.weight) * two + rest.mean[job + 1, taken]
                larger = max(one + rest.sums[job + 1, 0], two + rest.sums[job + 1, 1])
                if two < lowest and mean <= limit and larger <= limit:
                    if used == len(states) or interrupted(flag):
                        return False
                    states[used, 0], states[used, 1] = one, two
                    states[used, _LINK] = 4 * (heads[part, 0] - 1) + part
                    used, lowest = used + 1, two
            spans[job + 1, taken, 1] = used
    return True


@kernel
def _next_state(costs: Ints, states: Ints, heads: Ints) -> tuple[int, int, int]:
    """One step of merging the four sorted lists: the part, or -1 at the end, and both sums."""
    chosen, one, two = -1, 0, 0
    for part in range(4):
        row = heads[part, 0]
        if row < heads[part, 1]:
            left, right = states[row, 0] + costs[part, 0], states[row, 1] + costs[part, 1]
            if chosen < 0 or left < one or (left == one and right < two):
                chosen, one, two = part, left, right
    return chosen, one, two
