"""Checked schedules of the arrivals so far, and of the same jobs in other orders of arrival."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from math import factorial
from random import Random
from typing import NamedTuple

import numpy as np

from engine.problems.semi_online.instance import SemiOnlineInstance
from engine.problems.semi_online.premise import Foresight
from engine.problems.semi_online.problem import PROBLEM
from engine.problems.semi_online.runs import ONLINE_RUNS
from engine.problems.solving import checked_result, ratio_to
from engine.schedule.result import Result

_MOST_ORDERS = 300
_MOST_JOBS_IN_ALL = 60_000


class Trial(NamedTuple):
    """One order of arrival, and each method's makespan over the bound; None where it fails."""

    order: Sequence[int]
    ratios: dict[str, float | None]


def arriving(instance: SemiOnlineInstance, order: Sequence[int]) -> SemiOnlineInstance:
    """The instance in which just these jobs arrive, in this order."""
    return instance.changed(jobs=[instance.jobs[job] for job in order], description="")


def run_online(instance: SemiOnlineInstance, method: str, known: Foresight) -> Result:
    return checked_result(PROBLEM, instance, method, ONLINE_RUNS[method](instance, known))


def arrival_orders(instance: SemiOnlineInstance, seed: int = 0) -> list[Sequence[int]]:
    """Every order if they are few. Else the given one, some that tend to hurt, and random ones."""
    first, second, count = instance.shop.first, instance.shop.second, len(instance.jobs)
    if count < 10 and factorial(count) <= _MOST_ORDERS:
        return list(permutations(range(count)))
    keys = (np.arange(count), second - first, -first, second, -first - second, first + second)
    orders: list[Sequence[int]] = [np.argsort(key, kind="stable").tolist() for key in keys]
    random = Random(seed)
    while len(orders) < min(_MOST_ORDERS, _MOST_JOBS_IN_ALL // count):
        orders.append(random.sample(range(count), count))
    return orders


def trials(
    instance: SemiOnlineInstance, known: Foresight, orders: Sequence[Sequence[int]]
) -> Iterator[Trial]:
    """The offline optimum does not depend on the order of arrival, so `known` serves them all."""
    for order in orders:
        shuffled, ratios = arriving(instance, order), {}
        for method in ONLINE_RUNS:
            ratios[method] = ratio_to(run_online(shuffled, method, known).exact_value, known.bound)
        yield Trial(order, ratios)
