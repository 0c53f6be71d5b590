"""How the threads of one solve share their time between the searches."""

import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from engine.model.objectives import OBJECTIVES
from engine.search.threads import in_parallel
from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.local.population import Population
from engine.solvers.job_shop.local.runs import Runner
from engine.solvers.job_shop.local.shortening import shorten

_SHORTENING_SHARE = 0.03
_PAUSE = 0.05
# Each turn counts at least this, so that turns alternate even if the clock stands still.
_LEAST_SECONDS = 1e-4


@dataclass
class Duty:
    """A search that one thread at a time carries on, a slice at a time.

    `share()` is the part of all threads' time that it should have had by now.
    """

    slices: Iterator[None]
    share: Callable[[], float]
    seconds: float = 0.0
    taken: bool = False


class Team:
    """A thread does a duty that is behind its share, or else breeds a plan for the population."""

    def __init__(self, best: Best) -> None:
        self.best, self.population = best, Population(best)
        self.duties: list[Duty] = []
        self._seconds = 0.0
        self._lock = threading.Lock()
        self._shortened_at: int | None = None
        self._has_ties = OBJECTIVES[best.shop.objective].dues
        if self._has_ties:
            self.duties.append(Duty(self._shortenings(), self._shortening_share))

    def work(self, is_done: Callable[[], bool] = lambda: False) -> None:
        """Search until a proof, the time limit, or `is_done`."""
        best = self.best
        if not best.finished:
            in_parallel(best.budget, lambda worker: self._serve(worker, is_done))
        if self._has_ties and not best.budget.expired:
            shorten(best)

    def _serve(self, worker: int, is_done: Callable[[], bool]) -> None:
        best = self.best
        runner = Runner(best, best.graph.copy(), worker, best.settled)
        while not (best.finished or is_done()):
            if worker >= best.budget.threads:  # A server has lent this core to another user.
                time.sleep(_PAUSE)
                continue
            with self._lock:
                behind = (d for d in self.duties if d.seconds < d.share() * self._seconds)
                duty = next((each for each in behind if not each.taken), None)
                if duty:
                    duty.taken = True
            began = best.budget.elapsed
            if duty:
                ended = next(duty.slices, True)  # A duty that has come to its end stays taken.
            else:
                self.population.breed(runner)
            with self._lock:
                seconds = max(best.budget.elapsed - began, _LEAST_SECONDS)
                self._seconds += seconds
                if duty:
                    duty.seconds, duty.taken = duty.seconds + seconds, bool(ended)

    def _shortening_share(self) -> float:
        return _SHORTENING_SHARE * (self._shortened_at != self.best.cost)

    def _shortenings(self) -> Iterator[None]:
        while True:
            self._shortened_at = self.best.cost
            shorten(self.best)
            yield
