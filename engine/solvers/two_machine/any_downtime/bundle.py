"""The search for good multipliers: a proximal bundle method.

Each path met gives a plane above the bound. The next multipliers are the best under all planes that
lie near the best multipliers so far. That needs few paths, and each path costs a whole table.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.solvers.two_machine.any_downtime.clock import make_clock
from engine.solvers.two_machine.any_downtime.labels import BoundTable
from engine.solvers.two_machine.any_downtime.path_pool import PathPool
from engine.solvers.two_machine.any_downtime.relaxation import GridRelaxation
from engine.solvers.two_machine.any_downtime.simplex_qp import minimise_on_simplex
from engine.solvers.two_machine.shop import FlowShop, completion_times

STRETCH = 30

# Gets the bound, and the gain that a further step promises.
Enough = Callable[[float, float], bool]


def usual_lag(shop: FlowShop, order: Ints) -> int:
    """A first guess at how much work may wait for machine 2 in a good order."""
    ends1, ends2 = map(make_clock(shop.down2).worked_by, completion_times(shop, order))
    return int((ends2 - ends1).max() + shop.second.max() // 2)


class Bundle:
    """Keeps multipliers, and the stride and band that suited them, from one grid to the next.

    `shares` weigh the paths of the last fit, or of its pool, so that each job runs about once.
    """

    def __init__(self, multipliers: Floats, stride: float, lag: int) -> None:
        self.multipliers, self.stride, self.lag = multipliers, stride, lag
        self.shares = np.ones(1)

    def maximise(
        self, table: GridRelaxation, steps: int, enough: Enough
    ) -> tuple[float, BoundTable]:
        """A true bound and its table."""
        return self.fit(table, steps, enough), self.bound_table(table)

    def evaluate(self, table: GridRelaxation) -> float:
        """The true bound at the multipliers as they are, at which `table` is left solved."""
        return table.evaluate(self.multipliers[table.duals], len(table.grid.times))[0]

    def bound_table(self, table: GridRelaxation) -> BoundTable:
        """After `fit` or `evaluate`."""
        return table.bound_table(self.multipliers[table.duals])

    def fit(self, table: GridRelaxation, steps: int, enough: Enough) -> float:
        """A true bound, at which `table` is left solved."""
        grid, columns = table.grid, len(table.grid.times)
        multipliers = table.rounded(self.multipliers[table.duals])
        while True:
            band = min(columns, self.lag // grid.cell + 2)
            multipliers, hoped, used = self._maximise_in_band(
                table, multipliers, band, steps, enough
            )
            bound, _, needed = table.evaluate(multipliers, columns)
            steps -= used
            if needed > band:
                self.lag = min(max(needed, band * 5 // 4), 2 * band) * grid.cell
            settled = enough(bound, hoped - bound) if table.limits else needed <= band
            if table.flag[0] or bound >= hoped or settled or steps <= 0:
                self.multipliers[table.duals] = multipliers
                return bound

    def _maximise_in_band(
        self, table: GridRelaxation, centre: Floats, band: int, steps: int, enough: Enough
    ) -> tuple[Floats, float, int]:
        start = _from_pool(table, table.pool) if table.pool and table.limits else _afresh(table)
        known, stretched = len(start.heights), start.stretched
        room = known + steps
        slopes, heights = np.zeros((room, len(centre))), np.zeros(room)
        products, shares = np.zeros((room, room)), np.zeros(room)
        slopes[:known], heights[:known], shares[known] = start.slopes, start.heights, 1
        for index, slope in enumerate(start.slopes):
            products[index, :known] = start.slopes @ stretched(slope)
        multipliers, best, promise, misses = centre, -math.inf, math.inf, 0
        for size in range(known + 1, room + 1):
            value, slope, _ = table.evaluate(multipliers, band, start.job_rows)
            if not math.isfinite(value):
                best = max(best, value)
                break
            slopes[size - 1], heights[size - 1] = slope, value - slope @ multipliers
            products[size - 1, :size] = (slopes[:size] * stretched(slope)).sum(1)
            products[:size, size - 1] = products[size - 1, :size]
            if value > best:
                self.stride *= start.growth if value - best > promise / 2 else 1
                centre, best, misses = multipliers, value, 0
            elif (misses := misses + 1) % 10 == 0:
                self.stride *= 0.7
            above = heights[:size] + (slopes[:size] * centre).sum(1) - best
            minimise_on_simplex(products, above / self.stride, shares)
            blend = (slopes[:size].T * shares[:size]).sum(1)
            way = stretched(blend)
            promise = float(above @ shares[:size] + self.stride * (way @ blend))
            if enough(best, promise):
                break
            multipliers = table.rounded(centre + self.stride * way)
        earlier = len(table.pool.paths) - size if table.pool else 0
        self.shares = np.append(np.zeros(max(earlier, 0)), shares[:size])
        return centre, best, size - known


class _Start(NamedTuple):
    """The planes that a fit knows, and how it steps. A good step multiplies the stride by `growth`.

    While it fits, jobs start only in their `job_rows`, if there are any.
    """

    slopes: Floats
    heights: Floats
    stretched: Callable[[Floats], Floats]
    growth: float
    job_rows: Ints | None


def _from_pool(table: GridRelaxation, pool: PathPool) -> _Start:
    rows = pool.usual_rows(len(table.grid.ready))
    return _Start(*pool.planes(table.limits), pool.metric(table.limits).dot, 1.3, rows)


def _afresh(table: GridRelaxation) -> _Start:
    planes = np.zeros((0, len(table.duals))), np.zeros(0)
    return _Start(*planes, partial(_along, _trends(table)), 1.5, None)


def _trends(table: GridRelaxation) -> Floats:
    """Unit directions that move all jobs' multipliers: alike, or as each machine's times."""
    shop, jobs = table.state.shop, table.grid.jobs
    trends = np.zeros((3, len(table.duals)))
    trends[:, : len(jobs)] = np.ones(len(jobs)), shop.first[jobs], shop.second[jobs]
    return trends / np.maximum(np.linalg.norm(trends, axis=1, keepdims=True), 1)


def _along(trends: Floats, slope: Floats) -> Floats:
    """All paths do nearly the same work, so the bound rises slowly but far along the trends."""
    return slope + STRETCH * (trends.T * (trends * slope).sum(1)).sum(1)
