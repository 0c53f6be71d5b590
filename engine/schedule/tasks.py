"""What happens on each machine, in order of time: work, changeovers, maintenance and downtime."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from engine.model.shop import Job, Machine, Shop
from engine.schedule.plan import Operation, Span
from engine.schedule.result import Result

Kind = Literal["Work", "Changeover", "Maintenance", "Downtime"]


class Task(NamedTuple):
    """`job` and `step` are those of the work, or of the work that a changeover is for.

    `time` is the task's own length, without pauses and work done again. A changeover leaves the
    family `before`. After work, the job goes to the machine `following`. A stop has a `number`
    among those of its kind.
    """

    kind: Kind
    start: int
    end: int
    time: int
    spans: tuple[Span, ...]
    job: Job | None = None
    step: int | None = None
    before: str = ""
    following: str = ""
    number: int = 0

    @property
    def title(self) -> str:
        if self.kind == "Changeover" and self.job:
            return f"Changeover from {self.before} to {self.job.family}"
        return self.kind


def machine_title(name: str, copy: int | None) -> str:
    return name if copy is None else f"{name} #{copy}"


def work_time(shop: Shop, job: Job, operation: Operation) -> int:
    """The operation's own time. Its pieces may add up to more, since work can be lost."""
    if len(operation.spans) < 2:
        return operation.end_tick - operation.start_tick
    step = next(step for step in job.steps if step.number == operation.step)
    return next(time for m, time in step.choices if shop.machines[m].key == operation.machine)


def tasks_by_machine(result: Result) -> list[tuple[str, list[Task]]]:
    """For each copy of each machine, its title and its tasks."""
    if (shop := result.shop) is None or result.plan is None:
        return []
    queues: dict[object, list[Operation]] = {}
    for operation in result.operations:
        queues.setdefault((operation.machine, operation.copy or 1), []).append(operation)
    jobs, following = {job.name: job for job in shop.jobs}, _following(result.operations)
    end = max((operation.end_tick for operation in result.operations), default=0)
    lists = []
    for index, copy in shop.resources:
        machine = shop.machines[index]
        tasks = list(_stops(shop, machine, result.plan.maintenance, end))
        before = ""
        for operation in queues.get((machine.key, copy + 1), ()):
            job, step = jobs[operation.job], operation.step
            if spans := operation.changeover:
                time = sum(b - a for a, b in spans)
                edges = spans[0][0], spans[-1][1]
                tasks.append(Task("Changeover", *edges, time, spans, job, step, before))
            edges, time = (
                (operation.start_tick, operation.end_tick),
                work_time(shop, job, operation),
            )
            goes_to = following.get((job.name, step), "")
            tasks.append(Task("Work", *edges, time, operation.spans, job, step, following=goes_to))
            before = job.family
        title = machine_title(machine.name, copy + 1 if machine.count > 1 else None)
        lists.append((title, sorted(tasks, key=lambda task: task.start)))
    return lists


def _following(operations: list[Operation]) -> dict[tuple[str, int], str]:
    following, last = {}, dict[str, int]()
    for operation in operations:
        if operation.job in last:
            title = machine_title(operation.machine_name, operation.copy)
            following[operation.job, last[operation.job]] = title
        last[operation.job] = operation.step
    return following


def _stops(shop: Shop, machine: Machine, starts: tuple[int, ...], until: int) -> Iterator[Task]:
    for number, (task, start) in enumerate(zip(shop.maintenance, starts, strict=True), 1):
        if shop.machines[task.machine] is machine:
            span = (start, start + task.duration)
            yield Task("Maintenance", *span, task.duration, (span,), number=number)
    for number, (start, end, *_) in enumerate(machine.stops, 1):
        if start < until:
            yield Task("Downtime", start, end, end - start, ((start, end),), number=number)
