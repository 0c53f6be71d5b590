"""The methods for total completion time."""

from engine.problems.availability.arrays import on_arrays
from engine.problems.availability.instance import AvailabilityInstance
from engine.search.method import Method, exact_method, local_search_method, rule
from engine.solvers.two_machine.total_completion import rules
from engine.solvers.two_machine.total_completion.branch_and_bound.method import (
    branch_and_bound,
)
from engine.solvers.two_machine.total_completion.exact import exact
from engine.solvers.two_machine.total_completion.local_search import local_search

BRANCH_AND_BOUND: Method[AvailabilityInstance] = Method(
    "branch_and_bound",
    "Branch and bound",
    "Huo and Zhao's search, with five bounds and four rules. For one window on machine 1.",
    on_arrays(branch_and_bound),
    searches=True,
)

METHODS: tuple[Method[AvailabilityInstance], ...] = (
    exact_method(on_arrays(exact)),
    BRANCH_AND_BOUND,
    local_search_method(on_arrays(local_search)),
    Method(
        "spt",
        "SPT",
        "Shortest total time first.",
        rule(on_arrays(rules.spt)),
        on_arrays(rules.spt_guarantee),
    ),
    Method(
        "spt_a",
        "SPT on machine 1",
        "Shortest time on machine 1 first.",
        rule(on_arrays(rules.spt_a)),
        on_arrays(rules.spt_a_guarantee),
    ),
    Method(
        "spt_b",
        "SPT on machine 2",
        "Shortest time on machine 2 first.",
        rule(on_arrays(rules.spt_b)),
        on_arrays(rules.spt_b_guarantee),
    ),
)
