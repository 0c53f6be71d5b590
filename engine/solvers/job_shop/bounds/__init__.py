"""Lower bounds for shops of any size: each job alone, and each pool of machines alone."""

from engine.search.shop_arrays import COUNT, LARGEST
from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.bounds.pools import Pool, pools_of
from engine.solvers.job_shop.bounds.sums import late_jobs_bound, tardiness_bound
from engine.solvers.job_shop.bounds.windows import Windows


def raise_bounds(best: Best) -> None:
    windows = Windows(best.graph)
    best.raise_bound(windows.cost_alone)
    for pool in pools_of(best.shop, best.graph, windows.least):
        if best.finished:
            return
        if best.graph.form == LARGEST:
            _bisect(best, windows, pool)
        else:
            bound = late_jobs_bound if best.graph.form == COUNT else tardiness_bound
            best.raise_bound(bound(windows, pool))


def _bisect(best: Best, windows: Windows, pool: Pool) -> None:
    """Find the least cost whose windows leave the pool time for its work."""
    enough, target = best.cost, best.bound
    while best.bound < enough and not best.budget.expired:
        if pool.fits(windows.est, windows.latest_ends(target)):
            enough = target
        else:
            best.raise_bound(target + 1)
        target = (best.bound + enough) // 2
