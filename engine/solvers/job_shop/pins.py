"""Pinned operations, and the steps that must be done before them. Every method starts here."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn
from weakref import WeakKeyDictionary

from engine.base.errors import InputError, quoted
from engine.model.shop import Shop, Step
from engine.model.wording import moment_words
from engine.schedule.decoder import decode, work
from engine.schedule.plan import Plan
from engine.solvers.job_shop.timeline import Slot, Timeline, least_times
from engine.solvers.job_shop.tree.feasibility import any_plan

_MOST_PLACEMENTS = 30_000
_MOST_ATTEMPTS = 50

# A search runs several rules on one shop, and each starts from the same placements.
_anchors: WeakKeyDictionary[Shop, list[Slot | None]] = WeakKeyDictionary()


def anchored(shop: Shop) -> Timeline:
    """A timeline that holds each job up to its last pin. Raises InputError if pins cannot hold."""
    timeline = Timeline(shop)
    if "pins" in shop.extras:
        if shop not in _anchors:
            _anchors[shop] = _anchor(shop).slots
        for operation, slot in enumerate(_anchors[shop]):
            if slot:
                timeline.place(operation, slot)
    return timeline


def _anchor(shop: Shop) -> Timeline:
    """Place greedily, each time with more urgency for a job that missed its pin. Then search."""
    _check_routes(timeline := Timeline(shop))
    leads, urgency = _leads(timeline), [0] * len(shop.jobs)
    placements = len(leads) + sum(step.pinned for step in shop.steps)
    for _ in range(max(1, min(_MOST_ATTEMPTS, _MOST_PLACEMENTS // placements))):
        timeline = Timeline(shop)
        missed = _place_pins(timeline)
        if missed is not None:
            break
        missed, excess = _place_leads(timeline, leads, urgency)
        if missed is None:
            return timeline
        urgency[timeline.job_of[missed]] += excess
    assert missed is not None
    if timeline.slots[missed] is None and shop.extras.isdisjoint({"setups", "copies"}):
        _refuse_crowding(timeline, missed, True)
    # Another job's operation between two pins can shorten their changeover.
    for part in (_up_to_pins(shop), shop) if "setups" in shop.extras else (_up_to_pins(shop),):
        plan, certain = any_plan(part)
        if plan is not None:
            return _timeline_of(shop, part, plan)
    _refuse_crowding(timeline, missed, certain)


def _earliest_end(shop: Shop, step: Step, ready: int) -> int:
    """When the step would end if it had every machine to itself."""
    ready = max(ready, step.release)
    return min(
        work(shop.machines[machine].stops, ready, time, step.redo)[-1][1]
        for machine, time in step.choices
    )


def _check_routes(timeline: Timeline) -> None:
    """Refuse a pin that could not hold even if its job were alone in the shop."""
    shop = timeline.shop
    for index, job in enumerate(shop.jobs):
        ready = job.release
        for operation, step in enumerate(job.steps, timeline.first[index]):
            if step.pinned:
                _check_pin(timeline, operation, ready)
            ready = _earliest_end(shop, step, ready)


def _check_pin(timeline: Timeline, operation: int, ready: int) -> None:
    step = timeline.shop.steps[operation]
    if ready > step.release:
        _refuse(
            timeline, operation, f"the job is not ready before {moment_words(timeline.shop, ready)}"
        )
    if not any(timeline.options(operation)):
        _refuse(timeline, operation, "that machine or copy cannot do it")
    machine = timeline.shop.machines[step.choices[0].machine]
    start = work(machine.stops, step.release, step.choices[0].time, step.redo)[0][0]
    if start != step.release:
        stopped = any(stop.start <= step.release < stop.end for stop in machine.stops)
        fault = "stands still then" if stopped else "stops before it is done, and the work is lost"
        fault += f"; it could start at {moment_words(timeline.shop, start)}"
        _refuse(timeline, operation, f"{quoted(machine.name)} {fault}")


def _leads(timeline: Timeline) -> list[tuple[int, int, int]]:
    """Each free operation before a pin, with about its latest start, and with that pin."""
    steps, times, leads = timeline.shop.steps, least_times(timeline.shop), []
    for first, end in zip(timeline.first, timeline.first[1:], strict=False):
        pin, latest = None, 0
        for operation in reversed(range(first, end)):
            if steps[operation].pinned:
                pin, latest = operation, steps[operation].release
            elif pin is not None:
                latest -= times[operation]
                leads.append((operation, latest, pin))
    return leads


def _place_pins(timeline: Timeline) -> int | None:
    """Returns a pin that finds its place taken. Those that name a copy choose first."""
    steps = timeline.shop.steps
    pins = [operation for operation, step in enumerate(steps) if step.pinned]
    for operation in sorted(pins, key=lambda o: (steps[o].copy is None, steps[o].release)):
        slot = timeline.best_slot(operation)
        if slot.start != steps[operation].release:
            return operation
        timeline.place(operation, slot)
    return None


def _place_leads(
    timeline: Timeline, leads: Sequence[tuple[int, int, int]], urgency: Sequence[int]
) -> tuple[int | None, int]:
    """Place by latest start. Returns a pin that is missed, and by how much."""
    steps = timeline.shop.steps
    for operation, _, pin in sorted(leads, key=lambda e: e[1] - urgency[timeline.job_of[e[0]]]):
        slot = timeline.best_slot(operation)
        if slot.end > steps[pin].release:
            return pin, slot.end - steps[pin].release
        timeline.place(operation, slot)
    return None, 0


def _up_to_pins(shop: Shop) -> Shop:
    jobs = []
    for job in shop.jobs:
        count = max((k for k, step in enumerate(job.steps, 1) if step.pinned), default=0)
        jobs.append(job._replace(steps=job.steps[:count]))
    return replace(shop, jobs=tuple(jobs))


def _timeline_of(shop: Shop, part: Shop, plan: Plan) -> Timeline:
    """What the plan of `part`, which holds the first steps of each job, starts by the last pin."""
    timeline, last_pin = Timeline(shop), max(step.release for step in shop.steps if step.pinned)
    following = dict(zip((job.name for job in shop.jobs), timeline.first, strict=False))
    first_copy = dict(zip((m.key for m in shop.machines), timeline.first_copy, strict=False))
    for done in decode(part, plan):
        if done.start_tick <= last_pin:
            resource = first_copy[done.machine] + (done.copy or 1) - 1
            timeline.place(following[done.job], Slot(done.end_tick, resource, done.start_tick))
            following[done.job] += 1
    return timeline


def _refuse_crowding(timeline: Timeline, pin: int, certain: bool) -> NoReturn:
    shop, step = timeline.shop, timeline.shop.steps[pin]
    if timeline.slots[pin] is not None:
        found = "there is no plan" if certain else "no plan was found"
        _refuse(
            timeline, pin, f"{found} that does its earlier steps in time and keeps the other pins"
        )
    resource, _ = next(timeline.options(pin))
    machine, other = (
        shop.machines[step.choices[0].machine],
        timeline.next_on(resource, step.release),
    )
    slot = None if other is None else timeline.slots[other]
    if other is None or slot is None or slot.start >= _earliest_end(shop, step, 0):
        _refuse(timeline, pin, f"{quoted(machine.name)} has no time for a changeover between pins")
    _refuse(timeline, pin, f"{_named(timeline, other)} is pinned to {quoted(machine.name)} then")


def _named(timeline: Timeline, operation: int) -> str:
    job = timeline.shop.jobs[timeline.job_of[operation]]
    return f"step {timeline.shop.steps[operation].number} of job {quoted(job.name)}"


def _refuse(timeline: Timeline, pin: int, why: str) -> NoReturn:
    start = moment_words(timeline.shop, timeline.shop.steps[pin].release)
    raise InputError(
        f"{_named(timeline, pin)} cannot start at {start}: {why}. Move or remove a pin.",
        "pins",
        ("pins",),
    )
