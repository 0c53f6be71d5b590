"""How far each job has come: by the plan, or as the planner reports it."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from engine.base.errors import InputError, quoted
from engine.model.instance import AnyInstance
from engine.planning.timing import job_index
from engine.schedule.plan import Operation
from engine.schedule.result import Result


class Progress(NamedTuple):
    """Of a job's `route`, the first `done` operations have ended, and the next may be `running`."""

    route: list[Operation]
    done: int
    running: bool


def planned_progress(result: Result, now: int) -> dict[str, Progress]:
    """For each job with work, where the plan has it at this tick."""
    routes = defaultdict(list)
    for operation in result.operations:
        routes[operation.job].append(operation)
    progress = {}
    for job, route in routes.items():
        begun = [operation for operation in route if operation.start_tick < now]
        done = sum(operation.end_tick <= now for operation in begun)
        progress[job] = Progress(route, done, len(begun) > done)
    return progress


def reported_progress(
    instance: AnyInstance,
    planned: Mapping[str, Progress],
    done: Mapping[str, int],
    running: Mapping[str, bool],
) -> dict[str, Progress]:
    """The plan's progress with the planner's corrections. Raises InputError."""
    progress = dict(planned)
    for job in {**done, **running}:
        job_index(instance, job)
        route, by_plan, runs = planned.get(job, Progress([], 0, False))
        count = done.get(job, by_plan)
        if count not in range(len(route) + 1):
            raise InputError(
                f"{quoted(job)} cannot have {quoted(count)} steps done. Give 0 to {len(route)}."
            )
        runs = bool(running.get(job, runs and count == by_plan))
        if runs and count == len(route):
            raise InputError(
                f"{quoted(job)} has all of its steps done, so none can be running. Lower the "
                "steps done, or do not mark it as running."
            )
        progress[job] = Progress(route, int(count), runs)
    return progress
