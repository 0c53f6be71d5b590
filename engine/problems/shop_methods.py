"""From a solver of shops to a method of instances. Flow lines and job shops both pass here."""

from collections.abc import Callable
from dataclasses import replace

from engine.model.expansion import expanded, first_horizon
from engine.model.instance import AnyInstance
from engine.model.shop import Shop
from engine.schedule.decoder import decode
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.solver import Solve


def on_shop(solve: Solve, searches: bool = False) -> Callable[[AnyInstance, Budget], Solution]:
    """A method's `run`. The solver gets a finite list of stops, none of them movable.

    `searches` marks a solver that may use all of its time limit, as opposed to a rule.
    """
    return lambda instance, budget: _on_calendar(solve, instance.shop_model, budget)


def _on_calendar(solve: Solve, shop: Shop, budget: Budget) -> Solution:
    if not shop.has_shifts:
        return solve(shop, budget)
    horizon = first_horizon(shop)
    while True:
        solution = solve(expanded(shop, horizon), budget)
        if solution.plan is None:
            return solution
        end = max((operation.end_tick for operation in decode(shop, solution.plan)), default=0)
        if end <= horizon:
            return solution
        if budget.expired:
            return replace(solution, value=None, guarantee=None)
        horizon = 2 * end
