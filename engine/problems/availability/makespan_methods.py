"""The methods for the makespan."""

from engine.problems.availability.instance import AvailabilityInstance
from engine.search.method import Method, exact_method, local_search_method, rule
from engine.solvers.two_machine.makespan import rules
from engine.solvers.two_machine.makespan.exact import exact
from engine.solvers.two_machine.makespan.local_search import local_search

METHODS: tuple[Method[AvailabilityInstance], ...] = (
    exact_method(exact),
    local_search_method(local_search),
    Method(
        "johnson",
        "Johnson's rule",
        "The order that would be best without downtime.",
        rule(rules.johnson),
        rules.johnson_guarantee,
    ),
    Method(
        "longest_first",
        "Longest first",
        "The longest job on machine 2 first, then the rest as listed.",
        rule(rules.longest_first),
    ),
    Method(
        "ratio_order",
        "Ratio order",
        "First the jobs that give machine 2 the most work for their time on machine 1.",
        rule(rules.ratio_order),
    ),
    Method(
        "h1",
        "H1",
        "The better of longest first and ratio order.",
        rule(rules.h1),
        rules.h1_guarantee,
    ),
)
