"""Lower bounds on the cost of every schedule."""

from engine.base.jit import lean_kernel
from engine.solvers.two_job.objectives import cost
from engine.solvers.two_job.shop import Shop
from engine.solvers.two_job.walk import follow


@lean_kernel
def corner_bound(shop: Shop, row: int, column: int, date: int) -> int:
    """From a corner on, each job needs its own work, and one waits for the busiest machine."""
    step1, step2 = shop.route1[row], shop.route2[column]
    end1, end2 = date + step1["to_go"], date + step2["to_go"]
    drained = date + step1["bottleneck_work"] + step2["bottleneck_work"]
    return min(cost(shop.goal, max(end1, drained), end2), cost(shop.goal, end1, max(end2, drained)))


def cost_without_conflicts(shop: Shop) -> int:
    """The cost if each job had its own copy of every machine, with the same downtime."""
    apart = shop.route2.copy()
    apart["machine"] = -1
    return follow(shop._replace(route2=apart)).cost
