"""The methods for weighted late work."""

from engine.problems.late_work.instance import LateWorkInstance
from engine.search.method import Method, exact_method, rule
from engine.solvers.late_work.dynamic_programming import dynamic_programming
from engine.solvers.late_work.enumeration import enumeration
from engine.solvers.late_work.exact.solver import exact
from engine.solvers.late_work.list_scheduling.algorithm import list_scheduling
from engine.solvers.late_work.list_scheduling.rules import RULES

METHODS: tuple[Method[LateWorkInstance], ...] = (
    exact_method(exact),
    Method(
        "enumeration",
        "Enumeration",
        "Tries every set of early jobs. Proves the optimum for a few dozen jobs at most.",
        enumeration,
        searches=True,
    ),
    Method(
        "dynamic_programming",
        "Dynamic programming",
        "Tries each job as the first late one. Exact, for small due dates.",
        dynamic_programming,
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
            list_scheduling(ranking),
        )
        for name, selects, ranking in RULES
    ),
)
