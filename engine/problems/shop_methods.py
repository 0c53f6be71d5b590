"""From a solver of shops to a method of instances. Flow lines and job shops both pass here."""

from collections.abc import Callable

from engine.model.instance import AnyInstance
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.solver import Solve


def on_shop(solve: Solve) -> Callable[[AnyInstance, Budget], Solution]:
    """A method's `run`. The solver gets a finite list of stops, none of them movable."""
    return lambda instance, budget: solve(instance.shop_model, budget)
