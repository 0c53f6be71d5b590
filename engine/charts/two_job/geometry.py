"""Where steps and schedules lie in the plane. Across is the first job, and up is the second."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.charts.gantt import redone_spans
from engine.model.fields import MachineKey
from engine.model.time import TICKS
from engine.problems.two_job.instance import TwoJobInstance
from engine.schedule.plan import Operation
from engine.solvers.two_job.shop import Task


class Trail(NamedTuple):
    """A schedule as a path: at each of `ticks`, how many steps each job has done, with parts."""

    ticks: Floats
    done: tuple[Floats, ...]

    def done_at(self, tick: float) -> list[float]:
        return [float(np.interp(tick, self.ticks, done)) for done in self.done]


class Plane(NamedTuple):
    """`edges` holds, for each job, where each of its steps begins on its axis, and the end."""

    instance: TwoJobInstance
    unit_grid: bool
    edges: tuple[Floats, ...]

    def position(self, job: int, done: Floats | Sequence[float]) -> Floats:
        edges = self.edges[job]
        return np.asarray(np.interp(done, np.arange(len(edges)), edges))


def make_plane(instance: TwoJobInstance, unit_grid: bool) -> Plane:
    """On the classical scale a step is as long as its time; on the unit grid all are alike."""
    edges = tuple(
        np.array([0, *accumulate(TICKS if unit_grid else task.time for task in tasks)]) / TICKS
        for tasks in instance.model.tasks
    )
    return Plane(instance, unit_grid, edges)


def trail_of(plane: Plane, operations: Sequence[Operation]) -> Trail:
    """`operations` come in order of starting.

    On the classical scale a job moves only while it does new work. On the unit grid it moves
    evenly through a step's modified time, from when the step could begin but for downtime.
    """
    names, tasks = plane.instance.job_names, plane.instance.model.tasks
    knots: tuple[list[tuple[int, float]], ...] = ([(0, 0)], [(0, 0)])
    ends: tuple[list[int], ...] = ([0], [0])
    free: dict[MachineKey, int] = {}
    for operation in operations:
        job = names.index(operation.job)
        done = len(ends[job]) - 1
        task = tasks[job][done]
        if plane.unit_grid:
            awaited = ends[1 - job][task.waits_for]
            ready = max(ends[job][-1], awaited, free.get(task.machine, 0), task.release)
            knots[job].extend([(ready, done), (operation.end_tick, done + 1)])
        else:
            knots[job].extend((tick, done + part) for tick, part in _new_work(operation, task))
        ends[job].append(operation.end_tick)
        free[task.machine] = operation.end_tick
    tables = [np.array(own, dtype=np.float64) for own in knots]
    ticks = np.union1d(tables[0][:, 0], tables[1][:, 0])
    return Trail(ticks, tuple(np.interp(ticks, table[:, 0], table[:, 1]) for table in tables))


def _new_work(operation: Operation, task: Task) -> Iterator[tuple[int, float]]:
    """The ticks at which work that is not a repeat starts and stops, with the share then done."""
    repeats_until = dict(redone_spans(operation, task.redo))
    worked = 0
    for start, end in operation.spans:
        start = repeats_until.get(start, start)
        yield start, worked / task.time
        worked += end - start
        yield end, worked / task.time


class View(NamedTuple):
    """The steps on show: places in each job's route, skipped steps left out."""

    rows: range
    columns: range


def whole_view(plane: Plane) -> View:
    return View(*(range(len(tasks)) for tasks in plane.instance.model.tasks))


def view_around(plane: Plane, done: Sequence[float], size: int) -> View:
    """Up to `size` steps of each job, with this point as near the middle as the edges allow."""
    spans = []
    for steps, centre in zip(whole_view(plane), done, strict=True):
        first = max(0, min(int(centre) - size // 2, len(steps) - size))
        spans.append(steps[first : first + size])
    return View(*spans)
