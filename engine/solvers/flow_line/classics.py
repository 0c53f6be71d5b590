"""Shops that a classic method solves exactly: most have one machine."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.search.method import Guarantee, Solution, plan_of
from engine.search.shop_arrays import goal_of
from engine.search.solver import Solver
from engine.solvers.dispatching.priorities import due_of, work_of
from engine.solvers.flow_line import guarantees, rules
from engine.solvers.flow_line.prefix import timed, value_of

Rule = Callable[[Shop], list[int]]

_MOST_CELLS = 100_000_000


def _proven(name: str, supports: Callable[[Shop], bool], rule: Rule) -> Solver:
    def solve(shop: Shop, _: Budget) -> Solution:
        order = rule(shop)
        value = value_of(shop, timed(shop, order))
        return Solution(plan_of(order), value, value, [f"Solved by {name}."])

    return Solver(name, supports, solve)


def _optimal(guarantee: Callable[[Shop], Guarantee], *machines: int) -> Callable[[Shop], bool]:
    return lambda shop: len(shop.machines) in machines and guarantee(shop).ratio == Fraction(1)


def _is_makespan_with_releases(shop: Shop) -> bool:
    one_machine = len(shop.machines) == 1 and shop.has_only("stops", "releases")
    return one_machine and shop.objective == "makespan"


def _by_release(shop: Shop) -> list[int]:
    # Of jobs with one release, those that take no time go first: they need no working time.
    keys = [(job.steps[0].release, work_of(job) > 0) for job in shop.jobs]
    return sorted(range(len(keys)), key=keys.__getitem__)


def _fits_lawler_moore(shop: Shop) -> bool:
    if shop.objective != "late_jobs" or len(shop.machines) > 1 or not shop.has_only("stops"):
        return False
    return len(shop.jobs) * int(goal_of(shop).weight.sum()) <= _MOST_CELLS


def lawler_moore(shop: Shop) -> list[int]:
    """Dynamic programming by due date: the least work with which each weight can be on time.

    From Lawler and Moore, "A functional equation and its application to resource allocation and
    sequencing problems", in the form that runs over weights, which are small more often than times.
    """
    jobs, weights = shop.jobs, goal_of(shop).weight
    by_due = sorted(range(len(jobs)), key=lambda index: due_of(jobs[index]))
    dated = [index for index in by_due if jobs[index].due is not None and weights[index]]
    unreached = sum(map(work_of, jobs)) + 1
    least, taken = np.full(int(weights.sum()) + 1, unreached, np.int64), []
    least[0], worked = 0, rules.working_clock(shop.machines[0])
    for index in dated:
        usable = min(worked(jobs[index].due or 0), unreached - 1)
        loads = least[: -weights[index]] + work_of(jobs[index])
        better = (loads <= usable) & (loads < least[weights[index] :])
        least[weights[index] :][better] = loads[better]
        taken.append(better)
    weight, on_time = int(np.flatnonzero(least < unreached)[-1]), set()
    for index, better in zip(dated[::-1], taken[::-1], strict=True):
        if weight >= weights[index] and better[weight - weights[index]]:
            on_time.add(index)
            weight -= weights[index]
    return sorted(by_due, key=lambda index: index not in on_time)


CLASSIC_SOLVERS = (
    _proven("taking the jobs as they are released", _is_makespan_with_releases, _by_release),
    _proven("the shortest time first", _optimal(guarantees.spt, 1), rules.spt),
    _proven("Smith's rule", _optimal(guarantees.wspt, 1), rules.wspt),
    _proven("Jackson's rule", _optimal(guarantees.edd, 1), rules.edd),
    _proven("Moore and Hodgson's rule", _optimal(guarantees.moore, 1), rules.moore),
    _proven("Lawler and Moore's dynamic program", _fits_lawler_moore, lawler_moore),
    _proven("Johnson's rule", _optimal(guarantees.johnson, 2, 3), rules.johnson),
)
