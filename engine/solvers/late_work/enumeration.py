"""The paper's enumerative method (section 3): every early set, with every first late job."""

import numpy as np

from engine.base.arrays import Flags, Ints
from engine.base.jit import kernel
from engine.search.budget import Budget, interrupted
from engine.search.method import Solution
from engine.solvers.late_work.backlog import Backlog, empty_backlog, enqueue, worth_without
from engine.solvers.late_work.incumbent import Incumbent
from engine.solvers.late_work.shop import NO_JOB, LateShop, order_of

_JOBS_VISITED_A_SLICE = 5_000_000


@kernel
def best_first_late(
    shop: LateShop, early: Flags, end1: int, end2: int, backlog: Backlog
) -> tuple[int, int]:
    """The most early work that can follow an early set with these ends, and the job to lead it."""
    length = 0
    for job in shop.by_weight:
        if not early[job]:
            enqueue(backlog, length, shop.first[job], shop.weight[job])
            length += 1
    best, best_job, place = 0, NO_JOB, 0
    for job in shop.by_weight:
        if not early[job]:
            done1 = min(end1 + shop.first[job], shop.due)
            on_second = min(shop.second[job], shop.due - max(done1, end2))
            worth = shop.weight[job] * (done1 - end1 + on_second)
            worth += worth_without(backlog, length, place, shop.due - done1)
            if worth > best:
                best, best_job = worth, job
            place += 1
    return best, best_job


@kernel
def _visit_sets(
    shop: LateShop, path: Ints, early: Flags, best: Flags, backlog: Backlog, tally: Ints, flag: Ints
) -> bool:
    """Go on with a depth-first walk over the early sets; say whether it has ended.

    A row of `path` holds the next place in Johnson's order to try, the ends on both machines and
    the early work. `tally` holds the depth, the best early work, and its first late job.
    """
    count, depth = len(early), tally[0]
    for _ in range(_JOBS_VISITED_A_SLICE // count + 1):
        worth, first_late = best_first_late(shop, early, path[depth, 1], path[depth, 2], backlog)
        if path[depth, 3] + worth > tally[1]:
            tally[1], tally[2] = path[depth, 3] + worth, first_late
            for job in range(count):
                best[job] = early[job]
        while True:
            place = path[depth, 0]
            if place == count:
                if depth == 0:
                    return True
                depth -= 1
                early[shop.johnson[path[depth, 0] - 1]] = False
                continue
            job = shop.johnson[place]
            path[depth, 0] += 1
            end1 = path[depth, 1] + shop.first[job]
            end2 = max(end1, path[depth, 2]) + shop.second[job]
            if end2 <= shop.due:
                worth = path[depth, 3] + shop.weight[job] * (shop.first[job] + shop.second[job])
                depth += 1
                path[depth, 0], path[depth, 1], path[depth, 2] = place + 1, end1, end2
                path[depth, 3], early[job] = worth, True
                break
        if interrupted(flag):
            break
    tally[0] = depth
    return False


def enumerate_sets(best: Incumbent) -> None:
    shop, count = best.shop, len(best.order)
    path, backlog = np.zeros((count + 1, 4), dtype=np.int64), empty_backlog(count)
    early, best_early = np.zeros(count, dtype=np.bool_), np.zeros(count, dtype=np.bool_)
    tally = np.array([0, -1, NO_JOB], dtype=np.int64)
    while True:
        ended = _visit_sets(shop, path, early, best_early, backlog, tally, best.budget.flag)
        best.offer(order_of(shop, best_early, tally[2]))
        if ended:
            best.lower_ceiling(tally[1])
        if ended or best.budget.expired:
            return


def enumeration(shop: LateShop, budget: Budget) -> Solution:
    best = Incumbent(shop, budget)
    if best.worth < shop.total:
        enumerate_sets(best)
    return best.solution()
