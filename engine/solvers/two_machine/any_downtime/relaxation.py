"""Lagrangian relaxation of the rule that each job runs once, with one multiplier for each job.

What remains is a shortest path on the grid, on which a job costs its end less its multiplier. A
true order uses each job once. So from any cell, the path's length plus the multipliers of the jobs
still to run is a lower bound, whatever the multipliers are.

Costs and multipliers are whole numbers of `quantum`, so small that float32 adds them exactly along
any true order. Rounding elsewhere can only offer shorter paths.
"""

import math
from collections.abc import Sequence

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.solvers.two_machine.any_downtime.additive import least_slacks
from engine.solvers.two_machine.any_downtime.counts import (
    COLUMN_MASK,
    COLUMNS,
    ROW_SHIFT,
    ROWS,
    CountLimit,
    count_terms,
)
from engine.solvers.two_machine.any_downtime.domain import Domain, cheap_part, no_rows, whole_grid
from engine.solvers.two_machine.any_downtime.endings import stops_after_all_work
from engine.solvers.two_machine.any_downtime.grid import Grid
from engine.solvers.two_machine.any_downtime.labels import (
    CELL,
    COST,
    END1,
    END2,
    BoundTable,
    SearchState,
    root_label,
    waiting_jobs,
)
from engine.solvers.two_machine.any_downtime.path_pool import Path, PathPool
from engine.solvers.two_machine.any_downtime.paths import Tally, Terms, fill_table, follow_path
from engine.solvers.two_machine.job_sets import byte_sums


class GridRelaxation:
    """For total completion time a path pays each job's end, and for a deadline it pays nothing.

    It stops where `endings.py` says that an order could end. For total completion time it may also
    leave the grid: no multiplier exceeds `horizon`, so jobs that end later would gain it nothing.

    Each of the `limits` has a multiplier too, after those of the jobs. `duals` lists the entries of
    such a vector that are in use. A `pool`, if one is set, receives each path.
    """

    def __init__(
        self,
        state: SearchState,
        grid: Grid,
        horizon: int,
        flag: Ints,
        stops: Ints | None = None,
        limits: Sequence[CountLimit] = (),
        domain: Domain | None = None,
    ) -> None:
        self.grid, self.flag, self.count = grid, flag, len(state.jobs)
        self.horizon, self.limits = horizon, limits
        self.duals = np.append(grid.jobs, self.count + np.arange(len(limits)))
        # A limit that pays for early jobs takes that back from their own multipliers.
        self.lowest = -horizon * (len(limits) if state.weight else 1)
        exponent = ((self.count + 1) * horizon * (1 + 2 * len(limits))).bit_length() - 24
        self.quantum = 2.0**exponent
        costs = grid.times >> exponent if exponent > 0 else grid.times << -exponent
        self.costs = (state.weight * costs).astype(np.float32)
        self.stops = stops_after_all_work(grid) if stops is None else stops
        # Additive bounding subtracts the table's entries, so it needs them finite.
        self.penalty = horizon // self.quantum if state.weight else math.inf
        self.table = np.empty((len(grid.ready), len(grid.times)), np.float32)
        self.domain = domain or whole_grid(grid)
        self.state = state
        self.pool: PathPool | None = None
        self.aim_at(root_label(self.count))

    def limited(
        self, limits: Sequence[CountLimit], domain: Domain | None = None
    ) -> "GridRelaxation":
        """A new relaxation, of the orders that keep these limits. Any need a grid with all jobs.

        With limits, paths may be kept to a `domain`.
        """
        shared = self.state, self.grid, self.horizon, self.flag, self.stops
        return GridRelaxation(*shared, limits, domain)

    def domain_within(self, gap: float, multipliers: Floats) -> Domain:
        """Of the paths up to `gap` above the bound. Valid when `bound_table` is."""
        terms = self._terms(multipliers, len(self.costs), None)[0]
        most = float(self.table[0, 0]) + gap / self.quantum
        return cheap_part(self.grid, self.table, terms, most, self.flag)

    def aim_at(self, labels: Ints) -> bool:
        """Make the bound the mean of these labels' bounds; say whether any is on the grid."""
        state, grid = self.state, self.grid
        if self.limits:
            rows, columns = labels[:, CELL] >> ROW_SHIFT, labels[:, CELL] & COLUMN_MASK
        else:
            rows = state.clock1.worked_by(labels[:, END1]) // grid.cell
            columns = state.clock2.worked_by(labels[:, END2]) // grid.cell
        inside = (rows < len(grid.ready)) & (columns < len(grid.times))
        if inside.any():
            self.rows, self.columns = rows[inside], columns[inside]
            self.spent = float(labels[inside, COST].mean())
            self.waiting = waiting_jobs(labels[inside], grid.jobs).mean(axis=0)
        return bool(inside.any())

    def rounded(self, multipliers: Floats) -> Floats:
        lowest = np.where(self.duals < self.count, self.lowest, -self.horizon)
        within = np.clip(multipliers, lowest, self.horizon)
        return np.trunc(within / self.quantum) * self.quantum

    def evaluate(
        self, multipliers: Floats, band: int, job_rows: Ints | None = None
    ) -> tuple[float, Floats, int]:
        """The bound, its slope in each multiplier, and the band that its path needs.

        Only the first `band` columns of each row are open, and to each job only its `job_rows`.
        That is quick, but gives a true bound only if it is all of them.
        """
        grid, rows, columns = self.grid, self.rows, self.columns
        band = max(band, int((columns - grid.ready[rows]).max()) + 1)
        terms, rates, refunds = self._terms(multipliers, band, job_rows)
        fill_table(grid, self.table, terms, int(rows.min()), self.flag)
        if self.flag[0]:
            return -math.inf, np.zeros_like(multipliers), band
        tally = Tally(np.zeros(len(grid.jobs)), np.zeros_like(rates), no_rows(grid))
        starts = zip(rows.tolist(), columns.tolist(), strict=True)
        needed = max(follow_path(grid, self.table, terms, *start, tally) for start in starts)
        missing, placed = self.waiting - tally.runs / len(rows), self.count - self.waiting.sum()
        paths = self.table[rows, columns - grid.ready[rows]].astype(float) - self.costs[columns]
        paths += (round(placed) - 1) * (rates[ROWS, rows] + rates[COLUMNS, columns])
        paths -= refunds[ROWS, rows] + refunds[COLUMNS, columns]
        bound = self.spent + self.quantum * (
            paths.mean() + (self.waiting * terms.multipliers).sum()
        )
        excesses = self._excesses(multipliers[len(grid.jobs) :], round(placed), tally)
        slopes = np.append(missing, excesses)
        if self.pool:
            # Taken from the bound, the cost includes the penalty of a path that stops early.
            cost, ended = float(bound - slopes @ multipliers), tally.ends.cumsum(axis=1)
            counts = np.array([ended[edge] for edge in self.pool.edges])
            self.pool.paths.append(Path(cost, missing, counts, tally.job_rows))
        return float(bound), slopes, needed

    def _terms(
        self, multipliers: Floats, band: int, job_rows: Ints | None
    ) -> tuple[Terms, Floats, Floats]:
        """In quanta, with the `count_terms` that they hold."""
        rows, columns = self.table.shape
        of_jobs, of_limits = np.split(multipliers / self.quantum, [len(self.grid.jobs)])
        rates, refunds = count_terms(self.limits, of_limits, max(rows, columns))
        costs, row_costs, quanta = (
            each.astype(np.float32)
            for each in (self.costs + rates[COLUMNS, :columns], rates[ROWS], of_jobs)
        )
        widths, rows_open = np.minimum(self.domain.widths, band), self.domain.job_rows
        if job_rows is not None:
            rows_open = np.clip(job_rows, *rows_open)
        terms = Terms(costs, row_costs, quanta, self.stops, self.penalty, widths, rows_open)
        return terms, rates, refunds

    def _excesses(self, multipliers: Floats, placed: int, tally: Tally) -> Floats:
        """The slope for each limit. Labels that are past its edge have no part in it."""
        slopes = np.zeros(len(self.limits))
        for index, limit in enumerate(self.limits):
            axis, last = limit.edge
            if ahead := int(((self.rows, self.columns)[axis] <= last).sum()):
                count = placed + tally.ends[axis, : last + 1].sum() / ahead
                slopes[index] = limit.excess(multipliers[index], count) * ahead / len(self.rows)
        return slopes

    def bound_table(self, multipliers: Floats) -> BoundTable:
        """Valid after `evaluate` with these multipliers, and with everything open."""
        self.table[: self.rows.min()] = -np.inf
        terms, rates, refunds = self._terms(multipliers, len(self.costs), None)
        quanta = np.zeros(self.count, np.float32)
        quanta[self.grid.jobs] = terms.multipliers
        table = BoundTable(
            self.table,
            quanta,
            self.grid.cell,
            self.grid.ready,
            self.costs,
            self.quantum,
            byte_sums(quanta.astype(float), lacking=True),
        )
        if not self.state.weight:
            return table
        if self.limits:
            table = table._replace(count_rates=rates, count_refunds=refunds, widths=terms.widths)
        first_row = int(self.rows.min())
        slacks = least_slacks(self.grid, table, terms, first_row, self.horizon, self.flag)
        return table._replace(least_slacks=slacks)
