"""From a solver of shops to a method of instances. Flow lines and job shops both pass here."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine.base.errors import InputError, ScheduleError
from engine.base.limits import MAX_TOTAL
from engine.model.expansion import expanded
from engine.model.instance import TOO_LARGE, AnyInstance
from engine.model.obstacles import workable
from engine.model.shop import Shop
from engine.schedule.decoder import decode
from engine.schedule.plan import Plan
from engine.schedule.reach import reach
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.solver import Solve
from engine.solvers.maintenance import rule_with_maintenance, search_with_maintenance


def on_shop(solve: Solve, searches: bool = False) -> Callable[[AnyInstance, Budget], Solution]:
    """A method's `run`. The solver gets a finite list of stops, none of them movable.

    `searches` marks a solver that may use all of its time limit, as opposed to a rule.
    """
    on_calendar = partial(_on_calendar, solve)
    with_maintenance = search_with_maintenance if searches else rule_with_maintenance

    def run(instance: AnyInstance, budget: Budget) -> Solution:
        shop = workable(instance.shop_model)
        if shop.maintenance:
            return with_maintenance(on_calendar, shop, budget)
        return on_calendar(shop, budget)

    return run


def _on_calendar(solve: Solve, shop: Shop, budget: Budget) -> Solution:
    """Solve with the breaks up to a horizon, and again with more if the plan runs past it.

    Without the later breaks the shop is a relaxation, so the solver's bound holds either way.
    """
    if not shop.has_shifts:
        solution = solve(shop, budget)
        if solution.plan is not None and shop.permutation and "pins" in shop.extras:
            _end_of(shop, solution.plan)
        return solution
    horizon = reach(shop)
    while True:
        finite = expanded(shop, horizon)
        if finite.largest_total >= MAX_TOTAL:
            raise InputError(TOO_LARGE)
        solution = solve(finite, budget)
        if budget.expired and _claims_nothing(solution) and "pins" not in shop.extras:
            # Timing a large plan here would overrun the limit. The checker times it anyway.
            return replace(solution, value=None)
        if solution.plan is None or (end := _end_of(shop, solution.plan)) <= horizon:
            return solution
        if budget.expired:
            return replace(solution, value=None, guarantee=None)
        horizon = 2 * end


def _claims_nothing(solution: Solution) -> bool:
    is_proven = solution.bound is not None and solution.bound == solution.value
    return not is_proven and solution.guarantee is None


def _end_of(shop: Shop, plan: Plan) -> int:
    """Raises InputError for a pin that cannot hold: a line's solver takes it for a release."""
    try:
        return max((operation.end_tick for operation in decode(shop, plan)), default=0)
    except ScheduleError as error:
        if "pins" not in shop.extras:
            raise
        raise InputError(f"{error}. Move or remove a pin.", "pins", ("pins",)) from None
