"""Tabu search on the critical path, for the makespan and the maximum lateness.

It aims at one less than the best cost of its run, and treats pins and deadlines as further limits.
A move is tabu if it restores an order of two operations, or a resource, that was changed lately.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, int64, lean_kernel
from engine.search.budget import interrupted
from engine.solvers.job_shop.graph import FAR, Graph, Records, records
from engine.solvers.job_shop.local.moves import Walk, below, move, trace
from engine.solvers.job_shop.local.neighbours import (
    KINDS,
    best_insertion,
    is_safe_shift,
    list_shifts,
    shift_estimate,
)
from engine.solvers.job_shop.timing import cost_of, overrun, save, update_heads, update_tails

_SLOTS = 2**14
_SPREAD = 40_507
# About this many operations of a long path try other resources in one step.
_MOST_TRANSFERS = 40


class Memory(NamedTuple):
    """`until` is a hash table of the step at which a move is free again.

    `pick[0]` is the best move of this step so far, and `pick[1]` a random one. A move to a slower
    machine loads the shop, so `thrift` times the extra time is added to its estimate.
    """

    until: Ints
    shifts: Ints
    pick: Records
    tenure: int
    tenure_range: int
    thrift: int


def new_memory(count: int, tenure: int, tenure_range: int, thrift: int) -> Memory:
    shifts = np.zeros((KINDS * count, 3), np.int64)
    pick = records(2, "estimate seen place to resource before")
    return Memory(np.zeros(_SLOTS, np.int64), shifts, pick, tenure, tenure_range, thrift)


@lean_kernel
def tabu_search(graph: Graph, walk: Walk, memory: Memory, steps: int) -> bool:
    """Carry on for `steps` steps. Returns whether the run is over.

    It ends `length` steps after its last improvement, or at a cost of `enough`.
    """
    state, last = walk.state[0], len(graph.order) - 1
    target, high = state.cost - 1, last
    if state.cost == FAR:
        target = graph.base_cost
        for operation in graph.ends:
            target = max(target, graph.nodes[operation].end - graph.nodes[operation].due)
    for _ in range(steps):
        cost = cost_of(graph)
        if cost < state.cost:
            save(graph, walk.best)
            state.cost, state.stop_at = cost, state.step + state.length
            target, high = cost - 1, last
        if state.cost <= state.enough or state.step >= state.stop_at:
            return True
        if interrupted(walk.flag) or interrupted(walk.settled):
            return True
        state.step += 1
        update_tails(graph, high, target)
        start = trace(graph, walk, _culprit(graph, state, target))
        for pick in memory.pick:
            pick.estimate, pick.seen = FAR, 0
        _weigh_shifts(graph, walk, memory, start, target)
        if graph.flexible or graph.has_pins:
            _weigh_transfers(graph, walk, memory, start)
        pick = memory.pick[0 if memory.pick[0].seen else 1]
        if pick.seen == 0:
            return True
        _forbid_return(graph, walk, memory, pick)
        low, high = move(graph, walk, walk.path[pick.place], pick.resource, pick.before)
        update_heads(graph, max(low, int64(0)))
    return False


@inner_kernel
def _culprit(graph: Graph, state: Records, target: int) -> int:
    """The operation that overruns most, or one of them at random."""
    most, ties, chosen = -FAR, 0, 0
    for operation in graph.ends:
        node = graph.nodes[operation]
        excess = node.end - node.due - target
        if graph.has_pins:
            excess = max(excess, overrun(graph, operation))
        if excess >= most:
            ties = ties + 1 if excess == most else 1
            if ties == 1 or below(state, ties) == 0:
                most, chosen = excess, operation
    return chosen


@inner_kernel
def _slot(one: int, other: int) -> int:
    return (one * _SPREAD + other) & (_SLOTS - 1)


@inner_kernel
def _passed(path: Ints, place: int, to: int, index: int) -> tuple[int, int]:
    """The moved operation and one that it passes, in the order that the shift gives them."""
    if to > place:
        return path[place + 1 + index], path[place]
    return path[place], path[to + index]


@inner_kernel
def _is_tabu(walk: Walk, memory: Memory, place: int, to: int) -> bool:
    for index in range(abs(to - place)):
        one, other = _passed(walk.path, place, to, index)
        if memory.until[_slot(one, other)] > walk.state[0].step:
            return True
    return False


@inner_kernel
def _weigh_shifts(graph: Graph, walk: Walk, memory: Memory, start: int, target: int) -> None:
    path, state = walk.path, walk.state[0]
    for row in range(list_shifts(graph, walk, start, target, memory.shifts)):
        place, to, inner = memory.shifts[row, 0], memory.shifts[row, 1], memory.shifts[row, 2]
        if not is_safe_shift(graph, path, place, to):
            continue
        estimate = shift_estimate(graph, path, place, to, inner, memory.pick[0].estimate)
        if estimate == FAR or estimate > memory.pick[0].estimate:
            continue
        passed = graph.nodes[path[to]]
        pick = _offer(memory, state, estimate, _is_tabu(walk, memory, place, to))
        if pick >= 0:
            chosen = memory.pick[pick]
            chosen.place, chosen.to, chosen.resource = place, to, passed.resource
            chosen.before = path[to] if to > place else passed.prev


@inner_kernel
def _weigh_transfers(graph: Graph, walk: Walk, memory: Memory, start: int) -> None:
    """Moves to another resource; from behind a pin, also into an earlier gap on the same one."""
    nodes, path, state = graph.nodes, walk.path, walk.state[0]
    length = len(path) - start
    for place in range(start, len(path)):
        if length > _MOST_TRANSFERS and below(state, length) >= _MOST_TRANSFERS:
            continue
        node = nodes[path[place]]
        left = nodes[node.prev].end - nodes[node.next].latest_start
        for index in range(node.first_choice, node.end_choice):
            choice = graph.choices[index]
            for resource in range(choice.first, choice.end):
                if resource == node.resource and nodes[node.prev].pin == FAR:
                    continue
                estimate, before = best_insertion(graph, path[place], choice, resource)
                estimate = max(estimate, left)
                if 0 < estimate < FAR:
                    estimate = max(1, estimate + (choice.time - node.time) * memory.thrift)
                if estimate == FAR or estimate > memory.pick[0].estimate:
                    continue
                until = memory.until[_slot(path[place], len(path) + resource)]
                pick = _offer(memory, state, estimate, until > state.step)
                if pick >= 0:
                    chosen = memory.pick[pick]
                    chosen.place, chosen.to = place, place
                    chosen.resource, chosen.before = resource, before


@inner_kernel
def _offer(memory: Memory, state: Records, estimate: int, tabu: bool) -> int:
    """Which pick the move replaces, or -1. Each of equal moves has the same chance."""
    index = 1 if tabu and estimate > 0 else 0
    pick = memory.pick[index]
    if index == 0 and estimate < pick.estimate:
        pick.estimate, pick.seen = estimate, 0
    pick.seen += 1
    return index if pick.seen == 1 or below(state, pick.seen) == 0 else -1


@inner_kernel
def _forbid_return(graph: Graph, walk: Walk, memory: Memory, pick: Records) -> None:
    path, state = walk.path, walk.state[0]
    until = state.step + memory.tenure + below(state, memory.tenure_range)
    if pick.place == pick.to:
        operation = path[pick.place]
        memory.until[_slot(operation, len(path) + graph.nodes[operation].resource)] = until
    for index in range(abs(pick.to - pick.place)):
        one, other = _passed(path, pick.place, pick.to, index)
        memory.until[_slot(other, one)] = until
