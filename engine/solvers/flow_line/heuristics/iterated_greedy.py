"""Iterated greedy: take a few jobs out, put each back at its best place, and descend.

From Ruiz and Stützle, "A simple and effective iterated greedy algorithm for the permutation
flowshop scheduling problem". It serves the makespan and the maximum lateness.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.budget import interrupted
from engine.search.moves import scrambled
from engine.solvers.flow_line.heuristics.insertion import (
    BITS,
    KNOWN_BACKS,
    KNOWN_FRONTS,
    SIZE,
    Draft,
    cost_of,
    empty_draft,
    insert,
    take,
)
from engine.solvers.flow_line.incumbent import Incumbent, mean_time
from engine.solvers.flow_line.line import Line
from engine.solvers.flow_line.portfolio import SLICE, seed_of

_TAKEN_OUT = 4
# As a share of the mean time of an operation.
_TEMPERATURE = 0.04
# The entries of `Walk.state`.
_ACCEPTED_COST, _BEST_COST, _FAILURES, _TURN = range(4)


class Walk(NamedTuple):
    """The last order accepted and the best one. `head` and `tail` jobs stay where they are."""

    accepted: Ints
    best: Ints
    turns: Ints
    taken: Ints
    state: Ints
    head: int
    tail: int
    temperature: float


@inner_kernel
def _below(draft: Draft, limit: int) -> int:
    draft.state[BITS] = scrambled(draft.state[BITS])
    return (draft.state[BITS] & 0xFFFFFFFF) * limit >> 32


@inner_kernel
def _copy(source: Ints, copy: Ints) -> None:
    for place in range(len(source)):
        copy[place] = source[place]


@lean_kernel
def _iterate(line: Line, draft: Draft, walk: Walk, insertions: int, flag: Ints) -> None:
    """Go on for this many insertions. A descent that is under way resumes at the next call."""
    state, free, cost = walk.state, len(walk.turns), cost_of(line, draft)
    for _ in range(insertions):
        if interrupted(flag):
            return
        descending, target = state[_FAILURES] < free, cost
        if descending:
            state[_TURN] = (state[_TURN] + 1) % free
            place, count = walk.head, 1
            while draft.order[place] != walk.turns[state[_TURN]]:
                place += 1
            walk.taken[0] = take(draft, place)
        else:
            luck = -math.log((_below(draft, 1 << 20) + 1) / (1 << 20))
            if cost - state[_ACCEPTED_COST] <= walk.temperature * luck:
                state[_ACCEPTED_COST] = cost
                _copy(draft.order, walk.accepted)
            else:
                draft.state[KNOWN_FRONTS] = draft.state[KNOWN_BACKS] = 0
                _copy(walk.accepted, draft.order)
            for turn in range(free):
                walk.turns[turn] = draft.order[walk.head + turn]
            state[_TURN], target = _below(draft, free), state[_ACCEPTED_COST]
            count = min(2 + _below(draft, 2 * _TAKEN_OUT - 3), free)
            for turn in range(count):
                walk.taken[turn] = take(draft, walk.head + _below(draft, free - turn))
        for turn in range(count):
            last = draft.state[SIZE] - walk.tail
            cost = insert(line, draft, walk.taken[turn], walk.head, last, target)
        state[_FAILURES] = state[_FAILURES] + 1 if descending and cost >= target else 0
        if cost < state[_BEST_COST]:
            state[_BEST_COST] = cost
            _copy(draft.order, walk.best)


def iterated_greedy(best: Incumbent, number: int) -> Iterator[None]:
    """Search in slices, without end. It moves over to the shared order when that is better."""
    line, (head, tail) = best.line, best.fixed
    draft = empty_draft(line, seed_of(number))
    insertions = max(SLICE // (3 * line.times.size), 1)
    # Stops make the landscape rugged, so every second search is hotter there.
    temperature = _TEMPERATURE * mean_time(line) * (4 if line.has_stops and number % 2 else 1)
    walk = None
    while True:
        if walk is None or best.cost < walk.state[_BEST_COST]:
            order = best.order
            cost = best.cost_of(order)
            draft.order[:] = order
            draft.state[[SIZE, KNOWN_FRONTS, KNOWN_BACKS]] = len(order), 0, 0
            walk = Walk(
                order.copy(),
                order.copy(),
                order[head : len(order) - tail].copy(),
                np.zeros(2 * _TAKEN_OUT, np.int64),
                np.array([cost, cost, 0, 0], np.int64),
                head,
                tail,
                temperature,
            )
        _iterate(line, draft, walk, insertions, best.budget.flag)
        best.offer(walk.best)
        yield
