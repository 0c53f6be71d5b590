"""Total completion time: ever finer bound tables, each followed by a beam, then the full search."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.search.budget import Budget
from engine.solvers.two_machine.any_downtime.branching import CountTree
from engine.solvers.two_machine.any_downtime.bundle import Bundle, usual_lag
from engine.solvers.two_machine.any_downtime.effort import USUAL_EFFORT, Effort
from engine.solvers.two_machine.any_downtime.endings import stops_or_exits
from engine.solvers.two_machine.any_downtime.grid import cell_sizes, make_grid, window_edges
from engine.solvers.two_machine.any_downtime.label_filter import Reoptimiser
from engine.solvers.two_machine.any_downtime.labels import (
    BoundTable,
    SearchState,
    make_state,
    no_bound_table,
)
from engine.solvers.two_machine.any_downtime.one_window_bound import TABLE_JOBS
from engine.solvers.two_machine.any_downtime.passes import (
    Finding,
    beam,
    complete_search,
    widest_beam,
)
from engine.solvers.two_machine.any_downtime.path_pool import PathPool
from engine.solvers.two_machine.any_downtime.relaxation import GridRelaxation
from engine.solvers.two_machine.incumbent import Incumbent
from engine.solvers.two_machine.shop import FlowShop, completion_times
from engine.solvers.two_machine.total_completion.capacity_bound import capacity_bound
from engine.solvers.two_machine.total_completion.local_search import improve, while_annealing

# With few jobs, the search finds the optimum sooner than more annealing would.
_JOBS_A_ROUND = 4


class _Fit(NamedTuple):
    """A bound table, with the relaxation and the multipliers that it comes from."""

    table: BoundTable
    root: GridRelaxation
    bundle: Bundle


def minimise_total(best: Incumbent, effort: Effort) -> None:
    count = len(best.order)
    bound_table, filter_labels = no_bound_table(count), None
    if count > effort.few_jobs:
        rounds = min(effort.rounds[0], count // _JOBS_A_ROUND)
        _anneal(best, rounds * (2 if count > TABLE_JOBS else 1))
        if count > effort.most_jobs:
            _anneal(best, None)
            return
        if count > TABLE_JOBS and _rounds_away_the_gap(best, effort):
            # A proof is unlikely, so a better order has the first claim on the time.
            _anneal(best, None)
        if best.finished:
            return
        fit = _with_bound_table(best, effort)
        if fit and not best.finished:
            if _branches(best, fit, effort):
                return
            bound_table = fit.table
            reoptimiser = Reoptimiser(
                fit.bundle, fit.table, partial(fit.root.limited, ()), best.budget
            )
            _take(best, reoptimiser.beam(_state(best), effort.widths[2]))
            filter_labels = reoptimiser.for_search(effort.crowd)
        _anneal(best, effort.rounds[1])
    if not best.finished:
        _take(best, complete_search(_state(best), bound_table, best.budget, filter_labels))


def grid_bound(shop: FlowShop, budget: Budget, effort: Effort = USUAL_EFFORT) -> int:
    """What multipliers alone prove, in grains; 0 where there are too many jobs for a table."""
    if len(shop.first) > effort.most_jobs:
        return 0
    best = Incumbent(shop, budget, True, np.argsort(shop.first + shop.second))
    _anneal(best, 2)
    for _ in _tables(best, effort):
        pass
    return best.bound


def _rounds_away_the_gap(best: Incumbent, effort: Effort) -> bool:
    """Whether even the finest grid is too coarse to raise the bound."""
    count = len(best.order)
    cell = cell_sizes(_state(best), _highest_multiplier(best), effort.most_cells(count), count)[-1]
    return count * int((best.shop.first % cell).sum()) // 2 > best.cost - best.bound


def _state(best: Incumbent) -> SearchState:
    return make_state(best.shop, 1, best.cost - 1)


def _take(best: Incumbent, found: Finding) -> None:
    if found.order is not None:
        best.offer(found.order)
    best.bound_the_better(found.open_score)


def _anneal(best: Incumbent, rounds: int | None) -> None:
    """For many jobs, a better order also gives better multipliers on the machines' time."""
    if not best.finished:
        improve(best, rounds=rounds, seed=rounds or 0)
        if len(best.order) > TABLE_JOBS and not best.finished:
            best.bound_the_better(capacity_bound(best)[0])


def _branches(best: Incumbent, fit: _Fit, effort: Effort) -> bool:
    """Branch on counts, if that can help, and say whether it did.

    Branches follow paths on the grid, which would fall far behind if it rounded every job.
    """
    shop, grid, pool = best.shop, fit.root.grid, fit.root.pool
    rounds = (np.append(shop.first, shop.second) % grid.cell).any()
    if rounds or len(grid.jobs) < len(best.order) or not pool:
        return False
    tree = CountTree(best, fit.root, fit.bundle, pool, effort)
    if not tree.waiting:
        return False
    _anneal(best, effort.rounds[1])
    tree.search()
    return True


def _with_bound_table(best: Incumbent, effort: Effort) -> _Fit | None:
    """Follow each table with a beam, and return the last."""
    count, last = len(best.order), None
    for last in _tables(best, effort):
        width = min(effort.widths[1], widest_beam(count))
        _take(best, beam(_state(best), last.table, width, best.budget))
        # A small full search costs less than the next table, and often makes it needless.
        if count <= effort.some_jobs and not best.finished:
            _take(best, beam(_state(best), last.table, effort.widths[-1], best.budget, None))
    return last


def _tables(best: Incumbent, effort: Effort) -> Iterator[_Fit]:
    """Raise the bound on ever finer grids."""
    shop, count, flag, state = best.shop, len(best.order), best.budget.flag, _state(best)
    horizon = _highest_multiplier(best)
    bundle = Bundle(_first_multipliers(best), horizon / count / 2, usual_lag(shop, best.order))

    def enough(bound: float, promise: float) -> bool:
        return bound > best.cost - 1 or promise < (best.cost - bound) / 200

    for cell in cell_sizes(state, horizon, effort.most_cells(count), effort.cells_per_job * count):
        if best.finished or (grid := make_grid(state, horizon, cell, flag)) is None:
            return
        root = GridRelaxation(state, grid, horizon, flag, stops_or_exits(state, grid, horizon))
        if len(edges := window_edges(state, grid)) <= effort.most_edges:
            root.pool = PathPool(edges)
        bound, table = while_annealing(best, partial(bundle.maximise, root, effort.steps, enough))
        best.bound_the_better(math.ceil(max(bound, 0)))
        if not best.finished:
            yield _Fit(table, root, bundle)


def _highest_multiplier(best: Incumbent) -> int:
    """No job is worth more than running the longest times once more, after all the others.

    A second such job keeps the grid's edge, where a path may leave early, clear of the last jobs.
    """
    shop = best.shop
    longer = shop._replace(
        first=np.append(shop.first, [shop.first.max()] * 2),
        second=np.append(shop.second, [shop.second.max()] * 2),
    )
    end = completion_times(longer, np.append(best.order, len(best.order) + np.arange(2)))[1][-1]
    return min(int(end), shop.horizon())


def _first_multipliers(best: Incumbent) -> Floats:
    """A job's own end, plus its share of the delay to the jobs after it."""
    shop, order = best.shop, best.order
    ends = completion_times(shop, order)[1].astype(float)
    sizes = (shop.first + shop.second)[order].astype(float)
    stretch = ends[-1] / max(sizes.sum(), 1)
    multipliers = np.empty(len(order))
    multipliers[order] = ends + stretch * sizes * np.arange(len(order))[::-1]
    return multipliers
