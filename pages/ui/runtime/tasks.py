"""Work in the background, and the queue that shares the processor among users."""

import logging
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from engine import Budget, InputError, Result, solve
from engine.model.instance import AnyInstance

_JUMPS_QUEUE_JOBS = 30
_JUMPS_QUEUE_SECONDS = 0.2


class SolverQueue:
    """Lets `size` solves run at once, first come, first served. This also bounds memory."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._line: deque[Budget] = deque()
        self._changed = threading.Condition()

    @property
    def full(self) -> bool:
        return len(self._line) >= self.size

    def place(self, budget: Budget) -> int:
        """1 for the next solve to start; 0 or less for one that is not waiting."""
        with self._changed:
            return self._line.index(budget) - self.size + 1 if budget in self._line else 0

    @contextmanager
    def turn(self, budget: Budget) -> Iterator[None]:
        """Wait for a turn. A stopped solve does not wait: it only gives its first schedule."""
        try:
            with self._changed:
                self._line.append(budget)
                while self.place(budget) > 0 and not budget.stopped:
                    self._changed.wait(0.2)
            yield
        finally:
            with self._changed:
                self._line.remove(budget)
                self._changed.notify_all()


SOLVERS = SolverQueue(max(1, int(os.environ.get("TWOSHOP_SOLVERS", 0)) or os.cpu_count() or 1))


class Task:
    """Runs `work(task)` in a thread. `work` must not call Streamlit.

    Its return value becomes `value`. On the way it may add to `items` and set `total`, the number
    of items to expect. It solves through `solve` or `turn`, and returns soon after `stopped`.
    """

    def __init__(self, work: Callable[["Task"], Any], inputs: Any = None) -> None:
        self.inputs = inputs
        self.value: Any = None
        self.items: list[Any] = []
        self.total = 0
        self.error: str | None = None
        self.stopped = False
        self.budget: Budget | None = None
        self._in_use: list[Budget] = []
        self._finished = threading.Event()
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    @property
    def done(self) -> bool:
        return self._finished.is_set()

    @property
    def place_in_queue(self) -> int:
        return max(0, min(map(SOLVERS.place, list(self._in_use)), default=0))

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
        jumps_queue = SOLVERS.full and len(instance.jobs) <= _JUMPS_QUEUE_JOBS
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
    def _stoppable(self, time_limit: float) -> Iterator[Budget]:
        budget = self.budget = Budget(time_limit)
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
