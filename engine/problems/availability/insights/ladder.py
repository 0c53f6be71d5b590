"""The lower bounds of an instance, each with a label in plain words."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from engine.problems.availability.experiments import lower_bounds
from engine.problems.availability.insights.cuts import BOUND_IDEAS
from engine.problems.availability.instance import AvailabilityInstance
from engine.search.budget import Budget
from engine.solvers.two_machine.any_downtime.one_window_bound import relaxed_bound
from engine.solvers.two_machine.any_downtime.total_completion import grid_bound
from engine.solvers.two_machine.makespan.bounds import ladder as makespan_ladder
from engine.solvers.two_machine.shop import FlowShop
from engine.solvers.two_machine.total_completion.branch_and_bound.method import why_not
from engine.solvers.two_machine.total_completion.exact import lagrangian_bound
from engine.solvers.two_machine.total_completion.rules import in_paper_setting
from engine.solvers.two_machine.total_completion.sorting_bound import (
    shortest_first_ends,
    sorting_bound,
)


class Rung(NamedTuple):
    label: str
    bound: Fraction


def rungs(instance: AvailabilityInstance, budget: Budget) -> Iterator[Rung]:
    """The quick bounds come first. When the budget ends, the slow ones are weaker or absent."""
    if instance.objective == "makespan":
        yield from map(Rung._make, makespan_ladder(instance.shop))
        return
    shop = instance.search_shop
    yield Rung("Both machines, blended job by job", shop.in_units(sorting_bound(shop)))
    if why_not(instance.shop):
        yield from _single_machine_rungs(shop)
    else:
        for name, bound in lower_bounds(instance, budget=budget).items():
            yield Rung(f"{name}: {BOUND_IDEAS[name]}", bound)
    if in_paper_setting(shop):
        lagrangian = lagrangian_bound(shop, budget)
    else:
        lagrangian = max(relaxed_bound(shop, budget, lagrangian_bound), grid_bound(shop, budget))
    if lagrangian:
        yield Rung("Jobs may repeat or drop out, at a price", shop.in_units(lagrangian))


def _single_machine_rungs(shop: FlowShop) -> Iterator[Rung]:
    """LB1 and LB2 for any downtime."""
    ends1 = shortest_first_ends(shop.down1, 0, shop.first)
    ends2 = shortest_first_ends(shop.down2, int(ends1[0]), shop.second)
    yield Rung("Machine 1 alone, shortest first", shop.in_units(ends1.sum() + shop.second.sum()))
    yield Rung("Machine 2 alone, shortest first", shop.in_units(ends2.sum()))
