"""Orders that keep the jobs with a fixed position in it."""

from collections.abc import Iterable

from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.search.method import Solution, plan_of


def with_positions(shop: Shop, order: Iterable[int]) -> list[int]:
    """The free jobs in this order, around the fixed ones."""
    fixed = {job.position: index for index, job in enumerate(shop.jobs)}
    free = (index for index in order if shop.jobs[index].position is None)
    return [fixed[place] if place in fixed else next(free) for place in range(len(shop.jobs))]


def given(shop: Shop, _: Budget) -> Solution:
    return Solution(plan_of(with_positions(shop, range(len(shop.jobs)))))
