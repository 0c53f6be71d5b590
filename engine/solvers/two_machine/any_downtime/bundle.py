"""The search for good multipliers: a proximal bundle method.

Each path met gives a plane above the bound. The next multipliers are the best under all planes that
lie near the best multipliers so far. That needs few paths, and each path costs a whole table.
"""

import math
from collections.abc import Callable

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import lean_kernel
from engine.solvers.two_machine.any_downtime.clock import make_clock
from engine.solvers.two_machine.any_downtime.labels import BoundTable
from engine.solvers.two_machine.any_downtime.relaxation import GridRelaxation
from engine.solvers.two_machine.shop import FlowShop, completion_times


def usual_lag(shop: FlowShop, order: Ints) -> int:
    """A first guess at how much work may wait for machine 2 in a good order."""
    ends1, ends2 = map(make_clock(shop.down2).worked_by, completion_times(shop, order))
    return int((ends2 - ends1).max() + shop.second.max() // 2)


class Bundle:
    """Keeps multipliers, and the stride and band that suited them, from one grid to the next."""

    def __init__(self, multipliers: Floats, stride: float, lag: int) -> None:
        self.multipliers, self.stride, self.lag = multipliers, stride, lag

    def maximise(
        self, table: GridRelaxation, steps: int, enough: Callable[[float, float], bool]
    ) -> tuple[float, BoundTable]:
        """A true bound and its table. `enough` gets the bound and the gain still promised."""
        grid, columns = table.grid, len(table.grid.times)
        multipliers = table.rounded(self.multipliers[grid.jobs])
        while True:
            band = min(columns, self.lag // grid.cell + 2)
            multipliers, hoped, used = self._maximise_in_band(
                table, multipliers, band, steps, enough
            )
            bound, _, needed = table.evaluate(multipliers, columns)
            steps -= used
            if needed > band:
                self.lag = min(max(needed, band * 5 // 4), 2 * band) * grid.cell
            if table.flag[0] or bound >= hoped or needed <= band or steps <= 0:
                self.multipliers[grid.jobs] = multipliers
                return bound, table.bound_table(multipliers)

    def _maximise_in_band(
        self,
        table: GridRelaxation,
        centre: Floats,
        band: int,
        steps: int,
        enough: Callable[[float, float], bool],
    ) -> tuple[Floats, float, int]:
        slopes, heights = np.zeros((steps, len(centre))), np.zeros(steps)
        products, shares = np.zeros((steps, steps)), np.zeros(steps)
        shares[0] = 1
        multipliers, best, promise, misses = centre, -math.inf, math.inf, 0
        for size in range(1, steps + 1):
            value, slope, _ = table.evaluate(multipliers, band)
            if not math.isfinite(value):
                best = max(best, value)
                break
            slopes[size - 1], heights[size - 1] = slope, value - slope @ multipliers
            products[size - 1, :size] = products[:size, size - 1] = (slopes[:size] * slope).sum(1)
            if value > best:
                self.stride *= 1.5 if value - best > promise / 2 else 1
                centre, best, misses = multipliers, value, 0
            elif (misses := misses + 1) % 10 == 0:
                self.stride *= 0.7
            above = heights[:size] + (slopes[:size] * centre).sum(1) - best
            _blend(products, above / self.stride, shares)
            way = (slopes[:size].T * shares[:size]).sum(1)
            promise = float(above @ shares[:size] + self.stride * (way @ way))
            if enough(best, promise):
                break
            multipliers = table.rounded(centre + self.stride * way)
        return centre, best, size


@lean_kernel
def _blend(products: Floats, gradient: Floats, shares: Floats) -> None:
    """Minimise shares·products·shares / 2 + gradient·shares over shares that sum to 1."""
    size = len(gradient)
    for plane in range(size):
        if shares[plane] > 0:
            for other in range(size):
                gradient[other] += products[plane, other] * shares[plane]
    for _ in range(20 * size):
        gains = loses = -1
        for plane in range(size):
            if gains < 0 or gradient[plane] < gradient[gains]:
                gains = plane
            if shares[plane] > 0 and (loses < 0 or gradient[plane] > gradient[loses]):
                loses = plane
        difference = gradient[loses] - gradient[gains]
        if difference < 1e-5:
            return
        bend = products[gains, gains] + products[loses, loses] - 2 * products[gains, loses]
        moved = min(shares[loses], difference / max(bend, 1e-12))
        shares[gains] += moved
        shares[loses] -= moved
        for plane in range(size):
            gradient[plane] += moved * (products[gains, plane] - products[loses, plane])
