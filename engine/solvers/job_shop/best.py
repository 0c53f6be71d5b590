"""The best plan and the best bound so far, shared by the threads of one solve."""

import threading
from collections.abc import Mapping
from typing import Any

import numpy as np

from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.shop_arrays import cost_unit
from engine.solvers.job_shop.graph import FAR, Graph, Sequencing, graph_of, plan_from
from engine.solvers.job_shop.timing import load


class Best:
    """Of plans with equal cost it keeps the one that ends soonest.

    Kernels poll `settled` beside the budget's flag: it is raised once the cost is proven.
    """

    def __init__(self, shop: Shop, budget: Budget) -> None:
        self.shop, self.budget = shop, budget
        self.graph = graph_of(shop)
        self.plan = Sequencing(np.zeros(0, np.int64), np.zeros(0, np.int64))
        self.cost, self.end, self.bound = FAR, FAR, -FAR
        self.settled = np.zeros(1, np.int64)
        self._unit = cost_unit(shop)
        self._lock = threading.Lock()

    @property
    def proven(self) -> bool:
        return self.bound >= self.cost

    @property
    def finished(self) -> bool:
        return self.proven or self.budget.expired

    def offer(self, plan: Sequencing, graph: Graph) -> int:
        """Time the plan in the thread's own `graph`, keep it if it is best, and return its cost."""
        cost = int(load(graph, plan))
        end = int(graph.nodes.end.max())
        with self._lock:
            if cost < FAR and (cost, end) < (self.cost, self.end):
                self.plan, self.cost, self.end = plan.copy(), cost, end
                self.settled[0] = self.proven
                self.budget.report(value=cost * self._unit)
        return cost

    def raise_bound(self, bound: int) -> None:
        """Take a bound that holds for all plans that beat the best one."""
        with self._lock:
            if (bound := min(bound, self.cost)) > self.bound:
                self.bound = bound
                self.settled[0] = self.proven
                self.budget.report(bound=bound * self._unit)

    def solution(self, details: Mapping[str, Any]) -> Solution:
        value, bound = self.cost * self._unit, self.bound * self._unit
        return Solution(plan_from(self.graph, self.plan), value, bound, details=details)
