"""One thread's runs of tabu search or annealing, from a plan to a better one."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.search.shop_arrays import LARGEST
from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.graph import FAR, Graph, Sequencing
from engine.solvers.job_shop.local.annealing import anneal
from engine.solvers.job_shop.local.moves import new_walk
from engine.solvers.job_shop.local.tabu import new_memory, tabu_search
from engine.solvers.job_shop.timing import load

# A kernel returns to report progress after timing about this many operations.
_SLICE = 30_000_000
# A move stays tabu for the first number of steps, and at random up to the second more.
# A flexible shop has more moves to choose from, and doubles both.
_TENURE = (5, 7)
_THRIFT = 2
# A step of annealing does less than one of tabu search, so its runs take this many times more.
_ANNEALING_STEPS = 16
_LONG_ROUTE = 8


class Member(NamedTuple):
    cost: int
    plan: Sequencing


class Runner:
    """`graph` is the thread's own. It may ask for other things than the shop's objective."""

    def __init__(self, best: Best, graph: Graph, seed: int, settled: Ints) -> None:
        self.graph, self.random = graph, np.random.default_rng(seed)
        self._best, self._judge = best, best.graph.copy()
        count = len(graph.order)
        self.walk = new_walk(count, int(self.random.integers(2**31)), best.budget.flag, settled)
        tenure, tenure_range = (steps << graph.flexible for steps in _TENURE)
        self._memory = new_memory(count, tenure, tenure_range, _THRIFT)
        self._mean_time = float(graph.choices.time.mean())
        jobs = len(best.shop.jobs)
        # A delay spreads along routes, so shops with short ones need less heat.
        spread = min(1.0, count / jobs / _LONG_ROUTE)
        self._delay_cost = self._mean_time * float(graph.nodes.weight.sum()) / jobs * spread
        self._steps = max(1, _SLICE // count)

    def improve(
        self, plan: Sequencing, length: int, heat: float, enough: int, slices: int = FAR
    ) -> Member:
        """The run's best plan, at a cost of FAR if it found none that keeps the pins.

        Tabu search ends after `length` steps without a gain. Annealing takes a multiple of that
        in all, and starts at `heat` times the cost of delaying a job by a mean operation.
        """
        graph, state, budget = self.graph, self.walk.state[0], self._best.budget
        load(graph, plan)
        if graph.form != LARGEST:
            length *= _ANNEALING_STEPS
        state.cost, state.length, state.enough = FAR, length, enough
        state.step += 1000  # Every tabu has run out by then.
        state.stop_at = state.step + length
        offered = FAR
        for _ in range(slices):
            began = budget.elapsed
            if graph.form == LARGEST:
                over = tabu_search(graph, self.walk, self._memory, self._steps)
            else:
                temperature = heat * self._delay_cost
                over = anneal(graph, self.walk, temperature, self._mean_time, self._steps)
                self._cool_in_time(budget.elapsed - began)
            if state.cost < offered:
                offered = int(state.cost)
                self._best.offer(self.walk.best, self._judge)
            if over:
                break
        return Member(offered, self.walk.best.copy())

    def _cool_in_time(self, slice_seconds: float) -> None:
        """Cool faster if the run would not end within the time limit."""
        state, left = self.walk.state[0], self.walk.state[0].stop_at - self.walk.state[0].step
        affordable = 0.9 * self._best.budget.remaining / max(slice_seconds, 1e-9) * self._steps
        if affordable < left:
            state.length = max(1, int(state.length * (affordable / left)))
            state.stop_at = state.step + int(affordable)
