"""Total completion time: ever finer price tables, each followed by a beam, then the full search."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from engine.base.arrays import Floats
from engine.search.budget import Budget
from engine.solvers.two_machine.any_downtime.ascent import Ascent, usual_lag
from engine.solvers.two_machine.any_downtime.best import Best
from engine.solvers.two_machine.any_downtime.effort import USUAL_EFFORT, Effort
from engine.solvers.two_machine.any_downtime.grid import cell_sizes, make_grid
from engine.solvers.two_machine.any_downtime.labels import Guide, Quest, make_quest, no_guide
from engine.solvers.two_machine.any_downtime.passes import (
    Finding,
    Sieve,
    beam,
    complete_search,
    widest_beam,
)
from engine.solvers.two_machine.any_downtime.prices import PriceTable
from engine.solvers.two_machine.any_downtime.relaxed import TABLE_JOBS
from engine.solvers.two_machine.any_downtime.repricing import Repricing
from engine.solvers.two_machine.shop import FlowShop, completion_times
from engine.solvers.two_machine.total_completion.incumbent import Incumbent
from engine.solvers.two_machine.total_completion.local_search import improve
from engine.solvers.two_machine.total_completion.time_prices import price_time


def minimise_total(best: Best, effort: Effort) -> None:
    count, flag = len(best.order), best.budget.flag
    guide, sift = no_guide(count), None
    if count > effort.few_jobs:
        _anneal(best, effort.rounds[0] * (2 if count > TABLE_JOBS else 1))
        if count > effort.most_jobs:
            _anneal(best, None)
            return
        if count > TABLE_JOBS and _rounds_away_the_gap(best, effort):
            # A proof is unlikely, so a better order has the first claim on the time.
            _anneal(best, None)
        if best.finished:
            return
        guide, sift = _priced(best, effort)
        if not best.finished:
            width = min(effort.widths[2], widest_beam(count))
            _take(best, beam(_quest(best), guide, width, flag))
        _anneal(best, effort.rounds[1])
    if not best.finished:
        _take(best, complete_search(_quest(best), guide, flag, sift))


def price_bound(shop: FlowShop, budget: Budget, effort: Effort = USUAL_EFFORT) -> int:
    """What prices alone prove, in grains; 0 where there are too many jobs for a table."""
    if len(shop.first) > effort.most_jobs:
        return 0
    best = Best(shop, True, budget, np.argsort(shop.first + shop.second))
    _anneal(best, 2)
    for _ in _tables(best, effort):
        pass
    return best.bound


def _rounds_away_the_gap(best: Best, effort: Effort) -> bool:
    """Whether even the finest grid is too coarse to raise the bound."""
    count = len(best.order)
    cell = cell_sizes(_quest(best), _highest_price(best), effort.most_cells(count), count)[-1]
    return count * int((best.shop.first % cell).sum()) // 2 > best.cost - best.bound


def _quest(best: Best) -> Quest:
    return make_quest(best.shop, 1, best.cost - 1)


def _take(best: Best, found: Finding) -> None:
    if found.order is not None:
        best.offer(found.order)
    best.bound_the_better(found.open_score)


def _anneal(best: Best, rounds: int | None) -> None:
    """For many jobs, a better order also gives better prices on the machines' time."""
    if not best.finished:
        annealed = Incumbent(best.shop, best.budget)
        annealed.offer(best.order)
        annealed.raise_bound(best.bound)
        improve(annealed, rounds=rounds, seed=rounds or 0)
        best.offer(annealed.order)
        if len(best.order) > TABLE_JOBS and not best.finished:
            best.bound_the_better(price_time(annealed)[0])


def _priced(best: Best, effort: Effort) -> tuple[Guide, Sieve | None]:
    """Follow each table with a beam; return the last guide, and what refines it."""
    count = len(best.order)
    last: tuple[Guide, Sieve | None] = no_guide(count), None
    for last in _tables(best, effort):
        width = min(effort.widths[1], widest_beam(count))
        _take(best, beam(_quest(best), last[0], width, best.budget.flag))
        # A small full search costs less than the next table, and often makes it needless.
        if count <= effort.some_jobs and not best.finished:
            _take(best, beam(_quest(best), last[0], effort.widths[-1], best.budget.flag, None))
    return last


def _tables(best: Best, effort: Effort) -> Iterator[tuple[Guide, Sieve]]:
    """Raise the bound on ever finer grids."""
    shop, count, flag, quest = best.shop, len(best.order), best.budget.flag, _quest(best)
    horizon = _highest_price(best)
    ascent = Ascent(_first_prices(best), horizon / count / 2, usual_lag(shop, best.order))

    def enough(bound: float, promise: float) -> bool:
        return bound > best.cost - 1 or promise < (best.cost - bound) / 200

    for cell in cell_sizes(quest, horizon, effort.most_cells(count), effort.cells_per_job * count):
        if best.finished or (grid := make_grid(quest, horizon, cell, flag)) is None:
            return
        new_table = partial(PriceTable, quest, grid, horizon, flag)
        bound, guide = ascent.climb(new_table(), effort.steps, enough)
        best.bound_the_better(math.ceil(max(bound, 0)))
        if not best.finished:
            yield guide, Repricing(ascent, new_table, effort.crowd).sift


def _highest_price(best: Best) -> int:
    """No job is worth more than running the longest times once more, after all the others."""
    shop = best.shop
    longer = shop._replace(
        first=np.append(shop.first, shop.first.max()),
        second=np.append(shop.second, shop.second.max()),
    )
    end = completion_times(longer, np.append(best.order, len(best.order)))[1][-1]
    return min(int(end), shop.horizon())


def _first_prices(best: Best) -> Floats:
    """A job's own end, plus its share of the delay to the jobs after it."""
    shop, order = best.shop, best.order
    ends = completion_times(shop, order)[1].astype(float)
    sizes = (shop.first + shop.second)[order].astype(float)
    stretch = ends[-1] / max(sizes.sum(), 1)
    prices = np.empty(len(order))
    prices[order] = ends + stretch * sizes * np.arange(len(order))[::-1]
    return prices
