"""The cheapest relaxed path through (position, lag), on a dense table that vectorises."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Floats, Ints
from engine.base.jit import inner_kernel, kernel
from engine.solvers.two_machine.total_completion.lagrangian.relaxation import (
    AFTER,
    BEFORE,
    CROSSING,
    Relaxation,
    constant_term,
    drained_by_window,
    fill_reduced_costs,
    fill_slope,
    largest_lag,
)

Row = NDArray[np.int32]

UNREACHED = 2**31 - 1
BLOCK = 32


class LagTable(NamedTuple):
    """Costs to go, by [window crossed, position, lag], the lag's own cost included.

    An entry is `floors[crossed, position]` plus a count of steps, `steps` to a cell, rounded down.
    No order reaches a lag of `width` cells, so those entries only have to be expensive.

    A position works out its first `bands[position]` lags, and makes the others expensive too. That
    is quick, but gives a true bound only if every band is `width`. `lags` are the cheapest path's.
    """

    to_go: NDArray[np.int32]
    floors: Floats
    charges: NDArray[np.int32]
    path: Ints
    width: int
    steps: int
    bands: Ints
    lags: Ints


def empty_table(relaxation: Relaxation) -> LagTable:
    width = largest_lag(relaxation.first, relaxation.second) // relaxation.cell + 1
    count, padded = len(relaxation.first), width + int(relaxation.fill.max()) + BLOCK
    return LagTable(
        np.zeros((2, count + 1, padded), np.int32),
        np.zeros((2, count + 1)),
        np.zeros((3, count, count), np.int32),
        np.zeros(count, np.int64),
        width,
        max(1, min(1024, 2**27 // ((count + 1) * padded))),
        np.full(count + 1, width),
        np.zeros(count + 1, np.int64),
    )


@inner_kernel
def cost_to_go(table: LagTable, cell: int, crossed: int, position: int, lag: int) -> float:
    """A bound on the cost from `position` on, with the lag that leads into it."""
    if lag >= table.width:
        return np.inf
    return (
        table.floors[crossed, position] + table.to_go[crossed, position, lag] / table.steps * cell
    )


@inner_kernel
def _lower_row(
    row: Row, width: int, later: Row, relaxation: Relaxation, charges: Row, pause: int
) -> None:
    """Let each job lower the cost of every lag at which it would have to wait."""
    for job in range(len(charges)):
        drain = min(relaxation.drain[job] + pause, width - 1)
        # Unsigned indices and whole blocks let the compiler vectorise the loop with no remainder.
        into, source, charge = np.uint64(drain), np.uint64(relaxation.fill[job]), charges[job]
        for lag in range(np.uint64(-((drain - width) // BLOCK) * BLOCK)):
            row[into + lag] = min(row[into + lag], np.int32(later[source + lag] + charge))


@kernel
def _fill_position(
    table: LagTable, relaxation: Relaxation, multipliers: Floats, crossed: int, position: int
) -> None:
    count, row, band = len(table.path), table.to_go[crossed, position], table.bands[position]
    first_stage = AFTER if crossed else BEFORE if position < relaxation.latest else CROSSING
    last_stage = AFTER if crossed else BEFORE if position < relaxation.earliest else CROSSING
    reduced_costs, floor = np.empty((3, count)), np.inf
    for stage in range(first_stage, last_stage + 1):
        fill_reduced_costs(relaxation, multipliers, position, stage, reduced_costs[stage])
        for job in range(count):
            reduced_costs[stage, job] += table.floors[min(stage, 1), position + 1]
            floor = min(floor, reduced_costs[stage, job])
    table.floors[crossed, position] = floor
    for lag in range(band):
        row[lag] = UNREACHED
    # Capping a charge keeps every sum within 32 bits, and only lowers it.
    scale, cap = table.steps / relaxation.cell, float(2**30 // count)
    for stage in range(first_stage, last_stage + 1):
        charges, later = table.charges[stage, position], table.to_go[min(stage, 1), position + 1]
        for job in range(count):
            charges[job] = int(min((reduced_costs[stage, job] - floor) * scale, cap))
        pause = drained_by_window(relaxation, stage)
        _lower_row(row, band, later, relaxation, charges, pause)
    # A smaller lag can do whatever a larger one can, which covers the jobs that do not wait.
    for lag in range(band - 2, -1, -1):
        row[lag] = min(row[lag], row[lag + 1])
    beyond = row[band - 1] + 2**29 // count
    read = max(band, table.bands[max(position - 1, 0)]) + len(row) - table.width
    for lag in range(band):
        row[lag] += lag * table.steps
    for lag in range(band, read):
        row[lag] = beyond + lag * table.steps


@inner_kernel
def _trace(table: LagTable, relaxation: Relaxation) -> int:
    """Write the cheapest path and its lags, and return its crossing."""
    count = crossing = len(table.path)
    lag = 0
    for position in range(count):
        crossed = position > crossing
        first_stage = AFTER if crossed else BEFORE if position < relaxation.latest else CROSSING
        last_stage = AFTER if crossed else BEFORE if position < relaxation.earliest else CROSSING
        least, next_lag, taken = 2**62, 0, first_stage
        for stage in range(first_stage, last_stage + 1):
            left = lag - drained_by_window(relaxation, stage)
            for job in range(count):
                after = max(left - relaxation.drain[job], 0) + relaxation.fill[job]
                cost = table.to_go[min(stage, 1), position + 1, after]
                cost += table.charges[stage, position, job]
                if cost < least:
                    least, next_lag, taken, table.path[position] = cost, after, stage, job
        lag, table.lags[position + 1] = min(next_lag, table.bands[position + 1] - 1), next_lag
        if taken == CROSSING:
            crossing = position
    return crossing


@kernel
def solve_table(
    table: LagTable, relaxation: Relaxation, multipliers: Floats, slope: Floats
) -> float:
    """Fill the table, its cheapest path and that path's slope; return the relaxed optimum."""
    count = len(table.path)
    for lag in range(table.to_go.shape[2]):
        table.to_go[1, count, lag] = lag * table.steps
    for position in range(count - 1, -1, -1):
        for crossed in range(
            int(position > relaxation.latest), 1 + (position > relaxation.earliest)
        ):
            _fill_position(table, relaxation, multipliers, crossed, position)
    fill_slope(relaxation, table.path, _trace(table, relaxation), slope)
    steps = table.to_go[0, 0, 0] / table.steps
    return constant_term(relaxation, multipliers) + table.floors[0, 0] + steps * relaxation.cell
