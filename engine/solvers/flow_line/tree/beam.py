"""Iterative beam search: walk the tree layer by layer, and keep only the most promising nodes.

From Libralesso, Focke, Secardin and Jost, "Iterative beam search algorithms for the permutation
flowshop". It serves the makespan, the maximum lateness, and sums of ends or of tardiness whose
weights are equal.
"""

from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.budget import interrupted
from engine.search.shop_arrays import LARGEST
from engine.solvers.flow_line.incumbent import Incumbent
from engine.solvers.flow_line.line import SKIP, Line
from engine.solvers.flow_line.portfolio import SLICE
from engine.solvers.flow_line.timing import advance
from engine.solvers.flow_line.tree.children import Children, list_jobs, room_for_children
from engine.solvers.flow_line.tree.deadline_bounds import children_in_time
from engine.solvers.flow_line.tree.guides import Guide, rate_children
from engine.solvers.flow_line.tree.heap import pop, push, replace_top
from engine.solvers.flow_line.tree.memory import (
    Memory,
    empty_memory,
    forget,
    is_dominated,
    remember,
)
from engine.solvers.flow_line.tree.node import (
    AT_FRONT,
    FRONT,
    IDLE,
    LEFT,
    make_child,
    may_go,
    root_of,
    side_of,
    work_at,
)
from engine.solvers.flow_line.tree.tables import Tables, aimed_at, working_time

_MOST_BYTES = 120 * 2**20
# The entries of `Beam.state`: the layer, its nodes, those expanded, the children in the heap, and
# whether a child was ever dropped for lack of room.
_DEPTH, _SIZE, _EXPANDED, _OFFERED, _DROPPED = range(5)
_MOVE_BITS = 20


class Beam(NamedTuple):
    """`layers` holds this layer and the next. `trail[depth, node]` is its parent and its move.

    `spent` is laid out like `layers`, and holds each node's sum of `_charge`.
    """

    layers: Ints
    spent: Floats
    trail: Ints
    keys: Floats
    items: Ints
    state: Ints
    guide: Guide


@inner_kernel
def _offer(beam: Beam, key: float, parent: int, move: int) -> None:
    size, item = beam.state[_OFFERED], parent << _MOVE_BITS | move
    if size < len(beam.keys):
        push(beam.keys, beam.items, size, key, item)
        beam.state[_OFFERED] += 1
    else:
        beam.state[_DROPPED] = 1
        if key < beam.keys[0]:
            replace_top(beam.keys, beam.items, size, key, item)


@inner_kernel
def _offer_in_time(line: Line, tables: Tables, beam: Beam, children: Children, parent: int) -> None:
    node = beam.layers[beam.state[_DEPTH] & 1, parent]
    count = children_in_time(line, tables, node, children)
    if count:
        rate_children(line, tables, node, children, count, beam.guide)
    for child in range(count):
        _offer(beam, children.ratings[child], parent, children.moves[child])


@inner_kernel
def _idle_after(line: Line, node: Ints, job: int, after: Ints) -> tuple[float, float]:
    """All idle time so far, and the job's own, which weighs more on early machines and places."""
    machines, front, work = (
        line.times.shape[1],
        side_of(line, node, FRONT),
        work_at(line, node, FRONT),
    )
    total, weighted = 0, 0
    for machine in range(machines):
        time = max(line.times[job, machine], 0)
        start = working_time(line, machine, after[machine]) - time
        total += start - work[machine]
        weighted += (start - working_time(line, machine, front[machine])) * (machines - machine)
    return float(total), weighted * (1 + node[AT_FRONT] / len(line.times))


@inner_kernel
def _charge(line: Line, job: int, end: int) -> float:
    """The job's tardiness plus its due date. It also shows what an early job wastes."""
    return float(max(end, line.goal.due[job]))


@inner_kernel
def _offer_by_sum(line: Line, tables: Tables, beam: Beam, children: Children, parent: int) -> None:
    node = beam.layers[beam.state[_DEPTH] & 1, parent]
    done, machines = (node[AT_FRONT] + 1) / len(line.times), line.times.shape[1]
    list_jobs(line, node, children)
    for k in range(node[LEFT]):
        job = children.jobs[k]
        if may_go(line, node, job, FRONT):
            end = advance(line, job, side_of(line, node, FRONT), children.row)
            cost = beam.spent[beam.state[_DEPTH] & 1, parent] + _charge(line, job, end)
            total, weighted = _idle_after(line, node, job, children.row)
            idle = (node[IDLE] + weighted + machines * total) / 2
            _offer(beam, done * cost + (1 - done) * idle * beam.guide.idle_weight, parent, 2 * job)


@inner_kernel
def _next_layer(line: Line, tables: Tables, beam: Beam, memory: Memory) -> None:
    """Make the children that were kept, the best first, unless one of them dominates."""
    state, depth, size = beam.state, beam.state[_DEPTH], 0
    for left in range(state[_OFFERED], 1, -1):
        pop(beam.keys, beam.items, left)
    forget(memory)
    for item in beam.items[: state[_OFFERED]]:
        node, child = beam.layers[depth & 1, item >> _MOVE_BITS], beam.layers[~depth & 1, size]
        move = item & ((1 << _MOVE_BITS) - 1)
        make_child(line, node, move, tables.target, child)
        if not is_dominated(line, memory, child):
            remember(line, memory, child)
            if line.goal.form != LARGEST:
                job, end = move >> 1, 0
                for machine in range(line.times.shape[1]):
                    if line.times[job, machine] != SKIP:
                        end = side_of(line, child, FRONT)[machine]
                spent = beam.spent[depth & 1, item >> _MOVE_BITS] + _charge(line, job, end)
                beam.spent[~depth & 1, size] = spent
                child[IDLE] += int(
                    _idle_after(line, node, move >> 1, side_of(line, child, FRONT))[1]
                )
            beam.trail[depth, size] = item
            size += 1
    state[_DEPTH], state[_SIZE], state[_EXPANDED], state[_OFFERED] = depth + 1, size, 0, 0


@lean_kernel
def _sweep(
    line: Line,
    tables: Tables,
    beam: Beam,
    children: Children,
    memory: Memory,
    work: int,
    flag: Ints,
) -> bool:
    """Go on for about `work` operations. Say whether the last layer is reached, or an empty one."""
    state, (count, machines) = beam.state, line.times.shape
    while work > 0 and not interrupted(flag):
        if state[_DEPTH] == count or state[_SIZE] == 0:
            return True
        if state[_EXPANDED] == state[_SIZE]:
            _next_layer(line, tables, beam, memory)
            continue
        if line.goal.form == LARGEST:
            _offer_in_time(line, tables, beam, children, state[_EXPANDED])
        else:
            _offer_by_sum(line, tables, beam, children, state[_EXPANDED])
        state[_EXPANDED] += 1
        work -= (count - state[_DEPTH] + 10) * machines
    return False


def _orders(beam: Beam) -> Iterator[Ints]:
    """The whole orders of the last layer, the most promising first."""
    for last in range(beam.state[_SIZE]):
        sides, node = (list[int](), list[int]()), last
        for layer in beam.trail[::-1]:
            node, move = divmod(int(layer[node]), 1 << _MOVE_BITS)
            sides[move & 1].append(move >> 1)
        yield np.array(sides[FRONT][::-1] + sides[1], np.int64)


def one_sweep(best: Incumbent, tables: Tables, width: int, guide: Guide) -> Iterator[None]:
    line, root = best.line, root_of(best.line)
    tables = aimed_at(line, tables, best.cost - 1)
    layers = np.empty((2, width, len(root)), np.int64)
    layers[0, 0] = root
    trail = np.empty((len(line.times), width), np.int64)
    state = np.array([0, 1, 0, 0, 0], np.int64)
    beam = Beam(
        layers,
        np.zeros((2, width)),
        trail,
        np.empty(width),
        np.empty(width, np.int64),
        state,
        guide,
    )
    children, memory = room_for_children(line), empty_memory(line, width + 1, _MOST_BYTES)
    while not _sweep(line, tables, beam, children, memory, SLICE // 3, best.budget.flag):
        yield
    for order in islice(_orders(beam), 10):
        best.offer(order)
    if not state[_DROPPED] and not state[_SIZE]:
        best.bound_the_better(tables.target + 1)


def beam_search(best: Incumbent, tables: Tables, guide: Guide) -> Iterator[None]:
    """Sweep with ever wider beams, as far as memory and the time that is left allow.

    A beam that cannot grow varies its guide, or it would only repeat itself.
    """
    budget, width, random, varied = best.budget, 1, Random(0), guide
    widest = _MOST_BYTES // (8 * (len(best.order) + 3 * len(root_of(best.line))))
    while widest:
        started = budget.elapsed
        yield from one_sweep(best, tables, width, varied)
        yield
        # A sweep that dies out early is quick, so it promises too much.
        affordable = 0.75 * width * budget.remaining / max(budget.elapsed - started, 1e-3)
        wider = max(min(int(affordable if affordable < 6 * width else 3 * width), widest), 1)
        factor = 1.0 if wider > 1.5 * width else random.uniform(0.7, 1.4)
        width, varied = wider, guide._replace(idle_weight=factor * guide.idle_weight)
