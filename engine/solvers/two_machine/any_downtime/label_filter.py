"""New multipliers for crowded layers.

The labels that survive one set of multipliers are those that exploit its flaws, such as by saving
up the jobs that it undervalues. Multipliers fitted to a sample of them remove many at once.
"""

from collections import deque
from collections.abc import Callable
from copy import deepcopy

import numpy as np

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.threads import Part, in_parallel, in_parts
from engine.solvers.two_machine.any_downtime.bundle import Bundle
from engine.solvers.two_machine.any_downtime.extension import rescore
from engine.solvers.two_machine.any_downtime.labels import (
    END1,
    SCORE,
    BoundTable,
    SearchState,
)
from engine.solvers.two_machine.any_downtime.passes import (
    Finding,
    LabelFilter,
    beam,
    by_score,
    widest_beam,
)
from engine.solvers.two_machine.any_downtime.relaxation import GridRelaxation

SAMPLE = 24
STEPS = 16
MOST_TABLES = 6
MOST_CELLS = 40_000_000
# A beam gets new multipliers in one of so many layers.
BEAM_LAYERS = 4


class Reoptimiser:
    """Filters layers by the first table and the latest ones, and fits more where that pays."""

    def __init__(
        self,
        bundle: Bundle,
        first: BoundTable,
        new_table: Callable[[], GridRelaxation],
        budget: Budget,
    ) -> None:
        self.bundles, self.first = [bundle], first
        self.new_table, self.budget = new_table, budget
        most = min(MOST_TABLES, max(MOST_CELLS // max(first.table.size, 1), 1))
        self.latest: deque[BoundTable] = deque(maxlen=most)
        self.random = np.random.default_rng(0)
        self._layers_unfitted = 0

    def for_search(self, crowd: int) -> LabelFilter:
        """Fits multipliers to each layer that has more labels than `crowd`."""

        def filtered(state: SearchState, labels: Ints) -> Ints:
            labels = self._survivors(state, [*reversed(self.latest), self.first], labels)
            return self._refitted(state, labels, labels) if len(labels) > crowd else labels

        return self._restart(filtered)

    def beam(self, state: SearchState, width: int) -> Finding:
        """A beam whose ranks are corrected by multipliers fitted to the labels that would stay."""
        width = min(width, widest_beam(len(state.jobs)))

        def filtered(state: SearchState, labels: Ints) -> Ints:
            labels = self._survivors(state, [*self.latest][-4:], labels)
            self._layers_unfitted += 1
            if len(labels) <= width or self._layers_unfitted < BEAM_LAYERS:
                return labels
            self._layers_unfitted = 0
            return self._refitted(
                state, labels, labels[labels[:, SCORE].argpartition(width)[:width]]
            )

        return beam(state, self.first, width, self.budget, by_score, self._restart(filtered))

    def _restart(self, filtered: Callable[[SearchState, Ints], Ints]) -> LabelFilter:
        self.latest.clear()
        del self.bundles[1:]
        return lambda state, labels: (filtered(state, labels), [self.first, *self.latest][-1])

    def _refitted(self, state: SearchState, labels: Ints, likely: Ints) -> Ints:
        """Each thread fits a table to a sample of `likely` labels that end close in time."""
        threads = min(self.budget.threads, self.latest.maxlen or 1)
        self.bundles += (deepcopy(self.bundles[0]) for _ in range(len(self.bundles), threads + 1))
        sample = likely[self.random.choice(len(likely), threads * SAMPLE)]
        groups = np.array_split(sample[np.argsort(sample[:, END1])], threads)
        # A table is filled from the earliest row of its sample on.
        earliest = labels[labels[:, END1].argmin()]

        def fit(worker: int) -> BoundTable | None:
            table = self.new_table()
            if not table.aim_at(np.vstack((groups[worker], earliest))):
                return None
            return self.bundles[worker + 1].maximise(table, STEPS, lambda *_: False)[1]

        fitted = [table for table in in_parallel(self.budget, fit, threads) if table is not None]
        if self.budget.flag[0]:
            return labels
        self.latest.extend(fitted)
        return self._survivors(state, fitted, labels)

    def _survivors(self, state: SearchState, tables: list[BoundTable], labels: Ints) -> Ints:
        def survivors(part: Part) -> Ints:
            own = np.array_split(labels, part.parts)[part.number]
            for table in tables:
                rescore(state, table, own)
            return own.compress(own[:, SCORE] <= state.limit, axis=0)

        return np.concatenate(in_parts(self.budget, survivors, len(labels) * len(tables) > 10_000))
