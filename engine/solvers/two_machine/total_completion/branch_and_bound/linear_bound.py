"""LB5: the linear program of the positional model, for each number K of jobs before the window.

It is solved at the root only. With its duals, the total of any order is the program's value plus
terms that are never negative, and a partial schedule already fixes some of them. The value is
worked out here from the duals, so it is true even where the solver is inexact.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.base.jit import lean_kernel
from engine.solvers.two_machine.total_completion.branch_and_bound.bounds import NOT_APPLICABLE
from engine.solvers.two_machine.total_completion.branch_and_bound.linear_program import (
    Duals,
    solve_program,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.node import (
    Node,
    PaperShop,
    end_of_work,
)

MOST_LINEAR_JOBS = 100


class LinearBound(NamedTuple):
    """The last axis of each array is K, counted from `fewest`.

    `job_costs[position, job]`, `wait_costs[position]` and `idle_costs[position]` price a job's
    place, its wait for machine 2, and machine 2's wait for it. `room_costs` price time left
    unused before the window. `values[depth]` are the bounds at the current node's ancestors.
    """

    fewest: int
    job_costs: Floats
    wait_costs: Floats
    idle_costs: Floats
    room_costs: Floats
    values: Floats


def _empty(count: int, fewest: int, cases: int) -> LinearBound:
    shapes = (count, count), (count,), (count,), (), (count + 1,)
    return LinearBound(fewest, *(np.zeros((*shape, cases)) for shape in shapes))


def no_linear_bound(count: int) -> LinearBound:
    return _empty(count, 0, 0)


def linear_bound(shop: PaperShop, give_up: Callable[[], bool]) -> LinearBound:
    """One that never applies if there are too many jobs, or if `give_up` says so on the way."""
    count = len(shop.first)
    if count > MOST_LINEAR_JOBS:
        return no_linear_bound(count)
    fewest, most = (int((t.cumsum() <= shop.room).sum()) for t in (shop.first[::-1], shop.first))
    bound = _empty(count, fewest, most - fewest + 1)
    for before in range(fewest, most + 1):
        duals = None if give_up() else solve_program(shop, before, give_up)
        if duals is None:
            return no_linear_bound(count)
        _enter(bound, shop, before, duals)
    return bound


def _enter(bound: LinearBound, shop: PaperShop, before: int, duals: Duals) -> None:
    count, case = len(shop.first), before - bound.fewest
    idle, room = np.zeros(count + 1), max(duals.room, 0.0)
    for position in range(count - 1, 0, -1):
        idle[position] = min(max(duals.idle[position - 1], 0.0), 1 + idle[position + 1])
    positions = np.arange(count)
    weights = count - positions - idle[:-1] + room * (positions < before)
    costs = np.outer(weights, shop.first) + np.outer(idle[1:], shop.second) - duals.jobs
    cheapest = costs.min(axis=1)
    terms = [
        *cheapest,
        *duals.jobs,
        float(shop.second.sum()),
        (count - before) * float(shop.length),
        -idle[before] * shop.length,
        -room * shop.room,
    ]
    rounding = 1e-12 * (sum(map(abs, terms)) + count * float(abs(costs).max()))
    bound.values[0, case] = math.fsum(terms) - rounding
    bound.job_costs[:, :, case] = costs - cheapest[:, None]
    bound.wait_costs[:, case] = 1 - idle[:-1] + idle[1:]
    bound.idle_costs[:, case], bound.room_costs[case] = idle[:-1], room


@lean_kernel
def follow_last_job(shop: PaperShop, node: Node, depth: int, bound: LinearBound) -> None:
    """Work out `values[depth]` from the parent's."""
    position = depth - 1
    job, unused = node.path[position], shop.room - node.work[position]
    start2 = node.end2[depth] - shop.second[job]
    wait, idle = start2 - end_of_work(shop, node.work[depth]), start2 - node.end2[position]
    fits = node.work[depth] <= shop.room
    for case in range(len(bound.room_costs)):
        before = bound.fewest + case
        value = bound.values[position, case] + bound.job_costs[position, job, case]
        value += wait * bound.wait_costs[position, case] + idle * bound.idle_costs[position, case]
        if unused >= 0 and fits == (before == position):
            value = np.inf
        elif unused >= 0 and not fits:
            value += unused * bound.room_costs[case]
        bound.values[depth, case] = value


@lean_kernel
def lb5(depth: int, bound: LinearBound) -> int:
    least = np.inf
    for case in range(len(bound.room_costs)):
        least = min(least, bound.values[depth, case])
    return NOT_APPLICABLE if least == np.inf else math.ceil(max(least, 0) * (1 - 1e-12))
