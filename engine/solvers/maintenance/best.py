"""The best plan with maintenance so far, the best bound, and the calls of the jobs' solver."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from engine.base.errors import InputError
from engine.model.shop import Shop
from engine.schedule.plan import Plan
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.solver import Solve
from engine.solvers.maintenance.placing import Scored, best_placement


class Best:
    """If no plan is ever found, the solver's last refusal is passed on as the reason."""

    def __init__(self, shop: Shop, solve: Solve, budget: Budget) -> None:
        self.shop, self.budget, self._solve = shop, budget, solve
        self.scored: Scored | None = None
        self.bound: Fraction | None = None
        self._last: Solution | InputError = Solution(None)
        self._placed: set[Plan] = set()

    @property
    def proven(self) -> bool:
        return self.rules_out(self.bound)

    @property
    def finished(self) -> bool:
        return self.proven or (self.budget.expired and self.scored is not None)

    def rules_out(self, bound: Fraction | None) -> bool:
        """Whether plans with this bound cannot be better than the best one."""
        return self.scored is not None and bound is not None and bound >= self.scored.value

    def keep(self, found: Scored | None) -> None:
        if found and found.beats(self.scored):
            self.scored = found
            self.budget.report(value=found.value)

    def raise_bound(self, bound: Fraction | None) -> None:
        if bound is not None and (self.bound is None or bound > self.bound):
            self.bound = min(bound, self.scored.value) if self.scored else bound
            self.budget.report(bound=self.bound)

    def solve(self, shop: Shop, share: float, starts: Sequence[int] = ()) -> Solution:
        """Solve a shop without movable maintenance in a share of the time that is left.

        The jobs' order that results is then tried in the real shop, beginning from `starts`.
        """
        try:
            with self.budget.part(share * self.budget.remaining) as part:
                solution = self._last = self._solve(shop, part)
        except InputError as refusal:
            self._last = refusal
            return Solution(None)
        if solution.plan is not None:
            plan = solution.plan._replace(maintenance=tuple(starts))
            if plan not in self._placed:
                self._placed.add(plan)
                self.keep(best_placement(self.shop, plan, self.budget))
        return solution

    def solve_at(self, starts: Sequence[int], share: float) -> Solution:
        return self.solve(self.shop.with_maintenance_at(starts), share, starts)

    def solution(self) -> Solution:
        """The solver's own guarantee and bound were for one placement, so they are dropped."""
        if self.scored is not None:
            return Solution(self.scored.plan, self.scored.value, self.bound)
        if isinstance(self._last, InputError):
            raise self._last
        if self._last.plan is None:
            return replace(self._last, bound=None)
        raise InputError(
            "no place was found for the maintenance that keeps every pin and ends within ten "
            "years. Widen its range, or remove a pin.",
            "maintenance",
            ("maintenance",),
        )
