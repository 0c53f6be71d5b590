"""A node of the tree: an order with jobs fixed at its front and at its back, as one row."""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, kernel_with, lean_kernel
from engine.search.shop_arrays import LARGEST, job_cost
from engine.solvers.flow_line.line import HOLDER, POSITION, TWIN_BEFORE, Line
from engine.solvers.flow_line.timing import NOBODY, OPEN, advance, deadline_of, retreat

FRONT, BACK = range(2)
# The first entries of a node. COST is that of the front's jobs; under the makespan and the maximum
# lateness it is 1 if a fixed job misses the target, and else 0. A front and a back follow, then
# each machine's work at the front and at the back, and last the jobs left, as bits.
COST, AT_FRONT, LEFT, IDLE, SIDES = range(5)
_BITS = 32

# Without reference counts, only a function that numba pastes in may return part of an array.
_view = kernel_with(inline="always")


def root_of(line: Line) -> Ints:
    count, machines = line.times.shape
    words = [(1 << min(_BITS, count - first)) - 1 for first in range(0, count, _BITS)]
    front, back = [0] * machines + [NOBODY] * machines, [OPEN] * machines + [NOBODY] * machines
    return np.array([0, 0, count, 0, *front, *back, *[0] * 2 * machines, *words], np.int64)


@_view
def side_of(line: Line, node: Ints, side: int) -> Ints:
    width = 2 * line.times.shape[1]
    return node[SIDES + side * width : SIDES + (side + 1) * width]


@_view
def work_at(line: Line, node: Ints, side: int) -> Ints:
    machines = line.times.shape[1]
    return node[SIDES + (4 + side) * machines : SIDES + (5 + side) * machines]


@_view
def jobs_left(line: Line, node: Ints) -> Ints:
    return node[SIDES + 6 * line.times.shape[1] :]


@inner_kernel
def holds(words: Ints, job: int) -> int:
    return (words[job >> 5] >> (job & 31)) & 1


@inner_kernel
def next_place(node: Ints, side: int) -> int:
    return node[AT_FRONT] + side * (node[LEFT] - 1)


@inner_kernel
def may_go(line: Line, node: Ints, job: int, side: int) -> bool:
    """Whether the job may be next at this side. Jobs that are alike keep the file's order."""
    position, place = line.jobs[POSITION, job], next_place(node, side)
    twin = line.jobs[TWIN_BEFORE + side, job]
    if twin >= 0 and holds(jobs_left(line, node), twin):
        return False
    return position == place or position == line.jobs[HOLDER, place] == -1


@lean_kernel
def make_child(line: Line, node: Ints, move: int, target: int, child: Ints) -> None:
    """A move is twice the job, plus the side."""
    job, side = move >> 1, move & 1
    for column in range(len(node)):
        child[column] = node[column]
    row, work = side_of(line, child, side), work_at(line, child, side)
    if side == BACK:
        child[COST] |= retreat(line, job, deadline_of(line, job, target), row, row) < 0
    else:
        cost = job_cost(line.goal, job, advance(line, job, row, row))
        child[COST] = (
            child[COST] | (cost > target) if line.goal.form == LARGEST else child[COST] + cost
        )
        child[AT_FRONT] += 1
    for machine in range(len(work)):
        work[machine] += max(line.times[job, machine], 0)
    child[LEFT] -= 1
    jobs_left(line, child)[job >> 5] ^= 1 << (job & 31)
