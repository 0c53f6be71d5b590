"""New prices for crowded layers.

The labels that survive one set of prices are those that exploit its flaws, such as by saving up
the jobs that it undervalues. Prices fitted to a sample of them remove many at once.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.two_machine.any_downtime.ascent import Ascent
from engine.solvers.two_machine.any_downtime.labels import END1, SCORE, Guide, Quest, rescore
from engine.solvers.two_machine.any_downtime.prices import PriceTable

SAMPLE = 30
STEPS = 20
MOST_GUIDES = 6
MOST_CELLS = 32_000_000


class Repricing:
    def __init__(self, ascent: Ascent, new_table: Callable[[], PriceTable], crowd: int) -> None:
        self.ascent, self.new_table, self.crowd = ascent, new_table, crowd
        self.guides: deque[Guide] = deque(maxlen=MOST_GUIDES)
        self.random = np.random.default_rng(0)

    def sift(self, quest: Quest, labels: Ints) -> Ints:
        for guide in reversed(self.guides):
            labels = _survivors(quest, guide, labels)
        if len(labels) <= self.crowd:
            return labels
        table = self.new_table()
        # The table is filled from the earliest row of the sample on.
        sample = np.append(self.random.choice(len(labels), SAMPLE), labels[:, END1].argmin())
        if not table.aim_at(labels[sample]):
            return labels
        _, guide = self.ascent.climb(table, STEPS, lambda *_: False)
        if table.flag[0]:
            return labels
        while self.guides and (len(self.guides) + 1) * guide.table.size > MOST_CELLS:
            self.guides.popleft()
        self.guides.append(guide)
        return _survivors(quest, guide, labels)


def _survivors(quest: Quest, guide: Guide, labels: Ints) -> Ints:
    rescore(quest, guide, labels)
    return labels[labels[:, SCORE] <= quest.limit]
