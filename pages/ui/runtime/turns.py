"""The queue that shares the server's cores among its users."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from engine import Budget
from engine.base.cores import usable_cores


class SolverQueue:
    """Lets `size` solves run at once, first come, first served. This also bounds memory.

    Studies leave one place free, so nobody who waits for an answer waits for a study alone. With
    a `size` of 1 there is none to leave, and one such solve runs beside the study's.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.study_size = max(1, size - 1)
        self._waiting: list[SharedBudget] = []
        self._running: list[SharedBudget] = []
        self._changed = threading.Condition()

    @property
    def full(self) -> bool:
        """Whether a solve that is not a study's would have to wait."""
        with self._changed:
            return not self._has_room(for_study=False)

    def place(self, budget: "SharedBudget") -> int:
        """1 for the next solve to start; 0 for one that is not waiting."""
        with self._changed:
            return self._waiting.index(budget) + 1 if budget in self._waiting else 0

    def threads_of(self, budget: "SharedBudget") -> int:
        """An equal share of the cores. A study's solve, or one out of turn, has one thread."""
        with self._changed:
            if budget.for_study or budget not in self._running:
                return 1
            sharing = [other for other in self._running if not other.for_study]
            free = usable_cores() - (len(self._running) - len(sharing))
            each, spare = divmod(free, len(sharing))
            return max(1, each + (sharing.index(budget) < spare))

    @contextmanager
    def turn(self, budget: "SharedBudget") -> Iterator[None]:
        """Wait for a turn. A stopped solve does not wait: it only gives its first schedule."""
        try:
            with self._changed:
                self._waiting.append(budget)
                self._admit()
                while budget in self._waiting and not budget.stopped:
                    self._changed.wait(0.2)
            yield
        finally:
            with self._changed:
                (self._waiting if budget in self._waiting else self._running).remove(budget)
                self._admit()

    def _admit(self) -> None:
        for budget in list(self._waiting):
            if self._has_room(budget.for_study):
                self._waiting.remove(budget)
                self._running.append(budget)
        self._changed.notify_all()

    def _has_room(self, for_study: bool) -> bool:
        studies = sum(budget.for_study for budget in self._running)
        if for_study:
            return len(self._running) < self.size and studies < self.study_size
        return len(self._running) < self.size or studies == len(self._running)


class SharedBudget(Budget):
    """A budget whose threads follow the number of solves on the server."""

    def __init__(self, time_limit: float, queue: SolverQueue, for_study: bool = False) -> None:
        super().__init__(time_limit)
        self.for_study = for_study
        self.has_run = False
        self._queue = queue

    @contextmanager
    def running(self) -> Iterator[None]:
        with super().running():
            yield
        self.has_run = True

    @property
    def threads(self) -> int:
        return self._queue.threads_of(self)
