"""Pins: what must stay while the rest is solved around it."""

from collections.abc import Callable, Mapping
from typing import Any

from engine.base.errors import InputError, quoted
from engine.model.instance import AnyInstance
from engine.planning.moments import now_of, tick_of, written_moment
from engine.planning.timing import job_index, operations_of, plan_in
from engine.problems import from_dict
from engine.problems.availability.formats import as_format_2
from engine.schedule.plan import Operation
from engine.schedule.result import Result

# The problems that have pins, and how to write each in the format that holds them.
_IN_FORMAT_2: dict[str, Callable[[Mapping[str, Any]], dict[str, Any]]] = {
    "availability": as_format_2,
    "job_shop": dict,
}


def can_pin(instance: AnyInstance) -> bool:
    return instance.variant in _IN_FORMAT_2


def editable(instance: AnyInstance) -> dict[str, Any]:
    """A fresh JSON form that can take pins. Raises InputError."""
    if not can_pin(instance):
        raise InputError(
            "Only a flow line or a job shop can be pinned and planned again. Open the jobs as one."
        )
    return _IN_FORMAT_2[instance.variant](instance.to_dict())


def pin(instance: AnyInstance, result: Result, job: str, step: int | None = None) -> AnyInstance:
    """The instance in which `job` must stay where `result` has it.

    In a flow line the job keeps its place in the order. In a job shop each of its operations, or
    only `step`, keeps its machine and its start.

    Args:
        instance: The shop and its jobs.
        result: A plan for `instance`.
        job: The job's name.
        step: One step of a job shop's job, from 1.

    Example:
        >>> import engine
        >>> jobs = [{"name": "Doors", "times": [30, 10]}, {"name": "Stairs", "times": [10, 30]}]
        >>> line = engine.from_dict({"machines": ["Saw", "Paint"], "jobs": jobs})
        >>> mine = engine.solve(line, order=["Doors", "Stairs"])
        >>> engine.solve(engine.pin(line, mine, "Doors")).order
        ['Doors', 'Stairs']
    """
    data, plan, index = editable(instance), plan_in(instance, result), job_index(instance, job)
    if instance.shop_model.permutation:
        data["jobs"][index].setdefault("position", plan.sequence.index(index) + 1)
    else:
        pins = {(entry["job"], entry["step"]): entry for entry in data.get("pins", ())}
        for operation in operations_of(result, job, step):
            pins[job, operation.step] = pin_entry(instance, operation, operation.start_tick)
        data["pins"] = list(pins.values())
    return from_dict(data)


def unpin(
    instance: AnyInstance, job: str | None = None, step: int | None = None, *, past: bool = False
) -> AnyInstance:
    """The instance without the pins of `job`, of its `step`, or of all jobs.

    Work that began before the instance's `now` stays. With `past`, every pin goes and `now` does
    too, so that all work is planned from the start.

    Args:
        instance: The shop and its jobs.
        job: The job's name; by default, all jobs.
        step: One of its steps, from 1; by default, all.
        past: Free the work that has begun, too.

    Example:
        >>> import engine
        >>> jobs = [{"name": "Doors", "times": [30, 10]}, {"name": "Stairs", "times": [10, 30]}]
        >>> line = engine.from_dict({"machines": ["Saw", "Paint"], "jobs": jobs})
        >>> pinned = engine.pin(line, engine.solve(line, order=["Doors", "Stairs"]), "Doors")
        >>> engine.solve(engine.unpin(pinned, "Doors")).order
        ['Stairs', 'Doors']
    """
    data, begun = editable(instance), begun_jobs(instance)
    if past:
        data = {key: value for key, value in data.items() if key not in ("now", "pins")}
        return unpin(from_dict(data))
    if job is not None:
        job_index(instance, job)
    if instance.shop_model.permutation:
        if job in begun:
            raise InputError(f"{quoted(job)} has begun, or stands before a job that has.")
        for entry in data["jobs"]:
            if job in (None, entry["name"]) and entry["name"] not in begun:
                entry.pop("position", None)
        return from_dict(data)
    now = now_of(instance)
    data["pins"] = [
        entry
        for entry in data.get("pins", ())
        if job not in (None, entry["job"])
        or step not in (None, entry["step"])
        or tick_of(instance, entry["start"], "pins") < now
    ]
    return from_dict(data)


def pin_entry(instance: AnyInstance, operation: Operation, start: int) -> dict[str, Any]:
    """A pin's JSON form."""
    entry = {"job": operation.job, "step": operation.step, "start": written_moment(instance, start)}
    if not instance.shop_model.permutation:
        entry["machine"] = operation.machine_name
    return entry | ({"copy": operation.copy} if operation.copy else {})


def begun_jobs(instance: AnyInstance) -> set[str]:
    """In a flow line, the jobs up to the last one with a pinned start. Their places are settled."""
    placed = [job for job in instance.shop_model.jobs if job.position is not None]
    started = (job.position or 0 for job in placed if any(step.pinned for step in job.steps))
    last = max(started, default=-1)
    return {job.name for job in placed if (job.position or 0) <= last}


def pinned_steps(instance: AnyInstance) -> set[tuple[str, int]]:
    """The job and step of each operation that `unpin` would free."""
    shop, now, begun = instance.shop_model, now_of(instance), begun_jobs(instance)
    return {
        (job.name, step.number)
        for job in shop.jobs
        for step in job.steps
        if (
            job.position is not None and job.name not in begun
            if shop.permutation
            else step.pinned and step.release >= now
        )
    }
