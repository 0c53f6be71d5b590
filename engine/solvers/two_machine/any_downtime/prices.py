"""The Lagrangian bound: each job earns a price, and may then run any number of times.

What remains is a shortest path on the grid. A true order earns every price once, so the path's
length plus the prices of the jobs still to run is a bound from any cell, whatever the prices are.

Costs and prices are whole numbers of `quantum`, so small that float32 adds them exactly along any
true order. Rounding elsewhere can only offer shorter paths.
"""

import math

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.solvers.two_machine.any_downtime.grid import Grid
from engine.solvers.two_machine.any_downtime.labels import (
    COST,
    END1,
    END2,
    Guide,
    Quest,
    root_label,
    waiting_jobs,
)
from engine.solvers.two_machine.any_downtime.paths import Terms, fill_table, follow_path


class PriceTable:
    """For total completion time a path may stop anywhere, and pays each job's end.

    No price exceeds `horizon`, so jobs that end beyond the grid would gain it nothing. For a
    deadline a path pays nothing, but it must do all of machine 1's work within the grid.
    """

    def __init__(self, quest: Quest, grid: Grid, horizon: int, flag: Ints) -> None:
        self.grid, self.flag, self.count = grid, flag, len(quest.jobs)
        self.price_range = (0 if quest.weight else -horizon, horizon)
        exponent = ((self.count + 1) * horizon).bit_length() - 24
        self.quantum = 2.0**exponent
        costs = grid.times >> exponent if exponent > 0 else grid.times << -exponent
        self.costs = (quest.weight * costs).astype(np.float32)
        self.stop_row = 0 if quest.weight else grid.full_row
        self.table = np.empty((len(grid.ready), len(grid.times)), np.float32)
        self.quest = quest
        self.aim_at(root_label(self.count))

    def aim_at(self, labels: Ints) -> bool:
        """Make the bound the mean of these labels' bounds; say whether any is on the grid."""
        quest, grid = self.quest, self.grid
        rows = quest.clock1.worked_by(labels[:, END1]) // grid.cell
        columns = quest.clock2.worked_by(labels[:, END2]) // grid.cell
        inside = (rows < len(grid.ready)) & (columns < len(grid.times))
        if inside.any():
            self.rows, self.columns = rows[inside], columns[inside]
            self.spent = float(labels[inside, COST].mean())
            self.waiting = waiting_jobs(labels[inside], grid.jobs).mean(axis=0)
        return bool(inside.any())

    def rounded(self, prices: Floats) -> Floats:
        return np.trunc(np.clip(prices, *self.price_range) / self.quantum) * self.quantum

    def evaluate(self, prices: Floats, band: int) -> tuple[float, Floats, int]:
        """The bound, its slope in each of the grid's jobs, and the band that its path needs.

        Only the first `band` columns of each row are open. That is quick, but gives a true bound
        only if it is all of them.
        """
        grid, rows, columns = self.grid, self.rows, self.columns
        band = max(band, int((columns - grid.ready[rows]).max()) + 1)
        terms = Terms(self.costs, (prices / self.quantum).astype(np.float32), self.stop_row, band)
        fill_table(grid, self.table, terms, int(rows.min()), self.flag)
        if self.flag[0]:
            return -math.inf, self.waiting, band
        runs = np.zeros(len(prices))
        starts = zip(rows.tolist(), columns.tolist(), strict=True)
        needed = max(follow_path(grid, self.table, terms, *start, runs) for start in starts)
        paths = self.table[rows, columns - grid.ready[rows]].astype(float) - self.costs[columns]
        bound = self.spent + paths.mean() * self.quantum + (self.waiting * prices).sum()
        return float(bound), self.waiting - runs / len(rows), needed

    def guide(self, prices: Floats) -> Guide:
        """Valid after `evaluate` with these prices and all columns."""
        self.table[: self.rows.min()] = -np.inf
        quanta = np.zeros(self.count, np.float32)
        quanta[self.grid.jobs] = prices / self.quantum
        return Guide(self.table, quanta, self.grid.cell, self.grid.ready, self.costs, self.quantum)
