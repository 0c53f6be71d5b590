"""Lower bounds on the cost of every schedule."""

from engine.base.jit import lean_kernel
from engine.solvers.two_job.objectives import cost
from engine.solvers.two_job.shop import Routes
from engine.solvers.two_job.walk import follow


@lean_kernel
def corner_bound(routes: Routes, row: int, column: int, date: int) -> int:
    """From a corner on, each job needs its own work, and one waits for the busiest machine."""
    step1, step2 = routes.route1[row], routes.route2[column]
    end1, end2 = date + step1["to_go"], date + step2["to_go"]
    drained = date + step1["bottleneck_work"] + step2["bottleneck_work"]
    return min(
        cost(routes.goal, max(end1, drained), end2), cost(routes.goal, end1, max(end2, drained))
    )


def cost_without_conflicts(routes: Routes) -> int:
    """The cost if each job had its own copy of every machine, with the same downtime."""
    apart = routes.route2.copy()
    apart["machine"] = -1
    return follow(routes._replace(route2=apart)).cost
