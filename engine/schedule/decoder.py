"""The one decoder: from a plan to operations, each as early as it can be.

It is plain Python on whole ticks, so it never overflows and never waits for the compiler.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, repeat
from operator import attrgetter

from engine.base.errors import InputError, ScheduleError, quoted
from engine.base.limits import MAX_TOTAL
from engine.model.expansion import expanded, first_horizon
from engine.model.shop import Job, Machine, Shop, Step
from engine.model.stops import Stop
from engine.model.time import TICKS
from engine.model.wording import moment_words
from engine.schedule.plan import Operation, Plan, Span

_Slot = tuple[int, int, int, tuple[Span, ...], tuple[Span, ...]]
"""Where a step could run: its end, resource, start, spans and changeover. The first end wins."""

_END = attrgetter("end")


def decode(shop: Shop, plan: Plan) -> list[Operation]:
    """A flow line's operations job by job, or a job shop's in order of starting.

    Raises ScheduleError if the plan does not fit the shop, and InputError if it runs past the
    ten years of a calendar.
    """
    _require_fit(shop, plan)
    if shop.maintenance:
        shop = shop.with_maintenance_at(plan.maintenance)
    if shop.clock is None:
        return _decode(shop, plan)
    limit = shop.clock.limit
    horizon = first_horizon(shop) if shop.has_shifts else limit
    while True:
        operations = _decode(expanded(shop, horizon), plan)
        if not (beyond := [one for one in operations if one.end_tick > horizon]):
            return operations
        if horizon == limit:
            first = min(beyond, key=lambda operation: operation.end_tick)
            raise InputError(
                f"the plan runs past ten years: job {quoted(first.job)} is not done on "
                f"{quoted(first.machine_name)} by then. Check the unit, the dates and the "
                "machine's shifts and downtime, or plan fewer jobs."
            )
        horizon = min(2 * max(operation.end_tick for operation in beyond), limit)


def _decode(shop: Shop, plan: Plan) -> list[Operation]:
    floor = _Floor(shop)
    ends = [[0] for _ in shop.jobs]
    operations = []
    waits, wishes = plan.starts or repeat(0), plan.resources or repeat(None)
    for index, wait, wanted in zip(_turns(shop, plan), waits, wishes, strict=False):
        job, own_ends = shop.jobs[index], ends[index]
        step, ready = job.steps[len(own_ends) - 1], own_ends[-1]
        if wait or step.release:
            ready = max(ready, step.release, wait)
        for other, count in step.waits_for:
            if count >= len(ends[other]):
                raise _misfit(job, step, "stands before a step that it waits for")
            ready = max(ready, ends[other][count])
        operation = floor.run(job, step, ready, wanted)
        if step.pinned and operation.start_tick != step.release:
            pin, start = (moment_words(shop, t) for t in (step.release, operation.start_tick))
            fault = f"cannot start where it is pinned, at {pin}, but only at {start}"
            raise _misfit(job, step, fault)
        own_ends.append(operation.end_tick)
        operations.append(operation)
    if not shop.permutation:
        place = {job.name: index for index, job in enumerate(shop.jobs)}
        operations.sort(key=lambda operation: (operation.start_tick, place[operation.job]))
    return operations


def work(stops: Sequence[Stop], ready: int, time: int, redo: int | None) -> tuple[Span, ...]:
    """The stretches in which work of this length runs. With `redo` None, no stop costs any."""
    if time == 0:
        return ()
    ahead = bisect_right(stops, ready, key=_END) if stops else 0
    if ahead == len(stops) or ready + time <= stops[ahead].start:
        return ((ready, ready + time),)
    spans: list[Span] = []
    now, progress = ready, 0
    for index in range(ahead, len(stops)):
        stop = stops[index]
        if time - progress <= stop.start - now:
            break
        if stop.start > now:
            spans.append((now, stop.start))
            progress += stop.start - now
        if redo is not None:
            progress = progress * (TICKS - stop.share_lost(redo)) // TICKS
        if progress == 0:
            spans.clear()
        now = stop.end
    return (*spans, (now, now + time - progress))


class _Floor:
    """When each resource is free, and the family that it is set up for."""

    def __init__(self, shop: Shop) -> None:
        self._machines, self._clock = shop.machines, shop.clock
        self._resources = shop.resources
        self._first = [0, *accumulate(machine.count for machine in shop.machines)]
        self._copies = [tuple(range(machine.count)) for machine in shop.machines]
        self._free = [0] * len(shop.resources)
        self._family: list[str | None] = [None] * len(shop.resources)

    def run(self, job: Job, step: Step, ready: int, wanted: int | None) -> Operation:
        """Do the step on the wanted resource, or else on the one where it ends first."""
        best = None
        for index, time in step.choices:
            first, machine = self._first[index], self._machines[index]
            for copy in self._copies[index] if step.copy is None else (step.copy,):
                if wanted is None or wanted == first + copy:
                    slot = self._slot(machine, first + copy, job, step, time, ready)
                    best = slot if best is None or slot < best else best
        if best is None:
            raise _misfit(job, step, "is on a machine that cannot do it")
        end, resource, start, spans, changeover = best
        self._free[resource], self._family[resource] = end, job.family
        index, copy = self._resources[resource]
        machine = self._machines[index]
        operation = Operation(job.name, step.number, machine.key, start, end, spans)
        operation.machine_name = machine.name
        if machine.count > 1:
            operation.copy = copy + 1
        if self._clock:
            operation.clock = self._clock
        if changeover:
            operation.changeover = changeover
        return operation

    def _slot(
        self, machine: Machine, resource: int, job: Job, step: Step, time: int, ready: int
    ) -> _Slot:
        free, family = self._free[resource], self._family[resource] if machine.setups else None
        changeover: tuple[Span, ...] = ()
        if family is not None and (length := machine.changeover(family, job.family)):
            changeover = work(machine.stops, max(free, step.changeover_from), length, None)
            free = changeover[-1][1]
        ready = free if free > ready else ready
        spans = work(machine.stops, ready, time, step.redo)
        start, end = (spans[0][0], spans[-1][1]) if spans else (ready, ready)
        return end, resource, start, spans, changeover


def _turns(shop: Shop, plan: Plan) -> Iterator[int]:
    """A job's index for each operation, in the order in which they are placed."""
    if not shop.permutation:
        return iter(plan.sequence)
    return (index for index in plan.sequence for _ in shop.jobs[index].steps)


def _require_fit(shop: Shop, plan: Plan) -> None:
    if shop.permutation:
        _require_order(shop, plan.sequence)
    else:
        _require_interleaving(shop, plan.sequence)
    for numbers, what in ((plan.starts, "start times"), (plan.resources, "machines")):
        if numbers is not None and (
            len(numbers) != len(shop.steps) or not all(0 <= n < MAX_TOTAL for n in numbers)
        ):
            raise ScheduleError(f"the {what} do not fit the jobs")
    if len(plan.maintenance) != len(shop.maintenance):
        raise ScheduleError("the plan does not place each task of maintenance once")


def _require_order(shop: Shop, sequence: Sequence[int]) -> None:
    if sorted(sequence) != list(range(len(shop.jobs))):
        raise ScheduleError("the order does not hold each job once")
    for index, job in enumerate(shop.jobs):
        if job.position is not None and sequence[job.position] != index:
            raise ScheduleError(f"job {quoted(job.name)} is not in position {job.position + 1}")


def _require_interleaving(shop: Shop, sequence: Sequence[int]) -> None:
    counts = Counter(sequence)
    if not counts.keys() <= set(range(len(shop.jobs))):
        raise ScheduleError("the plan is not an interleaving of the jobs")
    for index, job in enumerate(shop.jobs):
        if counts[index] != len(job.steps):
            raise ScheduleError(
                f"job {quoted(job.name)} stands {counts[index]:,} time(s), but has "
                f"{len(job.steps):,} operation(s) to do"
            )


def _misfit(job: Job, step: Step, fault: str) -> ScheduleError:
    return ScheduleError(f"step {step.number} of job {quoted(job.name)} {fault}")
