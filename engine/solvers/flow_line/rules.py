"""Rules that order a flow line's jobs at once. Each gives a whole order that keeps the positions.

The rules for the makespan look at the times alone, with 0 for a skipped machine.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import accumulate, pairwise

import numpy as np

from engine.model.shop import Machine, Shop
from engine.solvers.dispatching import priorities
from engine.solvers.dispatching.priorities import Waiting, due_of, work_of
from engine.solvers.flow_line.positions import with_positions
from engine.solvers.flow_line.prefix import empty_prefix, extended, timed

# Beyond these numbers of operations timed and of keys computed, CDS and ATC take short cuts.
_MOST_CDS_OPERATIONS = 1_000_000
_MOST_ATC_KEYS = 30_000_000


def time_table(shop: Shop) -> list[list[int]]:
    """A row of ticks for each job."""
    table = [[0] * len(shop.machines) for _ in shop.jobs]
    for row, job in zip(table, shop.jobs, strict=True):
        for step in job.steps:
            row[step.choices[0].machine] = step.choices[0].time
    return table


def _by_key(shop: Shop, keys: Sequence[object]) -> list[int]:
    return with_positions(shop, sorted(range(len(keys)), key=keys.__getitem__))  # type: ignore[arg-type]


def spt(shop: Shop) -> list[int]:
    """Shortest total time first."""
    return _by_key(shop, [work_of(job) for job in shop.jobs])


def wspt(shop: Shop) -> list[int]:
    """Smith's rule on total times. Fractions, since on one machine it is claimed to be optimal."""
    ratios = [Fraction(work_of(job), job.weight) if job.weight else np.inf for job in shop.jobs]
    return _by_key(shop, ratios)


def edd(shop: Shop) -> list[int]:
    """Jackson's rule: earliest due date first."""
    return _by_key(shop, [due_of(job) for job in shop.jobs])


def atc(shop: Shop) -> list[int]:
    """Apparent tardiness cost, with a job's total time, judged anew after each job.

    The clock is the moment from which an average job would pass all machines without waiting.
    A job that is released later counts its wait as work.
    """
    jobs, count = shop.jobs, len(shop.jobs)
    work, due, weight, release = np.array(
        [(work_of(job), due_of(job), job.weight, job.release) for job in jobs], float
    ).T
    means = np.array(time_table(shop), float).mean(axis=0)
    lead = np.cumsum(means) - means
    fixed = {job.position: index for index, job in enumerate(jobs)}
    free = np.flatnonzero([job.position is None for job in jobs])
    # Jobs without a due date all have an infinite key. They follow by Smith's rule.
    free = free[np.argsort(priorities.wspt(Waiting(work, work, due, weight))[free], kind="stable")]
    prefix, order, batch = empty_prefix(shop), list[int](), 1 + count**2 // _MOST_ATC_KEYS
    chosen: list[int] = []
    for place in range(count):
        if place not in fixed and not chosen:
            now = float((np.array(prefix.free) - lead).max())
            time = work[free] + np.maximum(release[free] - now, 0) * len(means)
            keys = priorities.atc(
                Waiting(time, work[free], due[free], weight[free], now, work[free].mean())
            )
            best = np.argsort(keys, kind="stable")[:batch] if batch > 1 else [int(keys.argmin())]
            chosen, free = free[best].tolist()[::-1], np.delete(free, best)
        order.append(fixed[place] if place in fixed else chosen.pop())
        prefix = extended(shop, prefix, order[-1:])
    return order


def johnson_order(pairs: Sequence[tuple[int, int]]) -> list[int]:
    """Johnson's rule for two times a job."""
    keys = [(0, first) if first <= second else (1, -second) for first, second in pairs]
    return sorted(range(len(keys)), key=keys.__getitem__)


def outer_sums(table: Sequence[Sequence[int]], count: int) -> list[tuple[int, int]]:
    """Each job's time on the first `count` machines, and on the last `count`."""
    return [(sum(row[:count]), sum(row[-count:])) for row in table]


def johnson(shop: Shop) -> list[int]:
    """Johnson's rule. With three machines, the middle time is added to both others."""
    pairs = outer_sums(time_table(shop), max(len(shop.machines) - 1, 1))
    return with_positions(shop, johnson_order(pairs))


def cds_orders(shop: Shop) -> dict[int, list[int]]:
    """Johnson's order for the sums over k machines from each end, by k.

    A huge shop tries only some k, always with half of the machines, on which the guarantee rests.
    """
    table, machines = time_table(shop), len(shop.machines)
    stride = 1 + len(table) * machines * (machines - 1) // _MOST_CDS_OPERATIONS
    counts = {*range(1, machines, stride), max(machines // 2, 1), (machines + 1) // 2}
    return {k: with_positions(shop, johnson_order(outer_sums(table, k))) for k in sorted(counts)}


def cds(shop: Shop) -> list[int]:
    """Campbell, Dudek and Smith: the best of several two-machine orders."""
    return min(cds_orders(shop).values(), key=lambda order: timed(shop, order).rank)


def palmer(shop: Shop) -> list[int]:
    """Palmer's slope index: first the jobs whose times grow most along the line."""
    last = len(shop.machines) - 1
    slopes = [sum((2 * k - last) * t for k, t in enumerate(row)) for row in time_table(shop)]
    return _by_key(shop, [-slope for slope in slopes])


def gupta(shop: Shop) -> list[int]:
    """Gupta's index: Johnson's two groups, each by the least sum of two neighbouring times."""

    def key(row: list[int]) -> tuple[int, int]:
        least = min(map(sum, pairwise(row)), default=row[0])
        return (0, least) if row[0] < row[-1] else (1, -least)

    return _by_key(shop, [key(row) for row in time_table(shop)])


def working_clock(machine: Machine) -> Callable[[int], int]:
    """For any tick, the machine's working time before it."""
    stops = machine.stops
    down = [0, *accumulate(stop.end - stop.start for stop in stops)]

    def worked(tick: int) -> int:
        passed = bisect_right(stops, tick, key=lambda stop: stop.end)
        return (min(tick, stops[passed].start) if passed < len(stops) else tick) - down[passed]

    return worked


def moore(shop: Shop) -> list[int]:
    """Moore and Hodgson: by due date; when a job is late, the longest so far goes to the end.

    With weights, longest means the most time for its weight.
    """
    jobs = shop.jobs
    by_due = sorted(range(len(jobs)), key=lambda index: due_of(jobs[index]))
    kept: list[tuple[Fraction | float, int]] = []
    late, load, usable = set(), 0, working_clock(shop.machines[0])
    for index in by_due:
        job = jobs[index]
        if job.due is None:
            break
        heappush(kept, (-Fraction(work_of(job), job.weight) if job.weight else -np.inf, index))
        load += work_of(job)
        while kept and load > usable(job.due):
            _, longest = heappop(kept)
            late.add(longest)
            load -= work_of(jobs[longest])
    return with_positions(shop, sorted(by_due, key=late.__contains__))
