"""Partial schedules as rows of an array, and what a search through them works with."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Floats, Ints
from engine.base.jit import kernel_with
from engine.base.limits import NEVER
from engine.solvers.two_machine.any_downtime.clock import (
    Clock,
    make_clock,
)
from engine.solvers.two_machine.any_downtime.counts import (
    NO_TRACK,
    Track,
)
from engine.solvers.two_machine.shop import FlowShop

# A label's columns. ORIGIN is its parent's row times the number of jobs, plus its last job.
# CELL is where its path on the grid stands, if the search has a track. From JOBS on, each column
# holds one bit for each of BITS jobs.
END1, END2, COST, SCORE, ORIGIN, CELL, JOBS = range(7)
BITS = 64
NO_SLACKS = np.zeros((0, 0), np.int64)
NO_TERMS = np.zeros((0, 0))
NO_NUMBERS = np.zeros(0, np.int64)
# So many rows of the grid share their least slacks.
BLOCK = 4


class BoundTable(NamedTuple):
    """A bound table, as `relaxation.py` describes it. One without rows says nothing.

    `refunds[k, byte]` sums the multipliers of the jobs that the k-th byte of a set lacks.
    `least_slacks` are those of `additive.py`, for each block of rows and each job. A table
    with the `count_terms` of `counts.py` is read at a label's CELL, and not at its true ends.
    It has entries only for the `widths` of `domain.py`.
    """

    table: NDArray[np.float32]
    multipliers: NDArray[np.float32]
    cell: int
    ready: Ints
    costs: NDArray[np.float32]
    quantum: float
    refunds: Floats
    least_slacks: Ints = NO_SLACKS
    count_rates: Floats = NO_TERMS
    count_refunds: Floats = NO_TERMS
    widths: Ints = NO_NUMBERS


class SearchState(NamedTuple):
    """What a search looks for: an order whose labels all score `limit` or less.

    For total completion time `weight` is 1, and a score is a lower bound. For makespan it is 0,
    and a score above 0 proves that the deadline is missed. `room1` and `room2` are the working
    time that each machine has. `jobs` come by rising first, then falling second time. From
    `safe_from` on, machine 1 loses no work. A `track` keeps the search to one branch.
    `waste1` and `waste2`, if given, are each machine's `waste_ahead` of `unfillable.py`.
    """

    shop: FlowShop
    clock1: Clock
    clock2: Clock
    jobs: Ints
    safe_from: int
    weight: int
    limit: int
    deadline: int = NEVER
    room1: int = NEVER
    room2: int = NEVER
    track: Track = NO_TRACK
    waste1: Ints = NO_NUMBERS
    waste2: Ints = NO_NUMBERS


def make_state(shop: FlowShop, weight: int, limit: int) -> SearchState:
    down, jobs = shop.down1, np.lexsort((-shop.second, shop.first))
    safe_from = int(down.ends[~down.crossable | (shop.redo > 0)].max(initial=0))
    return SearchState(
        shop, make_clock(down), make_clock(shop.down2), jobs, safe_from, weight, limit
    )


def no_bound_table(count: int) -> BoundTable:
    table, multipliers = np.zeros((0, 0), np.float32), np.zeros(count, np.float32)
    return BoundTable(
        table, multipliers, 1, np.zeros(0, np.int64), multipliers[:0], 1.0, np.zeros((0, 256))
    )


def root_label(count: int) -> Ints:
    return np.zeros((1, JOBS + -(-count // BITS)), np.int64)


def waiting_jobs(labels: Ints, jobs: Ints) -> Ints:
    """For each label and each of `jobs`, 1 if it has yet to run."""
    return 1 - (labels[:, JOBS + jobs // BITS] >> jobs % BITS & 1)


@kernel_with(inline="always")
def holds(labels: Ints, row: int, job: int) -> bool:
    return labels[row, JOBS + (job >> 6)] >> (job & 63) & 1 == 1
