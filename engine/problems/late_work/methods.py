"""The methods for weighted late work."""

from collections.abc import Callable

from engine.problems.late_work.instance import LateWorkInstance
from engine.search.budget import Budget
from engine.search.method import Method, Solution, exact_method, rule
from engine.solvers.late_work.dynamic_programming import dynamic_programming
from engine.solvers.late_work.enumeration import enumeration
from engine.solvers.late_work.exact.solver import exact
from engine.solvers.late_work.list_scheduling.algorithm import list_scheduling
from engine.solvers.late_work.list_scheduling.rules import RULES
from engine.solvers.late_work.shop import LateShop


def _on_arrays(
    solve: Callable[[LateShop, Budget], Solution],
) -> Callable[[LateWorkInstance, Budget], Solution]:
    return lambda instance, budget: solve(instance.shop, budget)


METHODS: tuple[Method[LateWorkInstance], ...] = (
    exact_method(_on_arrays(exact)),
    Method(
        "enumeration",
        "Enumeration",
        "Tries every set of early jobs. Proves the optimum for a few dozen jobs at most.",
        _on_arrays(enumeration),
        searches=True,
    ),
    Method(
        "dynamic_programming",
        "Dynamic programming",
        "Tries each job as the first late one. Exact, for small due dates.",
        _on_arrays(dynamic_programming),
        searches=True,
    ),
    Method(
        "johnson",
        "Johnson",
        "The order that ends soonest. It ignores the weights and the due date.",
        rule(lambda instance: instance.shop.johnson),
    ),
    *(
        Method(
            name,
            f"{name.upper()}: {selects}",
            "Adds jobs by this rule; keeps the best set, in Johnson's order.",
            _on_arrays(list_scheduling(ranking)),
        )
        for name, selects, ranking in RULES
    ),
)
