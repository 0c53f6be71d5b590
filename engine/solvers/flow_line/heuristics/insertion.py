"""Taillard's insertion: all places for one job in O(nm), for the makespan or maximum lateness.

From "Some efficient heuristic methods for the flow shop sequencing problem". His tails are here
latest starts against a target, so that they also hold with stops, releases and changeovers.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.base.limits import NEVER
from engine.search.moves import scrambled
from engine.search.shop_arrays import LARGEST, job_cost, with_cost
from engine.solvers.flow_line.line import RELEASE, Line
from engine.solvers.flow_line.timing import (
    NOBODY,
    OPEN,
    advance,
    changeover_row,
    deadline_of,
    family_of,
    retreat,
    set_up,
)

# The entries of `Draft.state`.
SIZE, KNOWN_FRONTS, KNOWN_BACKS, TARGET, BITS = range(5)


class Draft(NamedTuple):
    """An order that grows and shrinks. Only the rows that a change has touched are timed again.

    `fronts[k]` follows the first k jobs and ends with their cost. `backs[k]` precedes the last k
    and ends with their slack. With BITS of 0, the first of equally good places is taken.
    """

    order: Ints
    fronts: Ints
    backs: Ints
    trial: Ints
    state: Ints


def empty_draft(line: Line, seed: int = 0) -> Draft:
    count, machines = line.times.shape
    fronts, backs = np.full((2, count + 1, 2 * machines + 1), NOBODY, np.int64)
    fronts[0, :machines], fronts[0, -1] = 0, -OPEN * (line.goal.form == LARGEST)
    backs[0, :machines], backs[0, -1] = OPEN, OPEN
    state = np.array([0, 0, 0, 0, seed], np.int64)
    return Draft(np.zeros(count, np.int64), fronts, backs, fronts[0].copy(), state)


@inner_kernel
def put(draft: Draft, place: int, job: int) -> None:
    order, state = draft.order, draft.state
    for later in range(state[SIZE], place, -1):
        order[later] = order[later - 1]
    order[place] = job
    state[KNOWN_FRONTS] = min(state[KNOWN_FRONTS], place)
    state[KNOWN_BACKS] = min(state[KNOWN_BACKS], state[SIZE] - place)
    state[SIZE] += 1


@inner_kernel
def take(draft: Draft, place: int) -> int:
    order, state, job = draft.order, draft.state, draft.order[place]
    state[SIZE] -= 1
    for later in range(place, state[SIZE]):
        order[later] = order[later + 1]
    state[KNOWN_FRONTS] = min(state[KNOWN_FRONTS], place)
    state[KNOWN_BACKS] = min(state[KNOWN_BACKS], state[SIZE] - place)
    return job


@lean_kernel
def cost_of(line: Line, draft: Draft) -> int:
    """Bring the fronts up to date."""
    fronts, size = draft.fronts, draft.state[SIZE]
    for place in range(draft.state[KNOWN_FRONTS], size):
        job = draft.order[place]
        end = advance(line, job, fronts[place], fronts[place + 1])
        fronts[place + 1, -1] = with_cost(
            line.goal, fronts[place, -1], job_cost(line.goal, job, end)
        )
    draft.state[KNOWN_FRONTS] = size
    return fronts[size, -1]


@inner_kernel
def _slack(
    line: Line, job: int, front: Ints, back: Ints, trial: Ints, target: int, least: int
) -> int:
    """How much earlier than needed the job gets out of the way, or anything below `least`."""
    machines, slack = line.times.shape[1], min(target - front[-1], back[-1])
    if slack < least:
        return slack
    if line.simple:
        times, family, end = line.times[job], family_of(line, job), line.dates[RELEASE, job, 0]
        into = line.changeovers[changeover_row(line, front[machines], family)]  # type: ignore[arg-type]
        out = line.changeovers[changeover_row(line, family, back[machines])]  # type: ignore[arg-type]
        for machine in range(machines):
            end = max(end, front[machine] + into[machine]) + times[machine]
            slack = min(slack, back[machine] - out[machine] - end)
            if slack < least:
                return slack
    else:
        end = advance(line, job, front, trial)
        for machine in range(machines):
            free, following = trial[machine], back[machines + machine]
            if following != NOBODY:
                free = set_up(line, machine, free, trial[machines + machine], following)
            slack = min(slack, back[machine] - free)
    return min(slack, deadline_of(line, job, target) - end)


@lean_kernel
def insert(line: Line, draft: Draft, job: int, first: int, last: int, target: int) -> int:
    """Put the job where it leaves the most slack, between two places. Return the new cost.

    Without stops that is the best place, whatever the target. With stops it meets the target if
    any place does.
    """
    state, backs, size = draft.state, draft.backs, draft.state[SIZE]
    if not line.has_stops:
        target = 0
    elif target != state[TARGET]:
        state[TARGET], state[KNOWN_BACKS] = target, 0
    cost_of(line, draft)
    for count in range(state[KNOWN_BACKS], size - first):
        other = draft.order[size - 1 - count]
        slack = retreat(
            line, other, deadline_of(line, other, target), backs[count], backs[count + 1]
        )
        backs[count + 1, -1] = min(backs[count, -1], slack)
    state[KNOWN_BACKS] = max(state[KNOWN_BACKS], size - first)

    most, best, ties = -NEVER, first, 0
    for place in range(first, last + 1):
        slack = _slack(
            line, job, draft.fronts[place], backs[size - place], draft.trial, target, most
        )
        if slack > most:
            most, best, ties = slack, place, 1
        elif slack == most and state[BITS]:
            ties += 1
            state[BITS] = scrambled(state[BITS])
            if (state[BITS] & 0xFFFF) * ties < 0x10000:
                best = place
    put(draft, best, job)
    return cost_of(line, draft) if line.has_stops else -most
