"""The methods for total completion time."""

from engine.problems.availability.instance import AvailabilityInstance
from engine.search.method import Method, exact_method, local_search_method, rule
from engine.solvers.two_machine.total_completion import rules
from engine.solvers.two_machine.total_completion.branch_and_bound.method import (
    METHOD as BRANCH_AND_BOUND,
)
from engine.solvers.two_machine.total_completion.exact import exact
from engine.solvers.two_machine.total_completion.local_search import local_search

METHODS: tuple[Method[AvailabilityInstance], ...] = (
    exact_method(exact),
    BRANCH_AND_BOUND,
    local_search_method(local_search),
    Method(
        "spt",
        "SPT",
        "Shortest total time first.",
        rule(rules.spt),
        rules.spt_guarantee,
    ),
    Method(
        "spt_a",
        "SPT on machine 1",
        "Shortest time on machine 1 first.",
        rule(rules.spt_a),
        rules.spt_a_guarantee,
    ),
    Method(
        "spt_b",
        "SPT on machine 2",
        "Shortest time on machine 2 first.",
        rule(rules.spt_b),
        rules.spt_b_guarantee,
    ),
)
