"""Searches on rounded times where totals would pass 64 bits, answered in the shop's own times."""

from collections.abc import Callable
from functools import wraps

import numpy as np

from engine.base.arrays import Ints
from engine.model.time import readable
from engine.search.budget import Budget
from engine.search.method import Solution, plan_of
from engine.solvers.two_machine.coarse import fitted
from engine.solvers.two_machine.shop import FlowShop, completion_times
from engine.solvers.two_machine.total_completion import rules

Search = Callable[[FlowShop, Budget], Solution]

ROUNDED_NOTE = (
    "These totals pass 64 bits, so the search rounded times to steps of {}. The schedule and its "
    "value are exact and the bound is true, but rounding leaves a gap."
)


def in_own_times(search: Search) -> Search:
    @wraps(search)
    def run(shop: FlowShop, budget: Budget) -> Solution:
        rounded = fitted(shop)
        found = search(rounded, budget)
        if rounded is shop or found.plan is None:
            return found

        def total(order: Ints) -> int:
            return sum(completion_times(shop, order)[1].tolist())

        # An operation that just fits before a window when rounded may not fit in truth.
        simple = (rule(shop) for rule in (rules.spt, rules.spt_a, rules.spt_b))
        order = min(np.array(found.plan.sequence), *simple, key=total)
        value = shop.in_units(total(order))
        note = ROUNDED_NOTE.format(readable(rounded.in_units(1)))
        notes = () if value == found.bound else (*found.notes, note)
        return Solution(plan_of(order), value, found.bound, notes)

    return run
