"""NEH: take the jobs one by one, and put each where the order so far costs least.

From Nawaz, Enscore and Ham, "A heuristic algorithm for the m-machine, n-job flow-shop sequencing
problem". Small lines are done in plain Python, which needs no compiler and can show its steps.
"""

from collections.abc import Iterator
from math import isqrt
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.base.limits import NEVER
from engine.model.objectives import OBJECTIVES
from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.search.method import Solution, plan_of
from engine.search.shop_arrays import LARGEST, job_cost
from engine.solvers.dispatching.priorities import work_of
from engine.solvers.flow_line import rules
from engine.solvers.flow_line.heuristics.insertion import (
    SIZE,
    Draft,
    cost_of,
    empty_draft,
    insert,
    put,
)
from engine.solvers.flow_line.line import Line, line_of
from engine.solvers.flow_line.positions import Layout, layout_of, with_positions
from engine.solvers.flow_line.prefix import Prefix, extended, timed
from engine.solvers.flow_line.timing import advance

# How many operations each version may time.
_MOST_IN_PYTHON = 200_000
_MOST_COMPILED = 500_000_000


class Insertion(NamedTuple):
    """One step: the outcome at each place, and the movable jobs' order after the best."""

    job: int
    trials: list[Prefix]
    place: int
    order: list[int]


def starting_layout(shop: Shop) -> Layout:
    """The jobs in the turn in which they are inserted: for the makespan, the longest first."""
    objective = OBJECTIVES[shop.objective]
    if objective.dues:
        return layout_of(shop, rules.edd(shop))
    if objective.adds:
        return layout_of(shop, (rules.wspt if objective.weights else rules.spt)(shop))
    return layout_of(shop, sorted(range(len(shop.jobs)), key=lambda j: -work_of(shop.jobs[j])))


def insertions(shop: Shop) -> Iterator[Insertion]:
    head, middle, tail = starting_layout(shop)
    start, order = timed(shop, head), list[int]()
    for job in middle:
        prefix, trials = start, []
        for place in range(len(order) + 1):
            trials.append(extended(shop, prefix, [job, *order[place:], *tail]))
            prefix = extended(shop, prefix, order[place : place + 1])
        best = min(range(len(trials)), key=lambda place: trials[place].rank)
        order = [*order[:best], job, *order[best:]]
        yield Insertion(job, trials, best, order)


def is_small(shop: Shop) -> bool:
    return len(shop.jobs) ** 2 * len(shop.steps) // 6 <= _MOST_IN_PYTHON


@lean_kernel
def _insert_by_sum(line: Line, draft: Draft, job: int, first: int, last: int) -> None:
    """Time the rest of the order for each place. Late places are cheap, so they go first."""
    cost_of(line, draft)
    least, soonest, best, size = NEVER, NEVER, last, draft.state[SIZE]
    for place in range(last, first - 1, -1):
        front, cost, makespan = draft.fronts[place], draft.fronts[place, -1], 0
        for turn in range(place - 1, size):
            other = job if turn < place else draft.order[turn]
            cost += job_cost(line.goal, other, advance(line, other, front, draft.trial))
            front = draft.trial
            if cost > least:
                break
        for machine in range(line.times.shape[1]):
            makespan = max(makespan, front[machine])
        if cost < least or (cost == least and makespan <= soonest):
            least, soonest, best = cost, makespan, place
    put(draft, best, job)


@lean_kernel
def _build(line: Line, draft: Draft, jobs: Ints, head: int, tail: int, reach: int) -> None:
    cost = cost_of(line, draft) if draft.state[SIZE] else 0
    for job in jobs:
        last = draft.state[SIZE] - tail
        if line.goal.form == LARGEST:
            cost = insert(line, draft, job, max(head, last - reach), last, max(cost, -(2**61)))
        else:
            _insert_by_sum(line, draft, job, max(head, last - reach), last)


def reach_of(line: Line, effort: int = _MOST_COMPILED) -> int:
    """How many of the last places a job may try."""
    each = effort // line.times.size // (1 if line.simple else 3)
    return max(each if line.goal.form == LARGEST else isqrt(4 * each), 1)


def compiled_neh(shop: Shop, line: Line, reach: int, budget: Budget | None = None) -> list[int]:
    """Once the budget has run out, the other jobs go to the end."""
    head, middle, tail = starting_layout(shop)
    draft = empty_draft(line)
    draft.state[SIZE] = len(head + tail)
    draft.order[: len(head + tail)] = head + tail
    for jobs in np.array_split(np.array(middle, np.int64), 1 + len(middle) // 100):
        _build(line, draft, jobs, len(head), len(tail), 0 if budget and budget.expired else reach)
    return with_positions(shop, draft.order.tolist())


def neh(shop: Shop, _: Budget) -> Solution:
    if is_small(shop):
        steps = list(insertions(shop))
        return Solution(plan_of(with_positions(shop, steps[-1].order if steps else ())))
    line = line_of(shop)
    reach = reach_of(line)
    notes = [f"The line is long, so each job tried only the last {reach + 1:,} places."]
    order = compiled_neh(shop, line, reach)
    return Solution(plan_of(order), notes=notes if reach + 1 < len(order) else [])
