"""The checks of a whole schedule: routes, queues, changeovers, positions, pins and precedence."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from math import inf
from operator import attrgetter, lt
from typing import Any

from engine.base.errors import ScheduleError, quoted
from engine.schedule.checker.demands import (
    Written,
    has_routes,
    machine_counts,
    millionths,
    moment,
    tasks_of,
)
from engine.schedule.checker.stops import Pause, is_clear, next_pause, pauses_by_machine, work_fault
from engine.schedule.checker.value import value_of
from engine.schedule.plan import Operation, Plan

Pauses = Mapping[Any, Sequence[Pause]]

_JOB_AND_STEP = attrgetter("job", "step")
_START, _END = attrgetter("start_tick"), attrgetter("end_tick")


def check_schedule(written: Written, plan: Plan, operations: Sequence[Operation]) -> Fraction:
    """The schedule's value. Raises ScheduleError unless it does all that `written` asks for."""
    last_end = max((operation.end_tick for operation in operations), default=0)
    pauses = pauses_by_machine(written, plan.maintenance, last_end)
    ends, makespan = _check_routes(written, operations, pauses)
    queues = _queues(operations)
    if has_routes(written):
        names = [job["name"] for job in written["jobs"]]
        turns = sorted(names[job] if 0 <= job < len(names) else "" for job in plan.sequence)
        if turns != sorted(operation.job for operation in operations):
            raise ScheduleError("the plan does not hold each job once for each of its operations")
    else:
        _check_one_order(written, plan.sequence, queues)
    if written.get("setups") or any(operation.changeover for operation in operations):
        _check_changeovers(written, queues, pauses)
    if written.get("precedence"):
        _check_precedence(written, operations)
    return value_of(written, ends, makespan)


def _check_routes(
    written: Written, operations: Sequence[Operation], pauses: Pauses
) -> tuple[dict[str, int], int]:
    """Returns each job's end, and the latest end with its tail."""
    done = dict(zip(map(_JOB_AND_STEP, operations), operations, strict=True))
    if len(done) != len(operations):
        raise ScheduleError("an operation is repeated")
    pins = {(pin["job"], pin["step"]): pin for pin in written.get("pins", ())}
    counts = machine_counts(written)
    now, makespan, ends = moment(written, written.get("now", 0)), 0, dict[str, int]()
    for task in tasks_of(written):
        job, step, times, _, _, release, tail = task
        key = job, step
        operation, pin = done.pop(key, None), pins.get(key) if pins else None
        if operation is None or operation.machine not in times:
            raise _refusal(*key, "is missing or on the wrong machine")
        _, _, machine, start, end, _ = operation
        if operation.copy and not 1 <= operation.copy <= counts.get(machine, 1):
            raise _refusal(*key, "is on a copy that the machine does not have")
        if start < ends.get(job, 0) or start < release or (start < now and not pin):
            raise _refusal(*key, "starts before the job is ready")
        if pin and not _keeps(written, pin, operation):
            raise _refusal(*key, "is not where it is pinned")
        if fault := work_fault(task, operation, pauses[machine]):
            raise _refusal(*key, fault)
        ends[job] = end
        if end + tail > makespan:
            makespan = end + tail
    if done:
        raise _refusal(*next(iter(done)), "is not in the instance")
    return ends, makespan


def _keeps(written: Written, pin: Written, operation: Operation) -> bool:
    copy = operation.copy or 1
    return (operation.start_tick, operation.machine, copy) == (
        moment(written, pin["start"]),
        pin.get("machine", operation.machine),
        pin.get("copy", copy),
    )


def _queues(operations: Sequence[Operation]) -> list[list[Operation]]:
    """What each copy of each machine does, in order of time."""
    queues: dict[Any, list[Operation]] = defaultdict(list)
    for operation in operations:
        queues[operation.machine, operation.copy or 1].append(operation)
    for (machine, _), queue in queues.items():
        queue.sort(key=attrgetter("start_tick", "end_tick"))
        if _overlaps(queue):
            raise ScheduleError(f"two operations overlap on machine {quoted(machine)}")
    return list(queues.values())


def _overlaps(queue: Sequence[Operation]) -> bool:
    """Whether an operation starts before the one ahead of it in the queue has ended."""
    return any(map(lt, map(_START, queue[1:]), map(_END, queue)))


def _check_one_order(
    written: Written, sequence: Sequence[int], queues: Sequence[list[Operation]]
) -> None:
    """Also sorts the queues by the order, which settles ties among operations of time 0."""
    jobs = written["jobs"]
    if len(sequence) != len(jobs) or set(sequence) != set(range(len(jobs))):
        raise ScheduleError("the order does not hold each job once")
    places = {jobs[index]["name"]: place for place, index in enumerate(sequence, 1)}
    for job in (job for job in jobs if "position" in job):
        place = places[job["name"]]
        if job["position"] not in (place, place - len(jobs) - 1):
            raise ScheduleError(f"job {quoted(job['name'])} is not in its position")
    for queue in queues:
        queue.sort(key=lambda operation: places[operation.job])
        if _overlaps(queue):
            raise ScheduleError(f"machine {quoted(queue[0].machine)} does not keep to the order")


def _check_changeovers(written: Written, queues: Sequence[list[Operation]], pauses: Pauses) -> None:
    table = {
        (e["machine"], e.get("from"), e.get("to")): e["time"] for e in written.get("setups", ())
    }
    family = {job["name"]: job.get("family", job["name"]) for job in written["jobs"]}
    pinned = {(pin["job"], pin["step"]) for pin in written.get("pins", ())}
    now = moment(written, written.get("now", 0))
    for queue in queues:
        for earlier, later in zip([None, *queue], queue, strict=False):
            machine, needed, free = later.machine, 0, 0 if later[:2] in pinned else now
            if earlier is not None and (old := family[earlier.job]) != (new := family[later.job]):
                sides = [(old, new), (None, new), (old, None), (None, None)]
                times = [table[machine, *s] for s in sides if (machine, *s) in table]
                needed, free = millionths([*times, 0][0]), max(free, earlier.end_tick)
            for span in later.changeover:
                if span[0] < free or not is_clear(span, next_pause(pauses[machine], span[0])):
                    raise _refusal(*later[:2], "has a changeover while its machine is not free")
                needed, free = needed - (span[1] - span[0]), span[1]
            if needed or free > later.start_tick:
                raise _refusal(*later[:2], "does not get its changeover")


def _check_precedence(written: Written, operations: Sequence[Operation]) -> None:
    """All work up to the one step ends before any work from the other step on starts."""
    ends = {job["name"]: [0] * len(job["operations"]) for job in written["jobs"]}
    starts = {job["name"]: [inf] * len(job["operations"]) for job in written["jobs"]}
    for operation in operations:
        ends[operation.job][operation.step - 1] = operation.end_tick
        starts[operation.job][operation.step - 1] = operation.start_tick
    ended_by = {job: list(accumulate(ticks, max)) for job, ticks in ends.items()}
    started_from = {job: list(accumulate(ticks[::-1], min))[::-1] for job, ticks in starts.items()}
    for entry in written["precedence"]:
        (first, earlier), (second, later) = entry["before"], entry["after"]
        if started_from[second][later - 1] < ended_by[first][earlier - 1]:
            fault = f"starts before step {earlier} of job {quoted(first)} has ended"
            raise _refusal(second, later, fault)


def _refusal(job: str, step: int, fault: str) -> ScheduleError:
    return ScheduleError(f"step {step} of job {quoted(job)} {fault}")
