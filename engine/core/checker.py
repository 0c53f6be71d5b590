"""The independent schedule checker.

It reads the instance as the user wrote it and shares no code with the methods or the timetable:
its own conversion to ticks, its own merging of windows, its own account of lost work.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from engine.core.errors import ScheduleError, quoted
from engine.core.schedule import Machine, Operation

MILLION = 10**6


def millionths(value: int | float) -> int:
    return value * MILLION if isinstance(value, int) else int(Decimal(repr(value)).scaleb(6))


class Task(NamedTuple):
    """An operation that the instance asks for. Numbers are in millionths."""

    job: str
    step: int
    machine: Machine
    time: int
    redo: int = 0
    splittable: bool = True
    release: int = 0


class _Stop(NamedTuple):
    start: int
    end: int
    crossable: bool


def check_operations(
    tasks: Sequence[Task], downtime: Iterable[Any], operations: Sequence[Operation]
) -> None:
    """Raise ScheduleError unless `operations` carry out `tasks`, which come in route order."""
    done = {(operation.job, operation.step): operation for operation in operations}
    if not len(tasks) == len(done) == len(operations):
        raise ScheduleError("operations are missing, repeated or unknown")
    stops = _stops_by_machine(downtime)
    job_ready: dict[str, int] = defaultdict(int)
    held: dict[Machine, list[tuple[int, int]]] = defaultdict(list)
    for task in tasks:
        operation = done.get((task.job, task.step))
        if operation is None or operation.machine != task.machine:
            raise _refusal(task, "is missing or on the wrong machine")
        if operation.start_tick < max(job_ready[task.job], task.release):
            raise _refusal(task, "starts before the job is ready")
        _check_work(task, operation, stops[task.machine])
        job_ready[task.job] = operation.end_tick
        held[task.machine].append((operation.start_tick, operation.end_tick))
    for machine, stretches in held.items():
        if any(later[0] < earlier[1] for earlier, later in pairwise(sorted(stretches))):
            raise ScheduleError(f"two operations overlap on machine {quoted(machine)}")


def check_flow_shop(
    jobs: Sequence[Any],
    downtime: Iterable[Any],
    redo: int | float,
    sequence: Sequence[int],
    operations: Sequence[Operation],
) -> list[int]:
    """Check a schedule with one order on both machines; return each position's end on machine 2."""
    if len(sequence) != len(jobs) or set(sequence) != set(range(len(jobs))):
        raise ScheduleError("the order does not hold each job once")
    lost = millionths(redo)
    tasks = [
        Task(job.name, step, step, millionths(time), lost)
        for job in jobs
        for step, time in ((1, job.m1), (2, job.m2))
    ]
    check_operations(tasks, downtime, operations)
    done = {(operation.job, operation.step): operation for operation in operations}
    for step in (1, 2):
        in_turn = [done[jobs[index].name, step] for index in sequence]
        if any(later.start_tick < earlier.end_tick for earlier, later in pairwise(in_turn)):
            raise ScheduleError(f"machine {step} does not keep to the order")
    return [operation.end_tick for operation in in_turn]


def _stops_by_machine(downtime: Iterable[Any]) -> dict[Machine, list[_Stop]]:
    stops: dict[Machine, list[_Stop]] = defaultdict(list)
    for window in sorted(downtime, key=lambda window: window.start):
        stop = _Stop(millionths(window.start), millionths(window.end), window.crossable)
        row = stops[window.machine]
        if stop.start < stop.end:
            if row and row[-1].end >= stop.start:
                last = row.pop()
                stop = _Stop(last.start, max(last.end, stop.end), last.crossable and stop.crossable)
            row.append(stop)
    return stops


def _check_work(task: Task, operation: Operation, stops: Sequence[_Stop]) -> None:
    spans = operation.spans
    if task.time == 0 and not spans and operation.start_tick == operation.end_tick:
        return
    if not spans or (spans[0][0], spans[-1][1]) != (operation.start_tick, operation.end_tick):
        raise _refusal(task, "has pieces that do not run from its start to its end")
    progress = 0
    for number, (start, end) in enumerate(spans, 1):
        ahead = bisect_right(stops, start, key=lambda stop: stop.end) if stops else 0
        stop = stops[ahead] if ahead < len(stops) else None
        if end <= start or (stop and stop.start < end):
            raise _refusal(task, "has an empty piece, or one in downtime")
        progress += end - start
        if number == len(spans):
            break
        if stop is None or (stop.start, stop.end) != (end, spans[number][0]):
            raise _refusal(task, "pauses without downtime")
        kept = progress * (MILLION - task.redo) // MILLION
        if progress >= task.time or kept == 0 or not (stop.crossable and task.splittable):
            raise _refusal(task, "is split where it cannot be")
        progress = kept
    if progress != task.time:
        raise _refusal(task, "gets the wrong amount of work")


def _refusal(task: Task, fault: str) -> ScheduleError:
    return ScheduleError(f"step {task.step} of job {quoted(task.job)} {fault}")
