"""The list algorithm, for any rule that ranks the jobs."""

from collections.abc import Callable

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import int64, kernel
from engine.search.budget import Budget
from engine.search.method import Solution, plan_of
from engine.solvers.late_work.backlog import Backlog, backlog_of, worth_without
from engine.solvers.late_work.list_scheduling.johnson_tree import (
    LOAD1,
    MAKESPAN,
    JohnsonTree,
    early_work_of_set,
    empty_tree,
    set_job,
)
from engine.solvers.late_work.shop import LateShop

Ranking = Callable[[LateShop, Budget], Ints]
"""Gives the jobs in the order in which a rule selects them: all, unless time ran out."""

CUT_SHORT = "The rule was cut short: the jobs that it had not yet ranked follow as listed."


@kernel
def _best_set(
    shop: LateShop, ranking: Ints, tree: JohnsonTree, backlog: Backlog
) -> tuple[int, int, int]:
    """The best set that overruns the due date: the first so many jobs, one more, and its worth."""
    count = len(ranking)
    best = (count - 1, count - 1, -1)
    for taken in range(count):
        # The extra step: at the first overrun, every later job is tried in this job's stead.
        fitted = tree.nodes[1, MAKESPAN] <= shop.due
        for extra in range(taken, count):
            set_job(shop, tree, ranking[extra], int64(1))
            overruns = tree.nodes[1, MAKESPAN] > shop.due
            if overruns:
                moment = backlog.starts[taken] + max(0, shop.due - tree.nodes[1, LOAD1])
                waiting = worth_without(backlog, count, extra, moment) - backlog.worths[taken]
                worth = early_work_of_set(tree, shop.due) + waiting
                if worth > best[2]:
                    best = (taken, extra, worth)
            if extra == taken and not (fitted and overruns):
                break
            set_job(shop, tree, ranking[extra], int64(0))
        else:
            set_job(shop, tree, ranking[taken], int64(1))
    return best


def list_scheduling(rank: Ranking) -> Callable[[LateShop, Budget], Solution]:
    """A method's `run`. Jobs outside the best set follow it in the rule's order."""

    def run(shop: LateShop, budget: Budget) -> Solution:
        ranking = rank(shop, budget)
        chosen = np.zeros(len(shop.first), dtype=np.bool_)
        unranked = np.flatnonzero(np.bincount(ranking, minlength=len(chosen)) == 0)
        ranking = np.concatenate((ranking, unranked))
        taken, extra, worth = _best_set(shop, ranking, empty_tree(shop), backlog_of(shop, ranking))
        chosen[ranking[:taken]] = chosen[ranking[extra]] = True
        order = np.concatenate((shop.johnson[chosen[shop.johnson]], ranking[~chosen[ranking]]))
        value = shop.late_work(shop.total if worth < 0 else worth)
        return Solution(plan_of(order), value, notes=[CUT_SHORT] if len(unranked) else [])

    return run
