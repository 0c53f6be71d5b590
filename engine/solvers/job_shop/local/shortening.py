"""Among plans that tie under a due date objective, look for one that ends sooner."""

import numpy as np

from engine.search.shop_arrays import COUNT, LARGEST
from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.graph import FAR, listed_ends
from engine.solvers.job_shop.local.runs import Runner
from engine.solvers.job_shop.timing import load

_MOST_STEPS = 5000
_MOST_SLICES = 3


def shorten(best: Best) -> None:
    """Tabu search for the makespan, with deadlines that keep the best plan's cost."""
    graph, plan = best.graph.copy(), best.plan
    cost, nodes = load(graph, plan), graph.nodes[:-1]
    dated = nodes.due < FAR
    if graph.form == LARGEST:
        nodes.deadline[dated] = nodes.due[dated] + cost
    else:
        free = (nodes.weight == 0) | ((nodes.end > nodes.due) & (graph.form == COUNT))
        nodes.deadline = np.where(free, FAR, np.maximum(nodes.due, nodes.end))
    nodes.due = np.where(nodes.job_next == len(nodes), 0, FAR)
    graph = graph._replace(form=LARGEST, base_cost=0, by_makespan=True)
    graph = graph._replace(ends=listed_ends(graph.nodes), has_pins=True)
    runner = Runner(best, graph, 0, settled=np.zeros(1, np.int64))
    runner.improve(plan, min(20 * len(nodes), _MOST_STEPS), 0.0, 0, _MOST_SLICES)
