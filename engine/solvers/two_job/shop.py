"""A shop of two jobs as the arrays that kernels read."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from math import gcd
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.limits import MAX_TOTAL
from engine.model.fields import MachineKey
from engine.model.objectives import OBJECTIVES, Objective
from engine.model.shop import Job, Shop
from engine.model.time import TICKS
from engine.search.calendars import shop_calendar
from engine.search.windows import Calendar, make_calendar
from engine.solvers.two_job.objectives import Goal

NEVER = MAX_TOTAL

Table = NDArray[Any]

STEP = np.dtype(
    [
        ("machine", np.int64),
        ("time", np.int64),
        ("release", np.int64),
        ("tail", np.int64),
        ("redo", np.int64),
        ("waits_for", np.int64),  # This many steps of the other job must be done first.
        ("first_window", np.int64),  # The machine's slice of the shop's calendar.
        ("last_window", np.int64),
        ("likely_window", np.int64),
        ("to_go", np.int64),  # The least time from this step's start to the job's end, with tails.
        ("bottleneck_work", np.int64),  # The job's work on the busiest machine, from this step on.
    ]
)


class Task(NamedTuple):
    """A step that is worked, in ticks. `waits_for` is as in STEP."""

    number: int
    machine: MachineKey
    time: int
    release: int
    tail: int
    redo: int
    waits_for: int


class Routes(NamedTuple):
    """Times are in grains. A route ends with an entry that never starts, which holds in `release`
    the earliest that the job counts as done.
    """

    route1: Table
    route2: Table
    calendar: Calendar
    goal: Goal


class Model(NamedTuple):
    """`tasks` and `calendars` are in ticks. A kernel's time is worth `grain` ticks, and its cost
    is worth `cost_unit`.
    """

    tasks: tuple[list[Task], ...]
    calendars: dict[MachineKey, Calendar]
    routes: Routes
    grain: int
    cost_unit: Fraction
    largest_total: int


def make_model(shop: Shop, objective: str | None = None) -> Model:
    """The model of a shop of two jobs that `fits`, by default for its own objective."""
    form = OBJECTIVES[objective or shop.objective]
    calendars, shares = _calendars(shop)
    tasks = tuple(_tasks(shop, job, shares, form) for job in shop.jobs)
    every = [*tasks[0], *tasks[1]]
    # A job without work is done at its release, but has no operation that could end the makespan.
    arrivals = [0 if form.tails else job.release for job in shop.jobs]
    weights = [job.weight if form.weights else TICKS for job in shop.jobs]
    dates = [*arrivals, *(task.release for task in every)]
    dates += [int(calendar.ends[-1]) for calendar in calendars.values()]
    horizon = max(dates) + sum(task.time for task in every)
    horizon += max((task.tail for task in every), default=0)
    # A job without a due date is never late, nor later than the other.
    never_due = horizon + max(job.due or 0 for job in shop.jobs)
    dues = [(never_due if job.due is None else job.due) if form.dues else 0 for job in shop.jobs]
    grain = _grain(every, calendars, *dates, *dues)
    weight_unit = gcd(*weights) or 1
    weight1, weight2 = (weight // weight_unit for weight in weights)
    goal = Goal(form.adds, weight1, weight2, dues[0] // grain, dues[1] // grain)
    largest = max(horizon, horizon // grain * (weight1 + weight2 if form.adds else 1))
    routes = _routes(tasks, arrivals, calendars, grain, goal)
    cost_unit = Fraction(grain * weight_unit, TICKS * TICKS)
    return Model(tasks, calendars, routes, grain, cost_unit, largest)


def fits(shop: Shop) -> bool:
    """Whether each step loses one share of its work at all the stops that anything can cross."""
    return all(shop_calendar(shop, machine) is not None for machine in _stopping(shop))


def _stopping(shop: Shop) -> set[int]:
    used = {step.choices[0].machine for step in shop.steps}
    return {machine for machine in used if shop.machines[machine].stops}


def _calendars(shop: Shop) -> tuple[dict[MachineKey, Calendar], dict[int, dict[int, int]]]:
    calendars, shares = {}, {}
    for machine in _stopping(shop):
        found = shop_calendar(shop, machine)
        assert found is not None
        calendars[shop.machines[machine].key], shares[machine] = found
    return calendars, shares


def _tasks(
    shop: Shop, job: Job, shares: Mapping[int, Mapping[int, int]], form: Objective
) -> list[Task]:
    tasks = []
    for step in job.steps:
        machine, time = step.choices[0]
        redo = shares[machine][step.redo] if machine in shares else min(step.redo, TICKS)
        waits_for = max((count for _, count in step.waits_for), default=0)
        key, tail = shop.machines[machine].key, step.tail if form.tails else 0
        tasks.append(Task(step.number, key, time, step.release, tail, redo, waits_for))
    return tasks


def _grain(tasks: list[Task], calendars: Mapping[MachineKey, Calendar], *dates: int) -> int:
    """The most ticks that divide every time. Losing a part of the work needs single ticks."""
    if any(0 < task.redo < TICKS and task.machine in calendars for task in tasks):
        return 1
    edges = (edge for c in calendars.values() for edge in (*c.starts.tolist(), *c.ends.tolist()))
    return gcd(*(gcd(task.time, task.tail) for task in tasks), *dates, *edges) or 1


def _routes(
    tasks: tuple[list[Task], ...],
    arrivals: list[int],
    calendars: Mapping[MachineKey, Calendar],
    grain: int,
    goal: Goal,
) -> Routes:
    loads: Counter[MachineKey] = Counter()
    for task in (*tasks[0], *tasks[1]):
        loads[task.machine] += task.time
    # The busiest machine is number 0.
    places, count = {}, 0
    for number, (machine, _) in enumerate(loads.most_common()):
        windows = len(calendars[machine].starts) if machine in calendars else 0
        places[machine] = (number, count, count + windows)
        count += windows
    parts = [make_calendar(()), *(calendars[machine] for machine in places if machine in calendars)]
    calendar = Calendar(*map(np.concatenate, zip(*parts, strict=True))).coarsened(grain)
    route1, route2 = (_route(tasks[job], arrivals[job], places, grain) for job in (0, 1))
    return Routes(route1, route2, calendar, goal)


def _route(
    tasks: list[Task], arrival: int, places: Mapping[MachineKey, tuple[int, int, int]], grain: int
) -> Table:
    rows = [(-1, 0, arrival // grain, 0, 0, NEVER, 0, 0, 0, 0, 0)]
    to_go = bottleneck_work = 0
    for task in reversed(tasks):
        machine, first, last = places[task.machine]
        time, release, tail = task.time // grain, task.release // grain, task.tail // grain
        # An instance that reaches NEVER is refused once its model stands.
        to_go = min(time + max(tail, to_go), NEVER)
        bottleneck_work = min(bottleneck_work + (time if machine == 0 else 0), NEVER)
        given = (machine, time, release, tail, task.redo, task.waits_for)
        rows.append((*given, first, last, first, to_go, bottleneck_work))
    return np.array(rows[::-1], STEP)
