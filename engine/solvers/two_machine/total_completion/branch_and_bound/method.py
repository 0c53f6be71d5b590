"""Huo and Zhao's depth-first branch and bound, with bounds LB1 to LB5 and rules 1 to 4."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from engine.search.budget import Budget
from engine.search.method import Solution, plan_of
from engine.solvers.two_machine.coarse import totals_fit
from engine.solvers.two_machine.shop import FlowShop
from engine.solvers.two_machine.total_completion.branch_and_bound.linear_bound import (
    MOST_LINEAR_JOBS,
    LinearBound,
    linear_bound,
    no_linear_bound,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.node import (
    PaperShop,
    paper_shop,
    root_node,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.tree import (
    BEST_TOTAL,
    DEPTH,
    NODES,
    Tree,
    explore,
    make_tests,
    make_tree,
    work_out_bounds,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.upper_bounds import (
    starting_orders,
    total_of,
)
from engine.solvers.two_machine.total_completion.rules import PAPER_SETTING

BOUNDS = ("LB1", "LB2", "LB3", "LB4", "LB5")
RULES = (1, 2, 3, 4)
NODE_LIMIT = 5_000_000
MOST_JOBS = 1_000
NODES_BETWEEN_REPORTS = 100_000


class Switches(NamedTuple):
    bounds: Collection[str] = BOUNDS
    rules: Collection[int] = RULES
    upper_bounds: bool = True
    node_limit: int = NODE_LIMIT


AS_IN_THE_PAPER = Switches()


def why_not(shop: FlowShop) -> str | None:
    """What puts this shop beyond the method, if anything does."""
    if len(shop.down2.starts):
        fault = "machine 2 has downtime"
    elif len(shop.down1.starts) > 1:
        fault = f"machine 1 has {len(shop.down1.starts):,} windows"
    elif not shop.resumable(shop.down1):
        fault = "work is lost at the window"
    elif len(shop.first) > MOST_JOBS:
        return f"Huo and Zhao's method takes up to {MOST_JOBS:,} jobs here. Exact takes any number."
    elif not totals_fit(shop):
        return "These totals pass the 64 bits of Huo and Zhao's method here. Exact takes them."
    else:
        return None
    return f"Huo and Zhao's method needs {PAPER_SETTING}, but {fault}. Exact takes any downtime."


def branch_and_bound(
    given: FlowShop, budget: Budget, switches: Switches = AS_IN_THE_PAPER
) -> Solution:
    if reason := why_not(given):
        return Solution(None, notes=[reason])
    shop, in_units, count = paper_shop(given), given.in_units, len(given.first)
    orders = starting_orders(shop, budget.flag).values() if switches.upper_bounds else [shop.given]
    order = min(orders, key=lambda order: total_of(shop, order))
    budget.report(value=in_units(total_of(shop, order)))
    linear, notes = _linear_bound(shop, budget, switches)
    on = [name in switches.bounds for name in BOUNDS], [rule in switches.rules for rule in RULES]
    node, tests = root_node(count), make_tests(count, *on, switches.upper_bounds)
    source = work_out_bounds(shop, node, 0, linear, tests)
    bound = max(0, int(tests.values[source]))
    tree = make_tree(order, total_of(shop, order), bound)
    if tests.values[source] >= tree.state[BEST_TOTAL]:
        tree.cut_by_bound[source], tree.state[DEPTH] = 1, -1
    while tree.state[DEPTH] >= 0 and not budget.expired:
        nodes = min(switches.node_limit, int(tree.state[NODES]) + NODES_BETWEEN_REPORTS)
        explore(shop, node, linear, tests, tree, nodes, budget.flag)
        bound = max(bound, tree.proven_bound())
        budget.report(in_units(tree.state[BEST_TOTAL]), in_units(bound))
        if tree.state[NODES] >= switches.node_limit and tree.state[DEPTH] >= 0:
            notes.append(f"It stopped at its limit of {switches.node_limit:,} nodes.")
            break
    details = _counts(tree)
    plan, value = plan_of(shop.given[tree.best_order]), in_units(tree.state[BEST_TOTAL])
    return Solution(plan, value, in_units(bound), [_account(details), *notes], details=details)


def _linear_bound(
    shop: PaperShop, budget: Budget, switches: Switches
) -> tuple[LinearBound, list[str]]:
    if "LB5" not in switches.bounds:
        return no_linear_bound(len(shop.first)), []
    linear = linear_bound(shop, lambda: budget.stopped or budget.elapsed >= budget.time_limit / 2)
    left_out = (
        f"LB5 was left out: it gets half of the time limit, and up to {MOST_LINEAR_JOBS} jobs."
    )
    return linear, [] if len(linear.room_costs) else [left_out]


def _counts(tree: Tree) -> dict[str, Any]:
    def named(names: Sequence[object], counts: Iterable[Any]) -> dict[str, int]:
        return dict(zip(map(str, names), map(int, counts), strict=True))

    return {
        "nodes": int(tree.state[NODES]),
        "cut_by_bound": named(BOUNDS, tree.cut_by_bound),
        "cut_by_rule": named(RULES, tree.cut_by_rule),
        "highest_bound": named(BOUNDS, tree.highest_bound),
    }


def _account(details: dict[str, Any]) -> str:
    cuts = [f"{name} cut {count:,}" for name, count in details["cut_by_bound"].items() if count]
    cuts += [
        f"rule {rule} cut {count:,}" for rule, count in details["cut_by_rule"].items() if count
    ]
    nodes = f"{details['nodes']:,} node{'' if details['nodes'] == 1 else 's'}"
    return f"{nodes}: {', '.join(cuts) or 'none was cut'}."
