"""From a planner's decisions to a checked result."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from engine.base.errors import InputError, ScheduleError, nearest, quoted
from engine.model.instance import AnyInstance
from engine.model.maintenance import first_fit
from engine.model.shop import Resource, Shop, Step
from engine.problems import problem_for
from engine.problems.own_methods import OWN_ORDER
from engine.problems.solving import checked_result
from engine.schedule.decoder import decode
from engine.schedule.plan import Operation, Plan
from engine.schedule.result import Result
from engine.search.method import Solution
from engine.solvers.maintenance.placing import first_placements


def timed(instance: AnyInstance, plan: Plan) -> Result:
    """The plan as the user's own, timed by the decoder and checked. Raises InputError."""
    try:
        return checked_result(problem_for(instance.variant), instance, OWN_ORDER, Solution(plan))
    except ScheduleError as error:
        raise InputError(f"That cannot work: {error}.") from None


def plan_in(instance: AnyInstance, result: Result) -> Plan:
    """Raises InputError unless the result is a schedule of this instance."""
    if result.plan is None:
        raise InputError("This result has no schedule. Solve with another method first.")
    if result.shop is not instance.shop_model and not _holds_in(instance, result.plan, result):
        raise InputError(
            "This result belongs to another instance. Solve this one, or use carry_over first."
        )
    return result.plan


def _holds_in(instance: AnyInstance, plan: Plan, result: Result) -> bool:
    try:
        return timetable(timed(instance, plan)) == timetable(result)
    except InputError:
        return False


def timetable(result: Result) -> object:
    """Equal for two results that do the same work at the same times, whatever their formats."""
    work = {o[:2]: (o.machine_name, o.copy, o.start_tick, o.end_tick) for o in result.operations}
    return result.order, work


def job_index(instance: AnyInstance, name: str) -> int:
    if name not in instance.job_names:
        like = quoted(nearest(str(name), instance.job_names))
        raise InputError(f"There is no job {quoted(name)}. Did you mean {like}?")
    return instance.job_names.index(name)


def operations_of(result: Result, job: str, step: int | None = None) -> list[Operation]:
    """The job's operations in route order, or the one with this number. Raises InputError."""
    own = [operation for operation in result.operations if operation.job == job]
    if not (chosen := [operation for operation in own if step in (None, operation.step)]):
        steps = ", ".join(str(operation.step) for operation in own)
        raise InputError(
            f"{quoted(job)} has no step {step}. Its steps are: {steps}."
            if own
            else f"{quoted(job)} has no work to do."
        )
    return chosen


def carry_over(result: Result, instance: AnyInstance) -> Result:
    """The same order of work on a changed instance, timed and checked again.

    Jobs and machines are matched by name, and new jobs come last. Raises InputError if the order
    breaks a rule of `instance`, such as a pin.

    Args:
        result: A plan for the instance as it was.
        instance: The changed instance.

    Example:
        >>> import engine
        >>> jobs = [{"name": "Doors", "times": [30, 10]}, {"name": "Stairs", "times": [10, 30]}]
        >>> line = engine.from_dict({"machines": ["Saw", "Paint"], "jobs": jobs})
        >>> mine = engine.solve(line, order=["Doors", "Stairs"])
        >>> engine.carry_over(mine, line.changed(objective="makespan")).value
        70
    """
    if result.plan is None:
        raise InputError("This result has no schedule. Solve with another method first.")
    shop = instance.shop_model
    maintenance = fitting_maintenance(shop, result.plan.maintenance)
    return timed(instance, plan_like(shop, result.operations, maintenance))


def fitting_maintenance(shop: Shop, starts: Sequence[int]) -> Sequence[int]:
    """These starts of maintenance if the shop still allows them, or else others."""
    tasks = shop.maintenance
    if len(starts) == len(tasks) and all(
        first_fit(shop, task, start) == start for task, start in zip(tasks, starts, strict=True)
    ):
        return starts
    return next(iter(first_placements(shop)), starts)


def plan_like(shop: Shop, operations: Sequence[Operation], maintenance: Sequence[int]) -> Plan:
    """The plan that takes the shop's work in the order of these operations, on their machines."""
    index = {job.name: place for place, job in enumerate(shop.jobs)}
    known = [operation for operation in operations if operation.job in index]
    if shop.permutation:
        order = dict.fromkeys([*(index[operation.job] for operation in known), *index.values()])
        return Plan(with_positions(shop, order), maintenance=tuple(maintenance))
    turns = list(_turns(shop, index, known))
    resources = None
    if shop.extras & {"choices", "copies"}:
        places = {resource: place for place, resource in enumerate(shop.resources)}
        resources = tuple(places[_resource(shop, step, like)] for _, step, like in turns)
    return Plan(tuple(job for job, _, _ in turns), None, resources, tuple(maintenance))


def with_positions(shop: Shop, order: Iterable[int]) -> tuple[int, ...]:
    """Jobs with a fixed position take it, and the others fill the rest in this order."""
    fixed = {job.position: index for index, job in enumerate(shop.jobs)}
    free = (index for index in order if shop.jobs[index].position is None)
    return tuple(fixed[place] if place in fixed else next(free) for place in range(len(shop.jobs)))


def slid_pins(shop: Shop, plan: Plan) -> list[Operation]:
    """The pinned operations that this plan delays, as they would run. The earliest is first."""
    if "pins" not in shop.extras:
        return []
    pins = {(job.name, s.number): s.release for job in shop.jobs for s in job.steps if s.pinned}
    loose = (
        job._replace(steps=tuple(s._replace(pinned=False) if s.pinned else s for s in job.steps))
        for job in shop.jobs
    )
    operations = decode(replace(shop, jobs=tuple(loose)), plan)
    late = (one for one in operations if one.start_tick != pins.get(one[:2], one.start_tick))
    return sorted(late, key=lambda operation: operation.start_tick)


def _turns(
    shop: Shop, index: dict[str, int], operations: Sequence[Operation]
) -> Iterator[tuple[int, Step, Operation | None]]:
    waiting = [list(reversed(job.steps)) for job in shop.jobs]
    for operation in operations:
        steps = waiting[job := index[operation.job]]
        while steps and steps[-1].number <= operation.step:
            yield job, steps.pop(), operation
    for job, steps in enumerate(waiting):
        yield from ((job, step, None) for step in reversed(steps))


def _resource(shop: Shop, step: Step, like: Operation | None) -> Resource:
    """The machine and copy of `like` if the step can still use them, or else its fastest."""
    name, copy = (like.machine_name, (like.copy or 1) - 1) if like else (None, 0)
    machine, _ = min(step.choices, key=lambda c: (shop.machines[c.machine].name != name, c.time))
    count = shop.machines[machine].count
    return Resource(machine, copy % count if step.copy is None else step.copy)
