"""The methods for total completion time."""

from engine.availability.instance import AvailabilityInstance
from engine.availability.total_completion import rules
from engine.availability.total_completion.branch_and_bound.method import METHOD as BRANCH_AND_BOUND
from engine.availability.total_completion.exact import exact
from engine.availability.total_completion.local_search import local_search
from engine.core.problem import Method, rule

METHODS: tuple[Method[AvailabilityInstance], ...] = (
    Method(
        "exact",
        "Exact",
        "Searches until the best order is proven, or gives the best found and a bound.",
        exact,
        searches=True,
    ),
    BRANCH_AND_BOUND,
    Method(
        "local_search",
        "Local search",
        "Moves and swaps jobs until that stops helping. For any size.",
        local_search,
        searches=True,
    ),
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
