"""The branch and bound as a whole: restarts, and probes that raise the bound on the way."""

from collections.abc import Iterator

import numpy as np

from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.graph import FAR, Sequencing
from engine.solvers.job_shop.tree.branching import EXHAUSTED, LEAF, OUT_OF_ROOM, explore
from engine.solvers.job_shop.tree.state import tree_of

_FIRST_FAILURES = 100
_GROWTH = 2.5
_PROBING_SHARE = 0.2
# A slice of the search looks at about this many pairs.
_SLICE = 3_000_000


class BranchAndBound:
    """Each round dives for a plan that beats the best, and gives up after some failures.

    Rounds grow, so one of them ends with a proof. In between, shorter dives try to refute costs
    just above the bound, so that a search that runs out of time still leaves a good bound.
    """

    def __init__(self, best: Best) -> None:
        self._best, self._graph = best, best.graph.copy()
        self.tree = tree_of(best.shop, best.graph)
        self._state = self.tree.state[0]
        self._slice = max(1, _SLICE // len(self.tree.pairs))
        self._guide: Sequencing | None = None

    @property
    def nodes(self) -> int:
        return int(self._state.nodes)

    def slices(self) -> Iterator[None]:
        """Search until the best plan is proven or time is up, and pause after each slice."""
        best, failures = self._best, _FIRST_FAILURES
        while not best.finished:
            yield from self.dive(FAR, failures)
            step = (best.cost - best.bound) // 4 if best.cost < FAR else 0
            until = self._state.failures + failures * _PROBING_SHARE
            while step > 0 and not best.finished and self._state.failures < until:
                target = best.bound + step - 1
                yield from self.dive(target, int(failures * _PROBING_SHARE / 2))
                step = min(
                    step if best.bound > target else step // 3, (best.cost - best.bound) // 2
                )
            failures = int(failures * _GROWTH)

    def dive(self, target: int, failures: int) -> Iterator[None]:
        """Look for plans that cost `target` or less. If there are no more, the bound rises."""
        best, state, restart = self._best, self._state, True
        until = state.failures + failures
        while not best.finished and state.failures < until:
            self._follow(best.plan)
            state.target = target = min(target, best.cost - 1)
            nodes = min(self._slice, 2 * int(until - state.failures))
            outcome = explore(self.tree, nodes, restart, best.budget.flag, best.settled)
            restart = False
            if outcome == LEAF:
                state.failures += 1
                best.offer(self.leaf(), self._graph)
            elif outcome == EXHAUSTED:
                best.raise_bound(target + 1)
            yield
            if outcome in (EXHAUSTED, OUT_OF_ROOM):
                return

    def leaf(self) -> Sequencing:
        tasks = self.tree.tasks[:-1]
        order = np.argsort(tasks.est, kind="stable")
        return Sequencing(order, self.tree.options.resource[tasks.option])

    def _follow(self, plan: Sequencing) -> None:
        if plan is not self._guide and len(plan.order):
            self._guide = plan
            self.tree.tasks.guide[plan.order] = np.arange(len(plan.order))
            self.tree.tasks.guide_resource[:-1] = plan.resources
