"""The methods for the makespan."""

from engine.problems.availability.arrays import on_arrays
from engine.problems.availability.instance import AvailabilityInstance
from engine.search.method import Method, exact_method, local_search_method, rule
from engine.solvers.two_machine.makespan import rules
from engine.solvers.two_machine.makespan.exact import exact
from engine.solvers.two_machine.makespan.local_search import local_search

METHODS: tuple[Method[AvailabilityInstance], ...] = (
    exact_method(on_arrays(exact)),
    local_search_method(on_arrays(local_search)),
    Method(
        "johnson",
        "Johnson's rule",
        "The order that would be best without downtime.",
        rule(on_arrays(rules.johnson)),
        on_arrays(rules.johnson_guarantee),
    ),
    Method(
        "longest_first",
        "Longest first",
        "The longest job on machine 2 first, then the rest as listed.",
        rule(on_arrays(rules.longest_first)),
    ),
    Method(
        "ratio_order",
        "Ratio order",
        "First the jobs that give machine 2 the most work for their time on machine 1.",
        rule(on_arrays(rules.ratio_order)),
    ),
    Method(
        "h1",
        "H1",
        "The better of longest first and ratio order.",
        rule(on_arrays(rules.h1)),
        on_arrays(rules.h1_guarantee),
    ),
    Method(
        "lee",
        "Lee's heuristic",
        "The best of Johnson's order, the ratio order, and that order with one job moved first.",
        rule(on_arrays(rules.lee)),
        on_arrays(rules.lee_guarantee),
        studied_by_default=False,
    ),
)
