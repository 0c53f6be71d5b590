"""The relaxation of the whole problem, and the bound that its multipliers give each first late job.

A schedule is a mix of two without a first late job: in one that job is early, and in the other it
only waits. So the relaxation needs no first late job.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.late_work.exact.branch import EARLY, FIRST_LATE, NOT_EARLY, OPEN, settle
from engine.solvers.late_work.exact.idle import least_idle
from engine.solvers.late_work.exact.lagrangian import ANY_JOB, Multipliers, make_node
from engine.solvers.late_work.exact.relaxation import relax
from engine.solvers.late_work.exact.search import Search
from engine.solvers.late_work.shop import NO_JOB


class Root(NamedTuple):
    """Numbers are scaled as `multipliers` are.

    `leaders` are the possible first late jobs, and NO_JOB, by falling `bounds`. Each job prefers
    the fate in `preferred`, and the other costs it `regrets`.
    """

    multipliers: Multipliers
    leaders: Ints
    bounds: Ints
    preferred: Ints
    regrets: Ints

    def open_branch(self, fates: Ints, place: int, target: int) -> int:
        """Set the fates that a leader's schedules worth `target` must have, and return it."""
        slack = self.bounds[place] - target * self.multipliers.scale
        np.multiply(self.preferred, self.regrets > slack, out=fates)
        if self.leaders[place] != NO_JOB:
            fates[self.leaders[place]] = FIRST_LATE
        return int(self.leaders[place])


def solve_root(search: Search) -> Root | None:
    """Covers schedules with an early job, and leaves the shares in `search`. None if none exist."""
    shop, branch, work = search.shop, search.branch, search.relaxation
    first, second, useful = shop.first, shop.second, branch.fates == OPEN
    fits = useful & (first + second <= shop.due)
    if not fits.any():
        return None
    idle = least_idle(search.start, branch.fates), least_idle(search.finish, branch.fates)
    node = make_node(shop, branch, settle(shop, branch), ANY_JOB, idle, work.table)
    bound, multipliers = relax(node, work, branch.backlog, 0)

    weight = shop.weight * multipliers.scale
    if_waiting = (weight - multipliers.backlog) * first
    if_early = if_waiting - multipliers.first * first + (weight - multipliers.second) * second
    if_not = np.maximum(if_waiting, 0)
    rate = weight - multipliers.second - multipliers.first
    if_leading = if_waiting + np.maximum(rate, rate * (second - 1))
    if_leading -= multipliers.first * np.maximum(first - idle[1], 0)

    heavier = branch.twins[0]
    repeats = (heavier != NO_JOB) & (shop.weight[heavier] == shop.weight)
    jobs = np.flatnonzero(useful & (second > 1) & (first < shop.due) & ~repeats)
    bounds = np.append(bound - (np.maximum(if_early, if_not) - if_leading)[jobs], bound)
    # Among equals, a long second operation is the likeliest to fill machine 2 exactly.
    turn = np.lexsort((-np.append(second[jobs], 0), -(bounds // multipliers.scale)))
    return Root(
        multipliers,
        np.append(jobs, NO_JOB)[turn],
        bounds[turn],
        np.where(fits & (if_early > if_not), EARLY, NOT_EARLY),
        np.where(fits, np.abs(if_early - if_not), np.iinfo(np.int64).max),
    )
