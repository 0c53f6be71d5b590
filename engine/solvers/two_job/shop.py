"""An instance as the arrays that kernels read. Skipped steps are gone here."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Mapping
from fractions import Fraction
from math import gcd
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.limits import MAX_TOTAL
from engine.model.fields import MachineKey
from engine.model.objectives import OBJECTIVES, Objective
from engine.model.time import TICKS, to_ticks
from engine.search.windows import Calendar, make_calendar
from engine.solvers.two_job.objectives import Goal

if TYPE_CHECKING:
    from engine.problems.two_job.instance import TwoJobInstance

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


class Shop(NamedTuple):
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
    shop: Shop
    grain: int
    cost_unit: Fraction
    largest_total: int


def make_model(instance: "TwoJobInstance", objective: str) -> Model:
    form = OBJECTIVES[objective]
    tasks = tuple(_tasks(instance, job, form) for job in (0, 1))
    every = [*tasks[0], *tasks[1]]
    calendars = _calendars(instance, {task.machine for task in every})
    # A job without work is done at its release, but has no operation that could end the makespan.
    arrivals = [0 if form.tails else to_ticks(job.release) for job in instance.jobs]
    dues = [to_ticks(job.due) if form.dues else 0 for job in instance.jobs]
    weights = [to_ticks(job.weight) if form.weights else TICKS for job in instance.jobs]
    dates = [*arrivals, *(task.release for task in every)]
    dates += [int(calendar.ends[-1]) for calendar in calendars.values()]
    horizon = max(dates) + sum(task.time for task in every)
    horizon += max((task.tail for task in every), default=0)
    grain = _grain(every, calendars, *dates, *dues)
    weight_unit = gcd(*weights) or 1
    weight1, weight2 = (weight // weight_unit for weight in weights)
    goal = Goal(form.adds, weight1, weight2, dues[0] // grain, dues[1] // grain)
    largest = max(horizon, horizon // grain * (weight1 + weight2 if form.adds else 1))
    shop = _shop(tasks, arrivals, calendars, grain, goal)
    cost_unit = Fraction(grain * weight_unit, TICKS * TICKS)
    return Model(tasks, calendars, shop, grain, cost_unit, largest)


def _tasks(instance: "TwoJobInstance", index: int, form: Objective) -> list[Task]:
    job, other = instance.jobs[index], instance.jobs[1 - index]
    steps = job.worked_steps()
    numbers, others = [number for number, _ in steps], [n for n, _ in other.worked_steps()]
    waits_for: dict[int, int] = defaultdict(int)
    for entry in instance.precedence:
        if (entry.before[0], entry.after[0]) == (other.name, job.name):
            place = bisect_right(numbers, entry.after[1] - 1)
            waits_for[place] = max(waits_for[place], bisect_right(others, entry.before[1]))
    return [
        Task(
            number,
            step.machine,
            to_ticks(step.time),
            to_ticks(max(step.release, job.release)),
            to_ticks(step.tail) if form.tails else 0,
            to_ticks(instance.redo_of(step)),
            waits_for[place],
        )
        for place, (number, step) in enumerate(steps)
    ]


def _calendars(instance: "TwoJobInstance", used: set[MachineKey]) -> dict[MachineKey, Calendar]:
    windows = defaultdict(list)
    for window in instance.downtime:
        if window.machine in used and window.start < window.end:
            windows[window.machine].append(window)
    return {machine: make_calendar(its_own) for machine, its_own in windows.items()}


def _grain(tasks: list[Task], calendars: Mapping[MachineKey, Calendar], *dates: int) -> int:
    """The most ticks that divide every time. Losing a part of the work needs single ticks."""
    if any(0 < task.redo < TICKS and task.machine in calendars for task in tasks):
        return 1
    edges = (edge for c in calendars.values() for edge in (*c.starts.tolist(), *c.ends.tolist()))
    return gcd(*(gcd(task.time, task.tail) for task in tasks), *dates, *edges) or 1


def _shop(
    tasks: tuple[list[Task], ...],
    arrivals: list[int],
    calendars: Mapping[MachineKey, Calendar],
    grain: int,
    goal: Goal,
) -> Shop:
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
    return Shop(route1, route2, calendar, goal)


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
