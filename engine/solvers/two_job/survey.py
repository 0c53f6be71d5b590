"""A sweep without pruning: the corners' earliest dates, and the trade-offs between the jobs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.solvers.two_job.search import PLAIN, Search
from engine.solvers.two_job.shop import NEVER, make_model

# Dates are kept for the corners within this many steps of one path.
REACH = 32
_UNREACHED = -1


class Corner(NamedTuple):
    """The first job has done `row` operations and the second `column`, at `tick` at best."""

    row: int
    column: int
    tick: int


class Survey(NamedTuple):
    """`trade_offs` holds the pairs of end ticks that no schedule beats for both jobs.

    Unless the survey is `complete`, corners and pairs are missing, and a pair may be beatable.
    """

    trade_offs: list[tuple[int, int]]
    complete: bool
    dates: Ints
    first_rows: Ints

    def corners(self, rows: range, columns: range) -> list[Corner]:
        first, last = rows[0] + columns[0], rows[-1] + columns[-1]
        diagonals, offsets = np.nonzero(self.dates[first : last + 1] >= 0)
        diagonals += first
        found_rows = self.first_rows[diagonals] + offsets
        found = np.column_stack(
            (found_rows, diagonals - found_rows, self.dates[diagonals, offsets])
        )
        return [Corner(*each) for each in found.tolist() if each[0] in rows and each[1] in columns]


def survey(shop: Shop, sequence: Sequence[int], budget: Budget) -> Survey:
    """`sequence` is the plan of the path near which the corners' dates are wanted."""
    # Any objective without tails would do; this one never multiplies, so it cannot overflow.
    model = make_model(shop, "max_lateness")
    first_rows = np.cumsum([0, *(job == 0 for job in sequence)], dtype=np.int64) - REACH
    dates = np.full((len(first_rows), 2 * REACH + 1), _UNREACHED, np.int64)
    # With no bound above the floor, the earliest label of a corner beats all others.
    aim = PLAIN._replace(floor=NEVER - 1, every_finish=True, dates=dates, first_rows=first_rows)
    with budget.running():
        search = Search(model.routes, aim)
        for _ in search.slices(budget):
            pass
    ends = (search.finishes[field] * model.grain for field in ("end1", "end2"))
    return Survey(_pareto_front(*ends), search.ended, dates * model.grain, first_rows)


def _pareto_front(first: Ints, second: Ints) -> list[tuple[int, int]]:
    order = np.lexsort((second, first))
    first, second = first[order], second[order]
    best_before = np.minimum.accumulate(np.concatenate(([NEVER], second)))[:-1]
    kept = second < best_before
    return list(zip(first[kept].tolist(), second[kept].tolist(), strict=True))
