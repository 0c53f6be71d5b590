"""The bound that follows from multipliers on the three limits.

Any multipliers of zero or more give a true bound. They are rounded to whole multiples of one over
`scale`, and the bound is summed in integers, so floating-point error can only weaken it.
"""

from math import gcd
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Flags, Ints
from engine.base.jit import int64, kernel, kernel_with
from engine.solvers.late_work.backlog import Backlog
from engine.solvers.late_work.exact.branch import EARLY, OPEN, Branch, Settled
from engine.solvers.late_work.shop import LateShop

BACKLOG, SECOND, FIRST = range(3)
# The first late job is not chosen yet.
ANY_JOB = -2

# A little under 2**63, to leave room for rounding.
_LARGEST_SUM = 9e18
_FINEST_SCALE = 2.0**40


class Multipliers(NamedTuple):
    """The worth of a grain of time under each limit, multiplied by `scale`."""

    backlog: int
    second: int
    first: int
    scale: int


class Node(NamedTuple):
    """What is left to decide.

    `rooms` is the time left under each limit, and `worth` the early work that is certain. The
    first `jobs` rows of the table are the core's jobs that are not yet early. The first late job
    may get `overhang` more grains on machine 2, each worth `overhang_weight`.
    """

    rooms: tuple[int, int, int]
    worth: int
    jobs: int
    waiting: int
    overhang: int
    overhang_weight: int


@kernel
def _fillable(room: int, table: Ints, rows: int, column: int) -> int:
    """Whole jobs can fill only a multiple of their times' common divisor."""
    divisor = 0
    for row in range(rows):
        if table[row, 1]:
            divisor = gcd(divisor, table[row, column])
            if divisor == 1:
                break
    return room - room % divisor if divisor else room


@kernel
def make_node(
    shop: LateShop,
    branch: Branch,
    settled: Settled,
    first_late: int,
    idle: tuple[int, int],
    table: Ints,
) -> Node:
    """Fill `table` with rows of (first, second, weight, job). Only open jobs have a second time."""
    _, waiting, load1, load2, worth = settled
    rows = 0
    for place in range(settled.core):
        job = branch.core[place]
        first, second, weight = shop.first[job], shop.second[job], shop.weight[job]
        if branch.fates[job] == EARLY:
            load1, load2, worth = load1 + first, load2 + second, worth + weight * (first + second)
        else:
            table[rows, 0], table[rows, 1] = first, second if branch.fates[job] == OPEN else 0
            table[rows, 2], table[rows, 3] = weight, job
            rows += 1
    first = begun = overhang = weight = 0
    if first_late >= 0:
        # It gets at least one grain on machine 2, and misses at least one.
        first, weight = shop.first[first_late], shop.weight[first_late]
        begun, overhang = 1, shop.second[first_late] - 2
    room2 = shop.due - load2 - idle[0] - begun
    room1 = shop.due - load1 - max(idle[1], first) - begun
    if first_late != ANY_JOB and overhang == 0:
        room2, room1 = (
            _fillable(room2, table, rows, int64(1)),
            _fillable(room1, table, rows, int64(0)),
        )
    rooms = (shop.due - load1 - first, room2, room1)
    return Node(rooms, worth + weight * (first + begun), rows, waiting, overhang, weight)


@kernel
def whole_multipliers(
    wanted: NDArray[np.float64], largest_worth: float, longest: float
) -> Multipliers:
    """The nearest multipliers at the finest scale at which no sum overflows."""
    backlog, second, first = max(0.0, wanted[0]), max(0.0, wanted[1]), max(0.0, wanted[2])
    charges = 2 * (backlog + second + first) * longest
    if not charges < np.inf:
        return Multipliers(0, 0, 0, 1)
    scale = int(min(_FINEST_SCALE, _LARGEST_SUM / (largest_worth + charges + 4 * longest)))
    factor = float(scale) if scale else (_LARGEST_SUM - largest_worth) / (2 * charges + 1)
    half = 0.5 if scale else 0.0
    return Multipliers(
        int(backlog * factor + half),
        int(second * factor + half),
        int(first * factor + half),
        max(scale, 1),
    )


@kernel_with(inline="always")
def gains(multipliers: Multipliers, first: int, second: int, weight: int) -> tuple[int, int]:
    """A job's scaled gain if it is early, and if only its first operation is."""
    weight *= multipliers.scale
    waiting = (weight - multipliers.backlog) * first
    return waiting - multipliers.first * first + (weight - multipliers.second) * second, waiting


@kernel
def respond(
    node: Node, table: Ints, backlog: Backlog, multipliers: Multipliers, early: Flags
) -> tuple[int, tuple[int, int, int], int]:
    """Let each job do what pays it best. Returns the scaled bound, the time used, and its worth."""
    low, high = 0, node.waiting
    while low < high:
        middle = (low + high) // 2
        if backlog.weights[middle] * multipliers.scale > multipliers.backlog:
            low = middle + 1
        else:
            high = middle
    on_first, worth, load1, load2 = backlog.starts[low], backlog.worths[low], 0, 0
    for row in range(node.jobs):
        first, second, weight = table[row, 0], table[row, 1], table[row, 2]
        if_early, if_waiting = gains(multipliers, first, second, weight)
        early[row] = chosen = if_early > max(0, if_waiting)
        time1, time2 = first * (chosen | (if_waiting > 0)), second * chosen
        on_first, worth = on_first + time1, worth + weight * (time1 + time2)
        load1, load2 = load1 + first * chosen, load2 + time2
    if node.overhang_weight * multipliers.scale > multipliers.second + multipliers.first:
        worth += node.overhang_weight * node.overhang
        load1, load2 = load1 + node.overhang, load2 + node.overhang
    bound = (
        (node.worth + worth) * multipliers.scale
        + multipliers.backlog * (node.rooms[BACKLOG] - on_first)
        + multipliers.second * (node.rooms[SECOND] - load2)
        + multipliers.first * (node.rooms[FIRST] - load1)
    )
    return bound, (on_first, load2, load1), worth
