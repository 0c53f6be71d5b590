"""The checker's account of a two-job schedule."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import inf

from engine.core.checker import MILLION, Task, check_operations, millionths
from engine.core.errors import ScheduleError, quoted
from engine.core.problem import Verdict
from engine.core.schedule import Operation, Plan
from engine.two_job.instance import TwoJobInstance


def check(instance: TwoJobInstance, plan: Plan, operations: Sequence[Operation]) -> Verdict:
    tasks = [
        Task(
            job.name,
            number,
            step.machine,
            millionths(step.time),
            millionths(instance.redo if step.redo is None else step.redo),
            step.splittable,
            max(millionths(job.release), millionths(step.release)),
        )
        for job in instance.jobs
        for number, step in enumerate(job.operations, 1)
        if step.time > 0
    ]
    if sorted(plan.sequence) != [instance.job_names.index(task.job) for task in tasks]:
        raise ScheduleError("the plan does not hold each job once for each of its operations")
    check_operations(tasks, instance.downtime, operations)
    _check_precedence(instance, operations)
    return Verdict(_value(instance, operations))


def _check_precedence(instance: TwoJobInstance, operations: Sequence[Operation]) -> None:
    """All work up to the one step ends before any work from the other step on starts."""
    ends = {job.name: [0] * len(job.operations) for job in instance.jobs}
    starts = {job.name: [inf] * len(job.operations) for job in instance.jobs}
    for operation in operations:
        ends[operation.job][operation.step - 1] = operation.end_tick
        starts[operation.job][operation.step - 1] = operation.start_tick
    ended_by = {job: list(accumulate(ticks, max)) for job, ticks in ends.items()}
    started_from = {job: list(accumulate(ticks[::-1], min))[::-1] for job, ticks in starts.items()}
    for entry in instance.precedence:
        (first, earlier), (second, later) = entry.before, entry.after
        if started_from[second][later - 1] < ended_by[first][earlier - 1]:
            raise ScheduleError(
                f"step {later} of job {quoted(second)} starts before step {earlier} of job "
                f"{quoted(first)} has ended"
            )


def _value(instance: TwoJobInstance, operations: Sequence[Operation]) -> Fraction:
    routes = {job.name: job.operations for job in instance.jobs}
    with_tails = (o.end_tick + millionths(routes[o.job][o.step - 1].tail) for o in operations)
    ends = [
        max([millionths(job.release), *(o.end_tick for o in operations if o.job == job.name)])
        for job in instance.jobs
    ]
    lateness = [end - millionths(job.due) for job, end in zip(instance.jobs, ends, strict=True)]
    weights = [Fraction(millionths(job.weight), MILLION) for job in instance.jobs]
    values: dict[str, int | Fraction] = {
        "makespan": max(with_tails, default=0),
        "total_completion": sum(ends),
        "weighted_completion": sum(w * end for w, end in zip(weights, ends, strict=True)),
        "max_lateness": max(lateness),
        "weighted_tardiness": sum(w * max(t, 0) for w, t in zip(weights, lateness, strict=True)),
    }
    return Fraction(values[instance.objective], MILLION)
