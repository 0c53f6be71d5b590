"""What the searches share: critical paths, and moving one operation to another place."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel
from engine.solvers.job_shop.graph import FAR, Graph, Records, Sequencing, records
from engine.solvers.job_shop.timing import arrival_of, assign, free_for

_MODULUS = 2**31 - 1
_MULTIPLIER = 48271


class Walk(NamedTuple):
    """One thread's search, which kernels carry on from call to call.

    `state[0]` holds its counters. `best` is the best plan of the current run, and `cost` in the
    state is that plan's. `path` and `shifted` are room to work in. `flag` and `settled` end a run.
    """

    state: Records
    best: Sequencing
    path: Ints
    shifted: Ints
    flag: Ints
    settled: Ints


def new_walk(count: int, seed: int, flag: Ints, settled: Ints) -> Walk:
    state = records(1, "seed stamp step length cost enough stop_at")
    state.seed, state.cost = seed % (_MODULUS - 1) + 1, FAR
    order, resources, path, shifted = np.zeros((4, count), np.int64)
    return Walk(state, Sequencing(order, resources), path, shifted, flag, settled)


@inner_kernel
def below(state: Records, count: int) -> int:
    """A random number from 0 to `count` - 1, by Park and Miller's generator."""
    state.seed = state.seed * _MULTIPLIER % _MODULUS
    return state.seed * count >> 31


@inner_kernel
def trace(graph: Graph, walk: Walk, last: int) -> int:
    """Put a critical path to `last` at the end of `walk.path`, and return where it begins."""
    nodes, place, operation = graph.nodes, len(walk.path), last
    while True:
        place -= 1
        walk.path[place] = operation
        node = nodes[operation]
        free, arrival = free_for(graph, operation), arrival_of(graph, node)
        if free > arrival or (free == arrival and free > 0 and below(walk.state[0], 2) == 0):
            operation = node.prev
        elif arrival > 0 and nodes[node.job_prev].end == arrival:
            operation = node.job_prev
        else:
            return place


@inner_kernel
def may_lead_to(graph: Graph, one: int, other: int) -> bool:
    """False only if the graph has no path from `one` to `other`.

    An operation takes at least its time, so these tests hold with any stops and lost work.
    """
    if max(one, other) == len(graph.order):
        return False
    first, second = graph.nodes[one], graph.nodes[other]
    return one == other or (
        first.latest_start + first.time <= second.latest_start
        and first.end <= second.end - second.time
        and first.rank < second.rank
    )


@inner_kernel
def relink(graph: Graph, operation: int, resource: int, before: int) -> None:
    """Put the operation right after `before` on the resource. Ranks are left as they are."""
    nodes, none, node = graph.nodes, len(graph.order), graph.nodes[operation]
    nodes[node.prev].next, nodes[node.next].prev = node.next, node.prev
    if node.prev == none:
        graph.first[node.resource] = node.next
    if resource != node.resource:
        assign(graph, node, resource)
    node.prev = before
    if before == none:
        node.next, graph.first[resource] = graph.first[resource], operation
    else:
        node.next, nodes[before].next = nodes[before].next, operation
    nodes[node.next].prev = operation


@inner_kernel
def move(graph: Graph, walk: Walk, operation: int, resource: int, before: int) -> tuple[int, int]:
    """Relink the operation and mend the topological order.

    Returns the least rank whose head may have changed and the greatest whose tail may have. If
    the move would close a cycle, it is not made, and both are -1.
    """
    nodes, none, node = graph.nodes, len(graph.order), graph.nodes[operation]
    old_resource, old_prev, low = node.resource, node.prev, node.rank
    relink(graph, operation, resource, before)
    high, far = low, low
    if node.prev < none and nodes[node.prev].rank > low:
        high = far = nodes[node.prev].rank
    elif node.next < none and nodes[node.next].rank < low:
        low = far = nodes[node.next].rank
    if low < high and not _carry(graph, walk, operation, far):
        relink(graph, operation, old_resource, old_prev)
        return -1, -1
    return low, high


@inner_kernel
def _carry(graph: Graph, walk: Walk, operation: int, far: int) -> bool:
    """Take the operation past the rank `far`, with all that must stay on its far side."""
    nodes, order, state = graph.nodes, graph.order, walk.state[0]
    start = nodes[operation].rank
    step = 1 if far > start else -1
    state.stamp += 1
    nodes[operation].mark = stamp = state.stamp
    for rank in range(start + step, far + step, step):
        node = nodes[order[rank]]
        one, other = (node.prev, node.job_prev) if step > 0 else (node.next, node.job_next)
        if max(nodes[one].mark, nodes[other].mark) == stamp:
            node.mark = stamp
    if nodes[order[far]].mark == stamp:
        return False
    count, place = 0, start
    for rank in range(start, far + step, step):
        each = order[rank]
        if nodes[each].mark == stamp:
            walk.shifted[count] = each
            count += 1
        else:
            order[place], nodes[each].rank = each, place
            place += step
    for carried in walk.shifted[:count]:
        order[place], nodes[carried].rank = carried, place
        place += step
    return True
