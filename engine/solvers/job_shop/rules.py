"""The priority rules of a job shop, and Jackson's rule for two machines."""

from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate

import numpy as np

from engine.base.arrays import Floats
from engine.model.shop import Shop
from engine.schedule.plan import Plan
from engine.search.method import Guarantee
from engine.solvers.dispatching import priorities
from engine.solvers.job_shop.dispatch import Priority, dispatch
from engine.solvers.job_shop.timeline import least_times

Rule = Callable[[Shop], Plan]


def given(shop: Shop) -> Plan:
    return dispatch(shop, Priority(lambda operation, _: operation))


def fifo(shop: Shop) -> Plan:
    return dispatch(shop, Priority(lambda _, arrival: arrival))


def spt(shop: Shop) -> Plan:
    return _by(shop, priorities.spt(_waiting(shop)))


def wspt(shop: Shop) -> Plan:
    return _by(shop, priorities.wspt(_waiting(shop)))


def edd(shop: Shop) -> Plan:
    return _by(shop, priorities.edd(_waiting(shop)))


def most_work_left(shop: Shop) -> Plan:
    return _by(shop, -_waiting(shop).work_left)


def atc(shop: Shop) -> Plan:
    """Apparent tardiness cost, with slack measured in the shop's mean operation."""
    waiting = _waiting(shop)
    at_first = priorities.atc(waiting).tolist()
    without_slack = priorities.atc(waiting._replace(due=0)).tolist()
    rate = 1 / (priorities.LOOK_AHEAD * waiting.mean_time)
    return dispatch(shop, Priority(lambda o, _: at_first[o], without_slack.__getitem__, rate))


def jackson(shop: Shop) -> Plan:
    """Jobs that go on to the other machine first, in Johnson's order; those that return, last."""
    times, left = least_times(shop), work_left(shop)
    keys: list[tuple[int, int]] = []
    for job in shop.jobs:
        for place in range(len(job.steps)):
            time, later = times[len(keys)], left[len(keys)] - times[len(keys)]
            johnson = (0, time) if time <= later else (1, -later)
            keys.append(johnson if later else (3, 0) if place else (2, 0))
    return dispatch(shop, Priority(lambda operation, _: keys[operation]))


def jackson_guarantee(shop: Shop) -> Guarantee:
    routes = [[step.choices[0].machine for step in job.steps] for job in shop.jobs]
    if shop.objective != "makespan":
        fault = "the objective is not the makespan"
    elif len(shop.machines) > 2 or not shop.has_only():
        fault = "the shop is more than two plain machines that are always available"
    elif any(len(set(route)) < len(route) for route in routes):
        fault = "a job visits a machine twice"
    else:
        return Guarantee(Fraction(1), "Jackson's rule is optimal: no job visits a machine twice.")
    return Guarantee(None, f"Jackson's rule has no guarantee here: {fault}.")


def work_left(shop: Shop) -> list[int]:
    """For each operation, the least time of it and of the rest of its route."""
    times, left = least_times(shop), list[int]()
    for job in shop.jobs:
        route = times[len(left) : len(left) + len(job.steps)]
        left += reversed(list(accumulate(reversed(route))))
    return left


def _by(shop: Shop, array: Floats) -> Plan:
    keys = array.tolist()
    return dispatch(shop, Priority(lambda operation, _: keys[operation]))


def _waiting(shop: Shop) -> priorities.Waiting:
    """Every operation, as it would wait at time 0."""
    jobs, times = [job for job in shop.jobs for _ in job.steps], least_times(shop)
    columns = times, work_left(shop), list(map(priorities.due_of, jobs)), [j.weight for j in jobs]
    time, left, due, weight = (np.array(column, np.float64) for column in columns)
    return priorities.Waiting(time, left, due, weight, 0, sum(times) / len(times) if times else 1)
