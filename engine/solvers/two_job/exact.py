"""The `exact` method: Aggoune's corner graph, pruned by bounds."""

import numpy as np

from engine.problems.two_job.instance import TwoJobInstance
from engine.search.budget import Budget
from engine.search.method import Solution, plan_of
from engine.solvers.two_job.bounds import cost_without_conflicts
from engine.solvers.two_job.search import PLAIN, Search
from engine.solvers.two_job.walk import follow

BEAM_WIDTH = 24
# In a smaller plane the whole sweep takes no longer than a beam.
BEAM_FROM_CELLS = 200**2

MEMORY_NOTE = "The search reached its memory limit: this is the best schedule found."


def exact(instance: TwoJobInstance, budget: Budget) -> Solution:
    """A rule gives a first schedule, a narrow sweep a better one, and a full sweep the proof."""
    shop, unit = instance.model.shop, instance.model.cost_unit
    best, bound = follow(shop), cost_without_conflicts(shop)
    beams = [PLAIN.beam]
    if len(shop.route1) * len(shop.route2) >= BEAM_FROM_CELLS:
        beams.insert(0, np.empty(BEAM_WIDTH + 1, np.int64))
    corners, notes = 0, []
    for beam in beams:
        budget.report(best.cost * unit, bound * unit)
        if bound == best.cost:
            break
        search = Search(shop, PLAIN._replace(floor=bound, beam=beam), best.cost)
        bound = max(bound, min(best.cost, search.least_open_cost()))
        for _ in search.slices(budget):
            found = int(search.finishes["cost"].min(initial=best.cost))
            budget.report(found * unit, max(bound, min(found, search.least_open_cost())) * unit)
        if len(search.finishes):
            best = search.path_to(search.finishes[-1])
        bound = max(bound, min(best.cost, search.least_open_cost()))
        corners += search.corners
        notes = [MEMORY_NOTE] if search.out_of_memory and bound < best.cost else []
    budget.report(best.cost * unit, bound * unit)
    plan = plan_of(best.sequence)
    return Solution(plan, best.cost * unit, bound * unit, notes, details={"corners": corners})
