"""Work in the background, in turns with the server's other users."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from engine import Budget, InputError, Result, solve
from engine.base import settings
from engine.base.compiling import is_compiling
from engine.base.cores import usable_cores
from engine.model.instance import AnyInstance
from pages.ui.runtime.turns import SharedBudget, SolverQueue

_JUMPS_QUEUE_JOBS = 30
_JUMPS_QUEUE_SECONDS = 0.2

SOLVERS = SolverQueue(settings.solvers() or usable_cores())


class Task:
    """Runs `work(task)` in a thread. `work` must not call Streamlit.

    Its return value becomes `value`. On the way it may add to `items` and set `total`, the number
    of items to expect. It solves through `solve` or `turn`, and returns soon after `stopped`.
    The turns of a task `for_study` give way to those of other tasks.
    """

    def __init__(
        self, work: Callable[["Task"], Any], inputs: Any = None, for_study: bool = False
    ) -> None:
        self.inputs = inputs
        self.for_study = for_study
        self.value: Any = None
        self.items: list[Any] = []
        self.total = 0
        self.error: str | None = None
        self.stopped = False
        self.budget: SharedBudget | None = None
        self._in_use: list[SharedBudget] = []
        self._met_compiler = False
        self._finished = threading.Event()
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    @property
    def done(self) -> bool:
        return self._finished.is_set()

    @property
    def place_in_queue(self) -> int:
        return min(map(SOLVERS.place, list(self._in_use)), default=0)

    @property
    def met_compiler(self) -> bool:
        """Whether it has been seen waiting for kernels to compile."""
        self._met_compiler |= bool(self.budget and self.budget.compiling and is_compiling())
        return self._met_compiler

    def wait(self, seconds: float) -> bool:
        return self._finished.wait(seconds)

    def stop(self) -> None:
        self.stopped = True
        for budget in list(self._in_use):
            budget.stop()

    @contextmanager
    def turn(self, time_limit: float) -> Iterator[Budget]:
        """A turn at the processor, with a budget that Stop reaches."""
        with self._stoppable(time_limit) as budget, SOLVERS.turn(budget):
            yield budget

    def solve(self, instance: AnyInstance, method: str, time_limit: float) -> Result:
        small = len(instance.jobs) <= _JUMPS_QUEUE_JOBS
        jumps_queue = small and SOLVERS.full and not self.for_study
        if jumps_queue and (result := self._solve_at_once(instance, method, time_limit)):
            return result
        with self.turn(time_limit) as budget:
            return solve(instance, method, budget=budget)

    def _solve_at_once(self, instance: AnyInstance, method: str, limit: float) -> Result | None:
        """A sample should not wait minutes for a turn that it would use for a blink.

        On a busy server the clock runs while other threads work, so only this thread's time counts.
        """
        seconds, until = _JUMPS_QUEUE_SECONDS, time.thread_time() + _JUMPS_QUEUE_SECONDS
        while time.thread_time() < until:
            with self._stoppable(min(limit, seconds)) as budget:
                result = solve(instance, method, budget=budget)
            if result.status == "optimal" or not budget.expired or self.stopped or limit <= seconds:
                return result
            seconds *= 2
        return None

    @contextmanager
    def _stoppable(self, time_limit: float) -> Iterator[SharedBudget]:
        budget = self.budget = SharedBudget(time_limit, SOLVERS, self.for_study)
        self._in_use.append(budget)
        if self.stopped:
            budget.stop()
        try:
            yield budget
        finally:
            self._in_use.remove(budget)

    def _run(self, work: Callable[["Task"], Any]) -> None:
        try:
            self.value = work(self)
        except InputError as error:
            self.error = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("A background task failed")
            self.error = (
                f"twoshop failed here ({type(error).__name__}: {error}). Your entries are kept. "
                "Try another method, and please report this with the instance."
            )
        finally:
            self._finished.set()
