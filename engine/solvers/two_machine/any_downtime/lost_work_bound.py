"""Lower bounds that know lost work, from how many long operations fit between the windows.

Shorten every operation of at least some length to that length, and drop the others. No operation
then ends later, so placing those equal operations counts how many a machine can have done by any
moment. These counts limit the jobs and the work done by that moment. All else comes after it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.limits import NEVER
from engine.search.budget import Budget
from engine.search.windows import Calendar
from engine.solvers.two_machine.any_downtime.clock import Clock, make_clock
from engine.solvers.two_machine.shop import FlowShop, place_all
from engine.solvers.two_machine.total_completion.sorting_bound import blended_ends

# With fewer jobs, the searches' own bounds are stronger and as quick.
FEWEST_JOBS = 100
LENGTHS = 100
MOMENTS = 48


class _Machine(NamedTuple):
    """By the moment with index t, it has done at most `done[k, t]` operations of `lengths[k]` or
    more. The last length is NEVER. `worked` is its working time up to each moment.
    """

    clock: Clock
    worked: Ints
    lengths: Ints
    done: Ints

    def waste(self, moment: int, times: Ints, most_jobs: int) -> int:
        """The least working time before the moment that goes into none of these operations."""
        falling = np.sort(times)[::-1]
        # The k-th longest operation done is shorter than any length of which fewer than k fit.
        too_long = np.searchsorted(-self.done[:, moment], -np.arange(1, len(times) + 1), "right")
        done = np.minimum(falling, self.lengths[too_long] - 1)[:most_jobs]
        # The operation in progress at the moment may be any.
        return int(self.worked[moment] - np.maximum(done, 0).sum() - falling[0])

    def delays(self, times: Ints, waste: Ints | int) -> Ints:
        """For each position, the least that its end exceeds the work up to it."""
        least_work = np.cumsum(np.sort(times))
        return self.clock.time_of(least_work + waste) - least_work


class _Relaxed(NamedTuple):
    """From position `start` on, no job ends before its work in `shop` plus these delays."""

    start: int
    shop: FlowShop
    delays1: Ints
    delays2: Ints


def makespan_bound(shop: FlowShop, budget: Budget) -> int:
    """In grains."""
    return max(
        int(
            max(each.shop.first.sum() + each.delays1[-1], each.shop.second.sum() + each.delays2[-1])
        )
        for each in _relaxations(shop, budget)
    )


def total_bound(shop: FlowShop, budget: Budget) -> int:
    """In grains. The shop's totals must fit in 64 bits."""
    ends = np.zeros_like(shop.first)
    for start, relaxed, delays1, delays2 in _relaxations(shop, budget):
        ends[start:] = np.maximum(ends, blended_ends(relaxed, delays1, delays2))[start:]
    return int(ends.sum())


def _relaxations(shop: FlowShop, budget: Budget) -> Iterator[_Relaxed]:
    moments, count = _moments(shop), len(shop.first)
    one = _count(shop, shop.down1, shop.first, moments, budget)
    two = _count(shop, shop.down2, shop.second, moments, budget)
    shorter = _shorter_jobs(shop, one.lengths, two.lengths)
    last_ends = {int(down.ends.max(initial=0)) for down in (shop.down1, shop.down2)}
    passed, waste1, waste2 = np.zeros((3, count), np.int64)
    for index, moment in enumerate(moments.tolist()):
        # A job done by the moment is short on both machines, or one of the few long ones done.
        jobs = shorter + one.done[:, index, None] + two.done[None, :, index]
        long1, long2 = divmod(int(jobs.argmin()), len(two.lengths))
        if (start := int(jobs[long1, long2])) >= count:
            continue
        passed[start:] = moment
        waste1[start:] = np.maximum(waste1[start:], one.waste(index, shop.first, count))
        waste2[start:] = np.maximum(waste2[start:], two.waste(index, shop.second, start))
        if moment in last_ends:
            # Without the short jobs' work, nearly all of the time so far is waste.
            is_long1 = shop.first >= one.lengths[long1]
            is_long = is_long1 | (shop.second >= two.lengths[long2])
            first, second = shop.first * is_long1, shop.second * is_long
            most1, most2 = int(one.done[long1, index]), int(two.done[long2, index])
            delays1 = one.delays(first, one.waste(index, first, most1))
            delays2 = two.delays(second, two.waste(index, second, most1 + most2))
            yield _Relaxed(start, shop._replace(first=first, second=second), delays1, delays2)
    yield _Relaxed(0, shop, one.delays(shop.first, waste1), two.delays(shop.second, waste2))
    yield _Relaxed(0, shop._replace(first=0 * passed, second=0 * passed), passed, passed)


def _shorter_jobs(shop: FlowShop, lengths1: Ints, lengths2: Ints) -> Ints:
    """For each pair of lengths, how many jobs are shorter on both machines."""
    table = np.zeros((len(lengths1), len(lengths2)), np.int64)
    rows = np.searchsorted(lengths1, shop.first, "right")
    np.add.at(table, (rows, np.searchsorted(lengths2, shop.second, "right")), 1)
    return table.cumsum(axis=0).cumsum(axis=1)


def _moments(shop: FlowShop) -> Ints:
    """Spread over the windows' ends, with each machine's last."""
    picks = (
        down.ends[np.linspace(len(down.ends) - 1, 0, MOMENTS // 2).astype(np.int64)]
        for down in (shop.down1, shop.down2)
        if len(down.ends)
    )
    return np.unique(np.concatenate((np.zeros(1, np.int64), *picks)))


def _count(shop: FlowShop, down: Calendar, times: Ints, moments: Ints, budget: Budget) -> _Machine:
    """Lengths that the budget leaves no time for are left out."""
    rising, rows = np.sort(times), []
    lengths = np.unique(rising[np.linspace(0, len(times) - 1, LENGTHS).astype(np.int64)])
    for length in lengths.tolist():
        if budget.expired:
            break
        equal = np.full(len(times) - np.searchsorted(rising, length), length)
        ends = place_all(down, np.zeros_like(equal), equal, shop.redo)[1]
        rows.append(np.searchsorted(ends, moments, "right"))
    clock, done = make_clock(down), np.array([*rows, np.zeros_like(moments)], np.int64)
    return _Machine(clock, clock.worked_by(moments), np.append(lengths[: len(rows)], NEVER), done)
