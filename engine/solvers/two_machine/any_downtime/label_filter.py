"""New multipliers for crowded layers.

The labels that survive one set of multipliers are those that exploit its flaws, such as by saving
up the jobs that it undervalues. Multipliers fitted to a sample of them remove many at once.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.two_machine.any_downtime.bundle import Bundle
from engine.solvers.two_machine.any_downtime.labels import (
    END1,
    SCORE,
    BoundTable,
    SearchState,
    rescore,
)
from engine.solvers.two_machine.any_downtime.relaxation import GridRelaxation

SAMPLE = 30
STEPS = 20
MOST_TABLES = 6
MOST_CELLS = 32_000_000


class Reoptimiser:
    def __init__(self, bundle: Bundle, new_table: Callable[[], GridRelaxation], crowd: int) -> None:
        self.bundle, self.new_table, self.crowd = bundle, new_table, crowd
        self.bound_tables: deque[BoundTable] = deque(maxlen=MOST_TABLES)
        self.random = np.random.default_rng(0)

    def filter_labels(self, state: SearchState, labels: Ints) -> Ints:
        for bound_table in reversed(self.bound_tables):
            labels = _survivors(state, bound_table, labels)
        if len(labels) <= self.crowd:
            return labels
        table = self.new_table()
        # The table is filled from the earliest row of the sample on.
        sample = np.append(self.random.choice(len(labels), SAMPLE), labels[:, END1].argmin())
        if not table.aim_at(labels[sample]):
            return labels
        _, bound_table = self.bundle.maximise(table, STEPS, lambda *_: False)
        if table.flag[0]:
            return labels
        while (
            self.bound_tables and (len(self.bound_tables) + 1) * bound_table.table.size > MOST_CELLS
        ):
            self.bound_tables.popleft()
        self.bound_tables.append(bound_table)
        return _survivors(state, bound_table, labels)


def _survivors(state: SearchState, bound_table: BoundTable, labels: Ints) -> Ints:
    rescore(state, bound_table, labels)
    return labels[labels[:, SCORE] <= state.limit]
