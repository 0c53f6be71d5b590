"""What one pool of machines adds to a sum of costs. All other jobs cost what they would alone."""

from math import ceil
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Floats, Ints
from engine.solvers.job_shop.bounds.pools import Pool
from engine.solvers.job_shop.bounds.windows import Windows
from engine.solvers.job_shop.graph import FAR

# Far more than the share that rounding can add to a sum of positive terms.
_ROUNDING = 1e-9
_ROUNDS = 4
_LAYERS = 9


class _Jobs(NamedTuple):
    """The jobs with a cost that use the pool. `due` is when their work there should be done."""

    head: Ints
    work: Ints
    due: Ints
    weight: Ints
    alone: Ints


def _jobs(windows: Windows, pool: Pool) -> _Jobs:
    last = windows.last[pool.operations]
    starts = np.flatnonzero(np.diff(last, prepend=-1))
    leaves = pool.operations[np.append(starts[1:], len(last)) - 1]
    last, nodes = last[starts], windows.nodes
    jobs = _Jobs(
        windows.est[pool.operations[starts]],
        np.add.reduceat(pool.times, starts),
        nodes.due[last] - windows.after[leaves],
        nodes.weight[last],
        windows.costs[last],
    )
    return _only(jobs, (nodes.due[last] < FAR) & (jobs.weight > 0))


def _only(jobs: _Jobs, chosen: Flags | Ints) -> _Jobs:
    return _Jobs(*(column[chosen] for column in jobs))


def tardiness_bound(windows: Windows, pool: Pool) -> int:
    """Tardiness is at least lateness, whose weighted sum Smith's order bounds on the pool's clock
    (by mean busy times, as in Eastman, Even and Isaacs). That holds for any set of the jobs, so
    those that gain nothing from it are left out in turn.
    """
    everyone, gain = _jobs(windows, pool), 0
    if len(everyone.work) == 0:
        return windows.cost_alone
    everyone = _only(everyone, np.argsort(everyone.work / everyone.weight, kind="stable"))
    for head in np.unique(np.quantile(everyone.head, (0, 0.1, 0.5), method="lower")):
        jobs = _only(everyone, everyone.head >= head)
        gain = max(gain, _shortest_first(jobs, pool.size))
        for _ in range(_ROUNDS):
            ends, total = _mean_busy_ends(pool, jobs)
            granted = jobs.weight * jobs.due.astype(np.float64) + jobs.alone
            margin = _ROUNDING * (total + np.abs(granted).sum())
            gain = max(gain, ceil(total - granted.sum() - margin))
            useful = jobs.weight * ends > granted
            if useful.all() or not useful.any():
                break
            jobs = _only(jobs, useful)
    return windows.cost_alone + max(gain, _by_positions(pool, everyone))


def _by_positions(pool: Pool, jobs: _Jobs) -> int:
    """The k-th job ends no sooner than the k shortest can, and at best has the k-th due date.

    Weights are split into layers. Each layer counts the jobs that are at least that heavy.
    """
    shares = np.linspace(0, 1, _LAYERS)
    levels = np.unique(np.quantile(jobs.weight, shares, method="lower"))
    total = 0
    for level, thickness in zip(levels, np.diff(levels, prepend=0), strict=True):
        heavy = _only(jobs, jobs.weight >= level)
        done = pool.worked(heavy.head.min(keepdims=True)) + np.cumsum(np.sort(heavy.work))
        late = np.maximum(pool.moment_of(done) - np.sort(heavy.due), 0)
        total += int(thickness) * int(late.sum())
    return total - int(jobs.alone.sum())


def _mean_busy_ends(pool: Pool, jobs: _Jobs) -> tuple[Floats, float]:
    """Each job's mean busy time plus half its work, and their weighted sum, in the jobs' order."""
    head = jobs.head.min(keepdims=True)
    working = pool.rates > 0
    moments, works, rates = (a[working] for a in (pool.moments, pool.works, pool.rates))
    start = int(np.searchsorted(works, origin := pool.worked(head)[0], "right")) - 1
    moments, works, rates = (
        moments[start:].astype(np.float64),
        works[start:] - origin,
        rates[start:],
    )
    moments[0], works[0] = moments[0] - works[0] / rates[0], 0
    # The integral of time over work, up to each stretch and then up to each job's end.
    spans = np.diff(works)
    before = np.concatenate(([0], np.cumsum(spans * (moments[:-1] + spans / rates[:-1] / 2))))
    done = np.cumsum(jobs.work)
    stretch = np.searchsorted(works, done, "right") - 1
    within = done - works[stretch]
    integral = before[stretch] + within * (moments[stretch] + within / rates[stretch] / 2)
    density = jobs.weight / jobs.work
    total = -np.diff(density, append=0) @ integral + (jobs.weight * (jobs.work / 2)).sum()
    return np.diff(integral, prepend=0) / jobs.work + jobs.work / 2, float(total)


def _shortest_first(jobs: _Jobs, size: int) -> int:
    """With equal weights, shortest first is best on parallel machines, even with interruptions."""
    if jobs.weight.min() < jobs.weight.max():
        return 0
    longest_first = sorted(jobs.work.tolist(), reverse=True)
    ends = sum((place // size + 1) * work for place, work in enumerate(longest_first))
    lateness = ends + len(longest_first) * int(jobs.head.min()) - sum(jobs.due.tolist())
    return int(int(jobs.weight[0]) * lateness - jobs.alone.sum())


def late_jobs_bound(windows: Windows, pool: Pool) -> int:
    """Work that is due but does not fit is late jobs', at best those of least weight for it."""
    jobs = _jobs(windows, pool)
    jobs = _only(jobs, jobs.alone == 0)
    if len(jobs.work) == 0:
        return windows.cost_alone
    jobs = _only(jobs, np.argsort(jobs.due, kind="stable"))
    room = pool.worked(jobs.due) - pool.worked(np.minimum.accumulate(jobs.head))
    excess = np.cumsum(jobs.work) - room
    worst = int(excess.argmax())
    if excess[worst] <= 0:
        return windows.cost_alone
    work, weight = jobs.work[: worst + 1], jobs.weight[: worst + 1]
    fewest = int(np.searchsorted(np.cumsum(np.sort(work)[::-1]), excess[worst])) + 1
    order = np.argsort(weight / work)
    shed = np.interp(excess[worst], np.cumsum([0, *work[order]]), np.cumsum([0, *weight[order]]))
    lightest = int(np.sort(weight)[:fewest].sum())
    return windows.cost_alone + max(lightest, ceil(shed * (1 - _ROUNDING)))
