"""A flow line as the arrays that kernels read. Times are in grains of `shop.grain` ticks."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.limits import NEVER
from engine.model.shop import Shop
from engine.search.shop_arrays import (
    END,
    START,
    Goal,
    Stops,
    goal_of,
    setup_arrays,
    stop_arrays,
)

SKIP = -1
# The layers of `Line.dates`.
RELEASE, CHANGEOVER_FROM = range(2)
# The rows of `Line.jobs`. A FAMILY goes by its first job. HOLDER is read by place, not by job.
REDO, FAMILY, KIND, POSITION, HOLDER = range(5)
# A further column of the stops: how long the machine was down before.
DOWN_BEFORE = 4

_MOST_BUCKETS = 2_000_000


class Clock(NamedTuple):
    """Stops, with an index: `buckets[machine, time >> shift]` is a row to start looking from.

    Each machine's rows end with a stop that never comes.
    """

    stops: Stops
    buckets: Ints
    shift: int


class Line(NamedTuple):
    """`times[job, machine]` is SKIP or a time. `changeovers` has a row for each pair of `kinds`,
    after a row of zeros.

    A `simple` line has no stops, skips or pins, so that all machines follow one short formula.
    """

    times: Ints
    dates: Ints
    jobs: Ints
    changeovers: Ints
    clock: Clock
    goal: Goal
    kinds: int
    simple: bool
    has_stops: bool
    has_setups: bool


def line_of(shop: Shop) -> Line:
    count, machines = len(shop.jobs), len(shop.machines)
    job_of = np.repeat(np.arange(count), [len(job.steps) for job in shop.jobs])
    steps = np.array([(*s.choices[0], s.release, s.changeover_from) for s in shop.steps], np.int64)
    times = np.full((count, machines), SKIP, np.int64)
    dates = np.zeros((2, count, machines), np.int64)
    times[job_of, steps[:, 0]] = steps[:, 1] // shop.grain
    dates[:, job_of, steps[:, 0]] = steps[:, 2:].T // shop.grain

    setups = setup_arrays(shop)
    jobs = np.full((5, count), -1, np.int64)
    jobs[REDO] = [job.steps[0].redo for job in shop.jobs]
    jobs[FAMILY] = np.unique(setups.family, return_index=True)[1][setups.family]
    jobs[KIND] = setups.kind
    for index, job in enumerate(shop.jobs):
        if job.position is not None:
            jobs[POSITION, index], jobs[HOLDER, job.position] = job.position, index
    kinds = setups.table.shape[1]
    changeovers = np.zeros((1 + kinds**2, machines), np.int64)
    changeovers[1:] = setups.table.reshape(machines, -1).T

    has_setups = "setups" in shop.extras
    line = Line(
        times,
        dates,
        jobs,
        changeovers,
        clock_of(shop),
        goal_of(shop),
        kinds,
        False,
        True,
        has_setups,
    )
    return line if "stops" in shop.extras else without_stops(line)


def without_stops(line: Line) -> Line:
    releases = line.dates[RELEASE]
    simple = (
        line.times.min() > SKIP
        and (releases == releases[:, :1]).all()
        and not (line.has_setups and line.dates[CHANGEOVER_FROM].any())
    )
    return line._replace(has_stops=False, simple=bool(simple))


def clock_of(shop: Shop) -> Clock:
    first, rows = stop_arrays(shop)
    machines = len(shop.machines)
    wanted = min(max(16 * int(np.diff(first).max()), 256), _MOST_BUCKETS // machines)
    last = int(rows[:, END].max(initial=0))
    shift = (last // wanted).bit_length()
    edges = np.arange((last >> shift) + 1) << shift
    parts, buckets = [], []
    for machine in range(machines):
        own = rows[first[machine] : first[machine + 1]]
        down = np.concatenate(([0], np.cumsum(own[:, END] - own[:, START])))
        parts.append(np.column_stack((np.vstack((own, [NEVER, NEVER, 0, 0])), down)))
        buckets.append(first[machine] + machine + np.searchsorted(own[:, END], edges, "right"))
    stops = Stops(first + np.arange(machines + 1), np.ascontiguousarray(np.vstack(parts)))
    return Clock(stops, np.array(buckets, np.int64), shift)
