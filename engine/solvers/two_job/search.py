"""Runs a sweep in slices, and gives it memory as it needs it."""

from collections.abc import Iterator

import numpy as np

from engine.search.budget import Budget
from engine.solvers.two_job.bounds import corner_bound
from engine.solvers.two_job.labels import NO_CHOICES, NONE, new_labels, winners_of, with_room
from engine.solvers.two_job.shop import NEVER, Routes, Table
from engine.solvers.two_job.sweep import Aim, add_label, sweep
from engine.solvers.two_job.walk import Path, follow, step_count

# The last growth can take the arrays to several times this, which is still under 1 GB.
MOST_BYTES = 128 * 2**20
_CORNERS_A_SLICE = 2_000_000
_FIRST_ROOM = 256
_NOTHING = np.empty(0, np.int64)

PLAIN = Aim(-NEVER, False, _NOTHING, np.empty((0, 0), np.int64), _NOTHING)


class Search:
    """A sweep for the paths that cost less than `cutoff`."""

    def __init__(self, routes: Routes, aim: Aim, cutoff: int = NEVER) -> None:
        self.routes, self.aim = routes, aim
        labels = new_labels(len(routes.route1), step_count(routes) + 1, cutoff)
        self.labels = with_room(labels, _FIRST_ROOM)
        add_label(self.labels, 0, 0, 0, corner_bound(routes, 0, 0, 0), NO_CHOICES, NONE)
        self._progress = self.labels.progress[0]

    def slices(self, budget: Budget) -> Iterator[None]:
        """Pauses now and then, and ends early if time or memory runs out."""
        scratch = np.empty(step_count(self.routes), np.int64)
        while True:
            until = self.corners + _CORNERS_A_SLICE
            sweep(self.routes, self.labels, self.aim, until, scratch, budget.flag)
            if self.ended or budget.flag[0] or self.out_of_memory:
                return
            waiting = self.labels.diagonals[self._progress["diagonal"]]["size"]
            self.labels = with_room(self.labels, waiting)
            yield

    @property
    def ended(self) -> bool:
        return bool(self._progress["diagonal"] == len(self.labels.diagonals))

    @property
    def out_of_memory(self) -> bool:
        return sum(table.nbytes for table in self.labels) > MOST_BYTES

    @property
    def corners(self) -> int:
        return int(self._progress["corners"])

    @property
    def finishes(self) -> Table:
        return self.labels.finishes[: self._progress["finishes"]]

    def least_open_cost(self) -> int:
        """No path that is still unseen, and below the cutoff, costs less."""
        return -NEVER if self._progress["dropped"] else int(self.labels.pool["bound"].min())

    def path_to(self, finish: np.void) -> Path:
        return follow(self.routes, winners_of(self.labels, finish))
