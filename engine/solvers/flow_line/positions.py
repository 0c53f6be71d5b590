"""Orders that keep the jobs with a fixed position in it."""

from collections.abc import Iterable
from typing import NamedTuple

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


class Layout(NamedTuple):
    """The jobs fixed at the start of the order, the others, and those fixed at its end."""

    head: list[int]
    middle: list[int]
    tail: list[int]


def layout_of(shop: Shop, order: Iterable[int]) -> Layout:
    whole = with_positions(shop, order)
    free = [place for place, job in enumerate(whole) if shop.jobs[job].position is None]
    first, last = (free[0], free[-1] + 1) if free else (len(whole), len(whole))
    return Layout(whole[:first], whole[first:last], whole[last:])
