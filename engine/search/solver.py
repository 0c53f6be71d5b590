"""A solver says which shops it supports, and `exact` takes the most special one that does."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.search.method import Solution

Solve = Callable[[Shop, Budget], Solution]


class Solver(NamedTuple):
    name: str
    supports: Callable[[Shop], bool]
    solve: Solve


def most_special(solvers: Sequence[Solver]) -> Solve:
    """`solvers` stand from the most special to the most general, which supports every shop."""
    return lambda shop, budget: next(s for s in solvers if s.supports(shop)).solve(shop, budget)
