"""The branch and bound taken apart, for experiments such as the paper's."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from engine.base.errors import InputError, quoted
from engine.problems.availability.arrays import on_arrays
from engine.problems.availability.instance import AvailabilityInstance
from engine.problems.availability.problem import PROBLEM
from engine.problems.availability.total_completion_methods import BRANCH_AND_BOUND
from engine.problems.solving import run_method
from engine.schedule.result import Result
from engine.search.budget import DEFAULT_TIME_LIMIT, Budget
from engine.search.method import Method
from engine.solvers.two_machine.total_completion.branch_and_bound.bounds import NOT_APPLICABLE
from engine.solvers.two_machine.total_completion.branch_and_bound.linear_bound import (
    follow_last_job,
    linear_bound,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.method import (
    BOUNDS,
    NODE_LIMIT,
    RULES,
    Switches,
    branch_and_bound,
    why_not,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.node import (
    PaperShop,
    append_job,
    paper_shop,
    root_node,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.tree import (
    make_tests,
    work_out_bounds,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.upper_bounds import (
    starting_orders,
    total_of,
)


def solve_with(
    instance: AvailabilityInstance,
    *,
    bounds: Collection[str] = BOUNDS,
    rules: Collection[int] = RULES,
    upper_bounds: bool = True,
    node_limit: int = NODE_LIMIT,
    time_limit: float = DEFAULT_TIME_LIMIT,
    budget: Budget | None = None,
) -> Result:
    """Run the method with only these bounds ("LB1" to "LB5") and dominance rules (1 to 4).

    Without `upper_bounds`, only a leaf of the tree improves the best schedule. The result's
    `details` hold `nodes` (every partial schedule made, cut or not), `cut_by_bound`,
    `cut_by_rule`, and `highest_bound` (at how many nodes each was highest, ties included).
    """
    _refuse_makespan(instance)
    for place, chosen, known in (("bounds", bounds, BOUNDS), ("rules", rules, RULES)):
        if unknown := [name for name in chosen if name not in known]:
            raise InputError(f"{quoted(unknown[0])} is unknown. Choose from {known}.", place)
    if not isinstance(node_limit, int) or node_limit < 1:
        raise InputError(f"{quoted(node_limit)} is no count. Give 1 or more.", "node_limit")
    method = method_with(Switches(bounds, rules, upper_bounds, node_limit))
    return run_method(PROBLEM, instance, method, budget or Budget(time_limit))


def method_with(switches: Switches) -> Method[AvailabilityInstance]:
    return replace(BRANCH_AND_BOUND, run=on_arrays(partial(branch_and_bound, switches=switches)))


def lower_bounds(
    instance: AvailabilityInstance, prefix: Sequence[int] = (), budget: Budget | None = None
) -> dict[str, Fraction]:
    """LB1 to LB5 on the orders that start with these job indices; by default at the root.

    A bound that does not apply is absent: LB3 while a job can still end before the window, and
    LB5 beyond 100 jobs or when the `budget` ends first.
    """
    shop, count = _shop(instance), len(instance.jobs)
    if not len(prefix) == len(set(prefix) & set(range(count))) < count:
        raise InputError(f"give distinct job indices below {count}, and leave one out.", "prefix")
    linear = linear_bound(shop, lambda: budget is not None and budget.expired)
    node, numbers = root_node(count), shop.given.argsort()
    for depth, job in enumerate(prefix):
        append_job(shop, node, depth, int(numbers[job]))
        follow_last_job(shop, node, depth + 1, linear)
    tests = make_tests(count, [True] * len(BOUNDS), [False] * len(RULES), False)
    work_out_bounds(shop, node, len(prefix), linear, tests)
    values = zip(BOUNDS, tests.values.tolist(), strict=True)
    return {name: instance.shop.in_units(v) for name, v in values if v != NOT_APPLICABLE}


def upper_bounds(instance: AvailabilityInstance) -> dict[str, Fraction]:
    """The totals with which the search starts: `spt`, `spt_a`, `spt_b` and `interchange`."""
    shop = _shop(instance)
    orders = starting_orders(shop, Budget().flag)
    return {name: instance.shop.in_units(total_of(shop, order)) for name, order in orders.items()}


def _refuse_makespan(instance: AvailabilityInstance) -> None:
    if instance.objective != "total_completion":
        raise InputError('this method is for "total_completion". Change it.', "objective")


def _shop(instance: AvailabilityInstance) -> PaperShop:
    _refuse_makespan(instance)
    if reason := why_not(instance.shop):
        raise InputError(reason)
    return paper_shop(instance.shop)
