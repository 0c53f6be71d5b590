"""When each operation could run if its job had the shop to itself."""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.search.shop_arrays import LARGEST, SUM
from engine.solvers.job_shop.graph import FAR, Graph
from engine.solvers.job_shop.timing import begin, finish


class Windows:
    """Arrays by operation: the `least` time, the earliest start and completion, and the least
    work that is left `after` it. `last` is the last operation of the same job.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph, self.nodes = graph, graph.nodes[:-1]
        self.est, self.ect, self._lct = np.zeros((3, len(self.nodes)), np.int64)
        self.latest_ends(0)
        self.least = np.minimum.reduceat(graph.choices.time, self.nodes.first_choice)
        self.last = np.searchsorted(self.nodes.job, self.nodes.job, "right") - 1
        done = np.cumsum(self.least)
        self.after = done[self.last] - done
        late = self.ect - self.nodes.due
        self.costs = self.nodes.weight * (np.maximum(late, 0) if graph.form == SUM else late > 0)
        self.cost_alone = graph.base_cost + int(self.costs.sum())
        if graph.form == LARGEST:
            self.cost_alone = max(graph.base_cost, int(late.max()))

    def latest_ends(self, target: int) -> Ints:
        """If no lateness is to pass `target`. The array is reused."""
        _run_alone(self.graph, target, self.est, self.ect, self._lct)
        return self._lct


@lean_kernel
def _run_alone(graph: Graph, target: int, est: Ints, ect: Ints, lct: Ints) -> None:
    none = len(est)
    for index in range(none):
        node = graph.nodes[index]
        est[index] = max(node.release, ect[index - 1] if node.job_prev < none else 0)
        ect[index] = FAR
        for choice in graph.choices[node.first_choice : node.end_choice]:
            end = finish(graph, choice.machine, est[index], choice.time, node.redo)
            ect[index] = min(ect[index], end)
    latest = FAR
    for index in range(none - 1, -1, -1):
        node = graph.nodes[index]
        end = min(node.due + target if node.due < FAR else FAR, FAR)
        end = min(end, latest if node.job_next < none else FAR)
        if node.pin < FAR:
            end = min(end, ect[index])
        lct[index], latest = end, -FAR
        for choice in graph.choices[node.first_choice : node.end_choice]:
            latest = max(latest, begin(graph, choice.machine, end, choice.time, node.redo))
        latest = min(latest, node.pin)
