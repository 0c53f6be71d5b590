"""Move a job or an operation by hand."""

from engine.base.errors import InputError, quoted
from engine.model.instance import AnyInstance
from engine.planning.moments import When, tick_of
from engine.planning.pins import begun_jobs
from engine.planning.queues import Queues, middle, require_position
from engine.planning.timing import job_index, operations_of, plan_in, timed, with_positions
from engine.schedule.plan import Operation, Plan
from engine.schedule.result import Result


def move(
    instance: AnyInstance,
    result: Result,
    job: str,
    *,
    position: int | None = None,
    at: When | None = None,
    step: int | None = None,
    machine: str | None = None,
    copy: int | None = None,
    whole_job: bool = False,
) -> Result:
    """The plan of `result` with one job or operation moved, timed and checked again.

    `position` is its new place, from 1: in the line's order, or in a job shop on its machine.
    `at` gives a moment instead: it goes before the work that is less than half done by then.
    In a job shop, `step` moves that operation alone, and `machine` and `copy` say where to. Without
    a `step`, or with `whole_job`, the job's other steps follow. Everything starts as early as the
    new order allows. Raises InputError, which says why, if the move cannot work.

    Args:
        instance: The shop and its jobs.
        result: A plan for `instance`.
        job: The name of the job to move.

    Example:
        >>> import engine
        >>> jobs = [{"name": "Doors", "times": [30, 10]}, {"name": "Stairs", "times": [10, 30]}]
        >>> line = engine.from_dict({"machines": ["Saw", "Paint"], "jobs": jobs})
        >>> engine.move(line, engine.solve(line), "Doors", position=1).order
        ['Doors', 'Stairs']
    """
    plan, index = plan_in(instance, result), job_index(instance, job)
    if position is not None and at is not None:
        raise InputError("Give a position or a moment to move to, not both.")
    if position is None and at is None and machine is None and copy is None:
        raise InputError(f"Say where {quoted(job)} should go: give a position, at or machine.")
    tick = None if at is None else tick_of(instance, at, "at")
    own = operations_of(result, job, step)
    if instance.shop_model.permutation:
        if machine not in (None, own[0].machine_name) or copy not in (None, 1):
            raise InputError(
                f"{quoted(job)} cannot change machines: in a flow line, every job passes them in "
                "one order. Move it earlier or later."
            )
        return timed(instance, _in_line(instance, result, plan, index, own[0], position, tick))
    queues = Queues(instance, result)
    operation = next((one for one in own if not queues.has_begun(one)), own[-1])
    queues.move(operation, position, tick, machine, copy, whole_job or step is None)
    return timed(instance, queues.plan(plan.maintenance))


def _in_line(
    instance: AnyInstance,
    result: Result,
    plan: Plan,
    index: int,
    operation: Operation,
    position: int | None,
    tick: int | None,
) -> Plan:
    shop, begun = instance.shop_model, begun_jobs(instance)
    job, old = shop.jobs[index], plan.sequence.index(index)
    if job.name in begun:
        raise InputError(f"{quoted(job.name)} has begun, or stands before a job that has.")
    if job.position is not None:
        raise InputError(f"{quoted(job.name)} is pinned in place {old + 1}. Unpin it first.")
    held = {other.position: other.name for other in shop.jobs if other.position is not None}
    if position is not None:
        new = require_position(position, len(shop.jobs))
        if new in held:
            why = "has begun" if held[new] in begun else "is pinned there. Unpin it first"
            raise InputError(f"Place {position} is taken: {quoted(held[new])} {why}.")
    else:
        new = old if tick is None else _place_at(instance, result, plan, operation, tick)
        free = (place for place in range(len(shop.jobs)) if place not in held)
        new = min(free, key=lambda place: (abs(place - new), -abs(place - old)))
    others = [other for other in plan.sequence if other != index]
    order = [other for other in others if shop.jobs[other].position is None]
    order.insert(new - sum(place < new for place in held), index)
    return Plan(with_positions(shop, order), maintenance=plan.maintenance)


def _place_at(
    instance: AnyInstance, result: Result, plan: Plan, operation: Operation, tick: int
) -> int:
    """The place that passes just the jobs between the operation and `tick` on its machine."""
    places = {instance.job_names[index]: place for place, index in enumerate(plan.sequence)}
    old = places[operation.job]
    passed = [
        places[other.job]
        for other in result.operations
        if other.machine == operation.machine
        and (middle(other) >= tick if places[other.job] < old else middle(other) < tick)
    ]
    return max(passed or [old], key=lambda place: abs(place - old))
