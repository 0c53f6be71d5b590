"""A handful of jobs: try every order, in plain Python, so that an exercise needs no compiler."""

from math import factorial

from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.search.method import Solution, plan_of
from engine.solvers.flow_line.prefix import Prefix, empty_prefix, extended, value_of

_MOST_OPERATIONS = 30_000


def has_few_jobs(shop: Shop) -> bool:
    free = sum(job.position is None for job in shop.jobs)
    return len(shop.jobs) <= 100 and factorial(free) * len(shop.steps) <= _MOST_OPERATIONS


def every_order(shop: Shop, _: Budget) -> Solution:
    fixed = {job.position: index for index, job in enumerate(shop.jobs)}
    best: list[tuple[Prefix, list[int]]] = []

    def complete(prefix: Prefix, order: list[int], free: list[int]) -> None:
        if best and prefix.rank >= best[0][0].rank:
            return
        if len(order) == len(shop.jobs):
            best[:] = [(prefix, order)]
            return
        for job in [fixed[len(order)]] if len(order) in fixed else free:
            rest = [other for other in free if other != job]
            complete(extended(shop, prefix, [job]), [*order, job], rest)

    complete(empty_prefix(shop), [], [k for k, job in enumerate(shop.jobs) if job.position is None])
    value = value_of(shop, best[0][0])
    return Solution(plan_of(best[0][1]), value, value)
