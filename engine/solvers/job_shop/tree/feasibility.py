"""Whether any plan keeps the pins, for when placing operations greedily has failed."""

from dataclasses import replace
from typing import NamedTuple

from engine.model.shop import Shop
from engine.schedule.plan import Plan
from engine.search.budget import Budget
from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.graph import FAR, plan_from
from engine.solvers.job_shop.tree.search import BranchAndBound
from engine.solvers.job_shop.tree.state import MOST_PAIRS, pair_count

_SECONDS = 2.0


class Finding(NamedTuple):
    """Without a plan, `certain` says whether none exists, or the search gave up."""

    plan: Plan | None
    certain: bool


def any_plan(shop: Shop) -> Finding:
    best = Best(replace(shop, objective="makespan"), Budget(_SECONDS))
    if pair_count(best.graph) > MOST_PAIRS:
        return Finding(None, False)
    with best.budget.running():
        for _ in BranchAndBound(best).slices():
            if best.cost < FAR:
                return Finding(plan_from(best.graph, best.plan), True)
    return Finding(None, best.proven)
