"""Every split of the jobs that keeps both sums of a knapsack problem within a limit."""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import kernel
from engine.search.budget import interrupted
from engine.search.visited import Words, empty_set, flip
from engine.solvers.interval.regret.knapsack import BACK, FIRST, FRONT, LAST, Outlook, prepared

_STEPS_A_SPLIT = 300
_NONE_YET = 2**62


def fronts_within(costs: Ints, limit: int, most: int, flag: Ints) -> tuple[Words, bool]:
    """Up to `most` fronts, one set of jobs to a row, and whether those are all."""
    jobs, outlook = prepared(costs)
    fronts = np.zeros((most + 1, len(empty_set(len(jobs)))), np.uint64)
    count, complete = _list(costs[jobs], jobs, outlook, limit, fronts, flag)
    return fronts[:count], complete


@kernel
def _list(
    costs: Ints, jobs: Ints, rest: Outlook, limit: int, fronts: Words, flag: Ints
) -> tuple[int, bool]:
    """Depth first. The last row of `fronts` is the front so far."""
    count, front, weight = len(jobs), fronts[-1], rest.weight
    # By depth: both sums, the least that a LAST and a FIRST would add, and the parts tried.
    stack = np.zeros((count + 1, 5), np.int64)
    stack[0, 2] = stack[0, 3] = _NONE_YET
    depth = found = 0
    for _ in range(_STEPS_A_SPLIT * len(fronts) + 3 * count):
        if depth < 0 or found == len(fronts) - 1 or interrupted(flag):
            break
        one, two, last, first = stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3]
        tried = stack[depth, 4]
        stack[depth, 4] += 1
        if tried == 0:
            means = rest.mean[depth]
            mean = weight * one + (1 - weight) * two - means[LAST | FIRST]
            mean += min(means[FIRST], means[LAST | FIRST] + weight * last)
            mean += min(means[LAST], means[LAST | FIRST] + (1 - weight) * first)
            if mean > limit or max(one + rest.sums[depth, 0], two + rest.sums[depth, 1]) > limit:
                tried = 2
            elif depth == count:
                if max(one + last, two + first) <= limit:
                    for word in range(len(front)):
                        fronts[found, word] = front[word]
                    found += 1
                tried = 2
        if tried == 2:
            depth -= 1
            continue
        flip(front, jobs[depth])
        part = FRONT if tried == 0 else BACK
        if part == FRONT:
            last = min(last, costs[depth, LAST, 0] - costs[depth, FRONT, 0])
        else:
            first = min(first, costs[depth, FIRST, 1] - costs[depth, BACK, 1])
        one, two = one + costs[depth, part, 0], two + costs[depth, part, 1]
        depth += 1
        stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3] = one, two, last, first
        stack[depth, 4] = 0
    return found, depth < 0
