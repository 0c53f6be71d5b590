"""From an interleaving of the two routes to operations with times."""

from collections import defaultdict

from engine.core.downtime import place, working_spans
from engine.core.errors import ScheduleError, quoted
from engine.core.schedule import Machine, Operation, Plan
from engine.core.time import to_ticks
from engine.two_job.instance import TwoJobInstance


def timetable(instance: TwoJobInstance, plan: Plan) -> list[Operation]:
    """Each operation in the plan's turn, as early as it can. The list is in order of starting."""
    tasks, calendars = instance.model.tasks, instance.model.calendars
    _require_fit(instance, plan)
    ends: tuple[list[int], ...] = ([0], [0])
    on_machine: dict[Machine, list[Operation]] = defaultdict(list)
    for job in plan.sequence:
        name, own_ends, other_ends = instance.job_names[job], ends[job], ends[1 - job]
        task = tasks[job][len(own_ends) - 1]
        if task.waits_for >= len(other_ends):
            raise ScheduleError(
                f"step {task.number} of job {quoted(name)} stands before a step that it waits for"
            )
        earlier = on_machine[task.machine]
        free = earlier[-1].end_tick if earlier else 0
        start = max(own_ends[-1], other_ends[task.waits_for], free, task.release)
        end = start + task.time
        if task.machine in calendars:
            start, end = map(int, place(calendars[task.machine], start, task.time, task.redo))
        own_ends.append(end)
        earlier.append(Operation(name, task.number, task.machine, start, end, ((start, end),)))
    for machine, calendar in calendars.items():
        placed = on_machine[machine]
        spans = working_spans(
            calendar, [each.start_tick for each in placed], [each.end_tick for each in placed]
        )
        placed[:] = (each._replace(spans=own) for each, own in zip(placed, spans, strict=True))
    operations = (operation for placed in on_machine.values() for operation in placed)
    return sorted(operations, key=lambda each: (each.start_tick, each.job != instance.job_names[0]))


def _require_fit(instance: TwoJobInstance, plan: Plan) -> None:
    if plan.starts is not None or not set(plan.sequence) <= {0, 1}:
        raise ScheduleError("the plan is not an interleaving of the two jobs")
    for job, tasks in enumerate(instance.model.tasks):
        if (count := plan.sequence.count(job)) != len(tasks):
            raise ScheduleError(
                f"job {quoted(instance.job_names[job])} stands {count:,} time(s), but has "
                f"{len(tasks):,} operation(s) to do"
            )


def job_ends(instance: TwoJobInstance, operations: list[Operation]) -> list[int]:
    """When each job is done, in ticks. One without work is done at its release."""
    last = {operation.job: operation.end_tick for operation in operations}
    return [last.get(job.name, to_ticks(job.release)) for job in instance.jobs]
