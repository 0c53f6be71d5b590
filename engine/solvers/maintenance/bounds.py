"""Relaxations of a shop whose maintenance is not yet placed."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from engine.model.expansion import first_horizon, stops_until
from engine.model.shop import Machine, Maintenance, Shop
from engine.model.stops import Stop, merged
from engine.model.time import TICKS
from engine.schedule.decoder import work


def is_fixed(task: Maintenance) -> bool:
    return task.latest - task.earliest == task.duration


def loses_in_part(shop: Shop, machine: int) -> bool:
    """Whether a stop of this machine may cost some of an operation's progress, but not all."""
    shares = {stop.loss for stop in shop.machines[machine].stops}
    shares |= {s.redo for s in shop.steps if any(m == machine for m, _ in s.choices)}
    return any(0 < share < TICKS for share in shares)


def relaxed(shop: Shop) -> Shop:
    """A shop without movable maintenance, in which no plan ends later than it does in this one.

    Each task leaves its compulsory part: the stretch that it covers wherever it starts.
    """
    machines = list(shop.machines)
    for index in {task.machine for task in shop.maintenance}:
        tasks = [task for task in shop.maintenance if task.machine == index and task.duration]
        machines[index] = _relaxed_machine(machines[index], tasks, loses_in_part(shop, index))
    return replace(shop, machines=tuple(machines), maintenance=())


def _relaxed_machine(machine: Machine, tasks: Sequence[Maintenance], in_part: bool) -> Machine:
    """Stops that touch count as one, so with partial losses a further stop can save work.

    Where a task could do that, the stops concerned lose nothing here.
    """
    fixed = [Stop(task.earliest, task.latest) for task in tasks if is_fixed(task)]
    machine = machine._replace(stops=merged((*machine.stops, *fixed)))
    tasks = [task for task in tasks if not is_fixed(task)]
    around = stops_until(machine, max(t.latest for t in tasks)) if in_part and tasks else ()
    parts = []
    for place, task in enumerate(tasks):
        if (start := task.latest - task.duration) < (end := task.earliest + task.duration):
            others = [stop[:2] for stop in around]
            others += (other[2:] for k, other in enumerate(tasks) if in_part and k != place)
            touches = any(a <= task.latest and task.earliest <= b for a, b in others)
            parts.append(Stop(start, end, inherits=not touches))
    stops = machine.stops
    if any(_may_fill(tasks, one.end, other.start) for one, other in pairwise(around)):
        stops = tuple(Stop(stop.start, stop.end, inherits=False) for stop in stops)
    return machine._replace(stops=merged((*stops, *parts)))


def _may_fill(tasks: Sequence[Maintenance], start: int, end: int) -> bool:
    inside = (task for task in tasks if task.earliest < end and start < task.latest)
    return sum(task.duration for task in inside) >= end - start


def load_bound(shop: Shop) -> Fraction | None:
    """A bound on the makespan: a machine does its work, and each task that cannot wait for it."""
    if shop.objective != "makespan":
        return None
    machines = {task.machine for task in shop.maintenance}
    ends = (_load_end(shop, index) for index in machines if shop.machines[index].count == 1)
    return Fraction(max(ends, default=0), TICKS)


def _load_end(shop: Shop, machine: int) -> int:
    heads, tails, load = [], [], 0
    for job in shop.jobs:
        times = [min(time for _, time in step.choices) for step in job.steps]
        head, tail = 0, sum(times)
        for step, time in zip(job.steps, times, strict=True):
            head, tail = max(head, step.release), tail - time
            if time and [choice.machine for choice in step.choices] == [machine]:
                heads.append(head)
                tails.append(tail)
                load += time
            head += time
    if not load:
        return 0
    head, stops = min(heads), shop.machines[machine].stops
    if shop.has_shifts:
        stops = stops_until(shop.machines[machine], first_horizon(shop))
    end = work(stops, head, load, None)[-1][1]
    for task in sorted(shop.maintenance, key=lambda task: task.latest - task.duration):
        after_head = min(task.duration, task.earliest + task.duration - head)
        if task.machine == machine and task.latest - task.duration < end and after_head > 0:
            end = work(stops, end, after_head, None)[-1][1]
    return end + min(tails)
