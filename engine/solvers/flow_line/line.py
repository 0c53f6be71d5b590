"""A flow line as the arrays that kernels read. Times are in grains of `shop.grain` ticks."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.model.shop import Shop
from engine.search.clock import Clock, clock_of
from engine.search.shop_arrays import (
    Goal,
    goal_of,
    setup_arrays,
)

SKIP = -1
# The layers of `Line.dates`.
RELEASE, CHANGEOVER_FROM = range(2)
# The rows of `Line.jobs`. A FAMILY goes by its first job. HOLDER is read by place, not by job.
# A job's twins are the nearest jobs in the file that could stand in for it.
REDO, FAMILY, KIND, POSITION, HOLDER, TWIN_BEFORE, TWIN_AFTER = range(7)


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
    jobs = np.full((7, count), -1, np.int64)
    jobs[REDO] = [job.steps[0].redo for job in shop.jobs]
    jobs[FAMILY] = np.unique(setups.family, return_index=True)[1][setups.family]
    jobs[KIND] = setups.kind
    for index, job in enumerate(shop.jobs):
        if job.position is not None:
            jobs[POSITION, index], jobs[HOLDER, job.position] = job.position, index
    kinds = setups.table.shape[1]
    changeovers = np.zeros((1 + kinds**2, machines), np.int64)
    changeovers[1:] = setups.table.reshape(machines, -1).T

    has_setups, goal = "setups" in shop.extras, goal_of(shop)
    traits = (jobs[REDO], jobs[POSITION], jobs[FAMILY] * has_setups, goal.due, goal.weight)
    last_alike: dict[bytes, int] = {}
    for index, row in enumerate(np.column_stack((times, *dates, *traits))):
        if (twin := last_alike.get(row.tobytes())) is not None:
            jobs[TWIN_BEFORE, index], jobs[TWIN_AFTER, twin] = twin, index
        last_alike[row.tobytes()] = index
    line = Line(
        times,
        dates,
        jobs,
        changeovers,
        clock_of(shop),
        goal,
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
