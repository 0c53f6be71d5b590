"""A branch of the search: which jobs are decided, and what that leaves of the three limits."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import int64, kernel
from engine.solvers.late_work.backlog import Backlog, empty_backlog, enqueue
from engine.solvers.late_work.shop import NO_JOB, LateShop

OPEN, EARLY, NOT_EARLY, FIRST_LATE = range(4)


class Branch(NamedTuple):
    """`fates` holds each job's decision. `trail` lists decided jobs, so they can be reopened.

    Jobs that were open when the search began form the `core`; nodes look at no others. Of the
    others, those that are not early form the `backlog`. `twins` gives each job the next heavier
    and the next lighter one with the same times, or NO_JOB.
    """

    fates: Ints
    trail: Ints
    core: Ints
    backlog: Backlog
    twins: Ints


class Settled(NamedTuple):
    """The sizes of the core and the backlog, and the sums over early jobs outside the core."""

    core: int
    backlog: int
    load1: int
    load2: int
    worth: int


def new_branch(shop: LateShop) -> Branch:
    """Every job is open, except those that can gain nothing on machine 2."""
    count = len(shop.first)
    alike = np.lexsort((-shop.weight, shop.second, shop.first))
    heavier, lighter = alike[:-1], alike[1:]
    same = (shop.first[heavier] == shop.first[lighter]) & (
        shop.second[heavier] == shop.second[lighter]
    )
    twins = np.full((2, count), NO_JOB, dtype=np.int64)
    twins[0, lighter[same]], twins[1, heavier[same]] = heavier[same], lighter[same]
    fates = np.where(shop.second * shop.weight > 0, OPEN, NOT_EARLY)
    return Branch(fates, np.empty_like(fates), np.empty_like(fates), empty_backlog(count), twins)


@kernel
def settle(shop: LateShop, branch: Branch) -> Settled:
    """Make the open jobs the core."""
    core = waiting = load1 = load2 = worth = int64(0)
    branch.backlog.weights[0] = 0
    for job in shop.by_weight:
        first, second, weight = shop.first[job], shop.second[job], shop.weight[job]
        if branch.fates[job] == OPEN:
            branch.core[core] = job
            core += 1
        elif branch.fates[job] == NOT_EARLY:
            enqueue(branch.backlog, waiting, first, weight)
            waiting += 1
        elif branch.fates[job] == EARLY:
            load1, load2, worth = load1 + first, load2 + second, worth + weight * (first + second)
    return Settled(core, waiting, load1, load2, worth)


@kernel
def decide(branch: Branch, decided: int, job: int, fate: int) -> int:
    """Extend the trail and return its length. Of twins, the heavier ones are early first."""
    while job != NO_JOB:
        if branch.fates[job] == OPEN:
            branch.fates[job], branch.trail[decided] = fate, job
            decided += 1
        job = branch.twins[0 if fate == EARLY else 1, job]
    return decided
