"""The best order and the best bound that a search has so far."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.method import Solution, plan_of


class BaseIncumbent(ABC):
    """Keeps the order of least cost that it is offered, and reports progress.

    Costs are whole numbers on the search's own scale, and no order costs less than `bound`.
    Several threads may offer orders and bounds at once.
    """

    def __init__(self, budget: Budget, order: Ints) -> None:
        self._lock = threading.Lock()
        self.budget = budget
        self.order = order
        self.cost = self.cost_of(order)
        self.bound = 0
        self._report_value()

    @abstractmethod
    def cost_of(self, order: Ints) -> int: ...

    @abstractmethod
    def in_units(self, cost: int) -> Fraction:
        """The objective's value at this cost."""

    @property
    def proven(self) -> bool:
        return self.bound >= self.cost

    @property
    def finished(self) -> bool:
        return self.proven or self.budget.expired

    def offer(self, order: Ints) -> bool:
        """Keep a copy of `order` if it is better, and say whether it was."""
        cost = self.cost_of(order)
        with self._lock:
            if cost >= self.cost:
                return False
            self.order, self.cost = np.array(order, np.int64), cost
        self._report_value()
        return True

    def raise_bound(self, bound: int) -> None:
        """Take a bound on all orders."""
        with self._lock:
            if bound <= self.bound:
                return
            self.bound = bound
        self.budget.report(bound=self.in_units(bound))

    def bound_the_better(self, bound: int) -> None:
        """Take a bound on only those orders that beat the best one."""
        self.raise_bound(min(bound, self.cost))

    def solution(self, notes: Sequence[str] = ()) -> Solution:
        value, bound = self.in_units(self.cost), self.in_units(self.bound)
        return Solution(plan_of(self.order), value, bound, notes)

    def _report_value(self) -> None:
        self.budget.report(value=self.in_units(self.cost))
