"""The geometric method: a shortest path through the corners of obstacles, pruned by bounds.

Source: section 4 of Aggoune's paper, which extends Akers's method to machines with downtime.
"""

import numpy as np

from engine.search.budget import Budget
from engine.search.method import Solution, plan_of
from engine.solvers.two_job.bounds import cost_without_conflicts
from engine.solvers.two_job.search import PLAIN, Search
from engine.solvers.two_job.shop import Model
from engine.solvers.two_job.walk import follow

BEAM_WIDTH = 24
# In a smaller plane the whole sweep takes no longer than a beam.
BEAM_FROM_CELLS = 200**2

MEMORY_NOTE = "The search reached its memory limit: this is the best schedule found."


def exact(model: Model, budget: Budget, report: bool = True) -> Solution:
    """A rule gives a first schedule, a narrow sweep a better one, and a full sweep the proof."""
    routes, unit = model.routes, model.cost_unit
    publish = (budget if report else Budget()).report
    best, bound = follow(routes), cost_without_conflicts(routes)
    beams = [PLAIN.beam]
    if len(routes.route1) * len(routes.route2) >= BEAM_FROM_CELLS:
        beams.insert(0, np.empty(BEAM_WIDTH + 1, np.int64))
    corners, notes = 0, []
    for beam in beams:
        publish(best.cost * unit, bound * unit)
        if bound == best.cost:
            break
        search = Search(routes, PLAIN._replace(floor=bound, beam=beam), best.cost)
        bound = max(bound, min(best.cost, search.least_open_cost()))
        for _ in search.slices(budget):
            found = int(search.finishes["cost"].min(initial=best.cost))
            publish(found * unit, max(bound, min(found, search.least_open_cost())) * unit)
        if len(search.finishes):
            best = search.path_to(search.finishes[-1])
        bound = max(bound, min(best.cost, search.least_open_cost()))
        corners += search.corners
        notes = [MEMORY_NOTE] if search.out_of_memory and bound < best.cost else []
    publish(best.cost * unit, bound * unit)
    plan = plan_of(best.sequence)
    return Solution(plan, best.cost * unit, bound * unit, notes, details={"corners": corners})
