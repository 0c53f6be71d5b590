"""The two-machine searches as solvers of shops. They take stops and lost work, and no more."""

from collections.abc import Callable

import numpy as np

from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.search.calendars import shop_calendar
from engine.search.method import Solution
from engine.search.solver import Solver
from engine.solvers.two_machine.makespan.exact import exact as exact_makespan
from engine.solvers.two_machine.shop import FlowShop, in_grains
from engine.solvers.two_machine.total_completion.exact import exact as exact_total


def flow_shop_of(shop: Shop) -> FlowShop | None:
    """The shop's arrays, or None if it has anything that the two-machine searches would miss."""
    if not (shop.permutation and len(shop.machines) == 2 and shop.has_only("stops", "lost_work")):
        return None
    one, two = shop_calendar(shop, 0), shop_calendar(shop, 1)
    if one is None or two is None:
        return None
    lost = {
        share for down, shares in (one, two) if down.crossable.any() for share in shares.values()
    }
    if len(lost) > 1:
        return None
    first, second = (
        np.array([job.steps[k].choices[0].time for job in shop.jobs], np.int64) for k in (0, 1)
    )
    return in_grains(first, second, one[0], two[0], min(lost, default=0))


def _gated(objective: str, search: Callable[[FlowShop, Budget], Solution]) -> Solver:
    def supports(shop: Shop) -> bool:
        return shop.objective == objective and flow_shop_of(shop) is not None

    def solve(shop: Shop, budget: Budget) -> Solution:
        arrays = flow_shop_of(shop)
        assert arrays is not None
        return search(arrays, budget)

    return Solver(f"two machines, {objective.replace('_', ' ')}", supports, solve)


TWO_MACHINE_SOLVERS = (
    _gated("makespan", exact_makespan),
    _gated("total_completion", exact_total),
)
