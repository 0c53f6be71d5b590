"""From the JSON form of any deterministic instance to the shop model."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from engine.model.calendar import Clock, WorkingTime
from engine.model.fields import default_machine_name
from engine.model.shop import Choice, Job, Machine, Maintenance, Shop, Step
from engine.model.stops import UNSPLITTABLE, Stop, merged
from engine.model.time import TICKS, Number, to_ticks, whole_lot

Written = Mapping[str, Any]
"""A valid instance's JSON form, or one of its objects. Keys at their default may be absent."""


def shop_of(written: Written) -> Shop:
    is_line = "operations" not in written["jobs"][0]
    clock = Clock.of(written["calendar"], written["unit"]) if "calendar" in written else None
    machines, now = _machines(written, is_line, clock), _tick(written.get("now", 0), clock)
    index = {machine.key: place for place, machine in enumerate(machines)}
    jobs = _jobs(written, index, clock, now)
    _add_precedence(jobs, written.get("precedence", ()))
    maintenance = tuple(
        _task(task, index[task["machine"]], clock, now) for task in written.get("maintenance", ())
    )
    objective = written.get("objective", "makespan")
    return Shop(machines, tuple(jobs), is_line, objective, maintenance, clock)


def two_machines(names: Sequence[str] | None = None) -> tuple[Machine, ...]:
    """The machines of format 1, which results call 1 and 2."""
    return tuple(Machine(k, names[k - 1] if names else default_machine_name(k)) for k in (1, 2))


def _tick(moment: Number | str, clock: Clock | None) -> int:
    """A date before the start counts as the start."""
    if isinstance(moment, str):
        assert clock is not None
        return max(clock.tick(moment), 0)
    return to_ticks(moment)


def _task(task: Written, machine: int, clock: Clock | None, now: int) -> Maintenance:
    """A task that can still start at `now` or later does so. Any other has begun already."""
    earliest, latest = _tick(task.get("earliest", 0), clock), _tick(task["latest"], clock)
    duration = to_ticks(task["duration"])
    if latest - duration >= now:
        earliest = max(earliest, now)
    return Maintenance(machine, duration, earliest, latest)


def _working_times(
    calendar: Written, machines: Sequence[Written], clock: Clock
) -> Iterator[WorkingTime | None]:
    """One for each machine, or None if it never has a break."""
    known: dict[str, WorkingTime] = {}
    for machine in machines:
        shifts = machine.get("shifts", calendar.get("shifts", ()))
        if not (shifts or "closed" in calendar or "holidays" in calendar):
            yield None
            continue
        if (key := repr(shifts)) not in known:
            known[key] = WorkingTime(clock, calendar, shifts)
        yield known[key]


def _machines(written: Written, is_line: bool, clock: Clock | None) -> tuple[Machine, ...]:
    if written["format"] > 1:
        entries: list[Written] = [
            {"name": m} if isinstance(m, str) else m for m in written["machines"]
        ]
        bare = tuple(Machine(m["name"], m["name"], m.get("count", 1)) for m in entries)
        if clock:
            weeks = _working_times(written["calendar"], entries, clock)
            bare = tuple(m._replace(shifts=week) for m, week in zip(bare, weeks, strict=True))
    elif is_line:
        bare = two_machines(written.get("machines"))
    else:
        keys = (step["machine"] for job in written["jobs"] for step in job["operations"])
        bare = tuple(Machine(key, str(key)) for key in dict.fromkeys(keys))
    stops, setups = defaultdict(list), defaultdict[Any, dict[Any, int]](dict)
    for window in written.get("downtime", ()):
        stops[window["machine"]].append(_stop(window, clock))
    for entry in written.get("setups", ()):
        setups[entry["machine"]][entry.get("from"), entry.get("to")] = to_ticks(entry["time"])
    return tuple(m._replace(stops=merged(stops[m.key]), setups=setups[m.key]) for m in bare)


def _stop(window: Written, clock: Clock | None) -> Stop:
    start, end = _tick(window["start"], clock), _tick(window["end"], clock)
    if not window.get("crossable", True):
        return Stop(start, end, TICKS, inherits=False)
    if "redo" in window:
        return Stop(start, end, to_ticks(window["redo"]), inherits=False)
    return Stop(start, end)


def _jobs(written: Written, index: Mapping[Any, int], clock: Clock | None, now: int) -> list[Job]:
    pins = {(pin["job"], pin["step"]): pin for pin in written.get("pins", ())}
    usual_redo, jobs = to_ticks(written.get("redo", 0)), []
    common_due = written.get("due")

    @cache  # Long lists repeat their times, and equal steps can be one object.
    def line_step(machine: int, time: Number, quantity: int, redo: int, ready: int) -> Step:
        return Step(machine + 1, (_choice(machine, time, quantity),), redo, ready, 0, now)

    for job in written["jobs"]:
        name, due, position = job["name"], job.get("due", common_due), job.get("position")
        release = _tick(job["release"], clock) if "release" in job else 0
        quantity = to_ticks(job["quantity"]) if "quantity" in job else TICKS
        weight = to_ticks(job["weight"]) if "weight" in job else TICKS
        redo, ready = usual_redo if job.get("splittable", True) else UNSPLITTABLE, max(release, now)
        if "operations" in job:
            steps = list(_route(job, index, clock, quantity, Step(0, (), redo, ready, 0, now)))
        else:
            # In a flow line a time of 0 keeps its place in the order.
            times = enumerate(job.get("times") or (job["m1"], job["m2"]))
            steps = [line_step(m, t, quantity, redo, ready) for m, t in times if t is not None]
        if pins:
            steps = [_pinned(s, pins.get((name, s.number)), index, clock) for s in steps]
        if due is not None:
            due = clock.tick(due, due=True) if clock else to_ticks(due)
        if position is not None:
            position = position - 1 if position > 0 else position + len(written["jobs"])
        family = job.get("family", name)
        jobs.append(Job(name, tuple(steps), release, due, weight, family, position, quantity))
    return jobs


def _choice(machine: int, time: Number, quantity: int) -> Choice:
    return Choice(machine, whole_lot(to_ticks(time), quantity))


def _route(
    job: Written, index: Mapping[Any, int], clock: Clock | None, quantity: int, usual: Step
) -> Iterator[Step]:
    """`usual` holds what a step takes from its job. A step with a time of 0 is skipped."""
    for number, own in enumerate(job["operations"], 1):
        options = own.get("choices", (own,))
        choices = tuple(_choice(index[o["machine"]], o["time"], quantity) for o in options)
        if all(choice.time for choice in choices):
            redo = to_ticks(own["redo"]) if "redo" in own else usual.redo
            if usual.redo == UNSPLITTABLE or not own.get("splittable", True):
                redo = UNSPLITTABLE
            release = max(usual.release, _tick(own.get("release", 0), clock))
            tail = to_ticks(own.get("tail", 0))
            yield Step(number, choices, redo, release, tail, usual.changeover_from)


def _pinned(step: Step, pin: Written | None, index: Mapping[Any, int], clock: Clock | None) -> Step:
    if pin is None:
        return step
    machine = index.get(pin.get("machine"), step.choices[0].machine)
    return step._replace(
        choices=tuple(choice for choice in step.choices if choice.machine == machine),
        release=_tick(pin["start"], clock),
        changeover_from=0,
        pinned=True,
        copy=pin["copy"] - 1 if "copy" in pin else None,
    )


def _add_precedence(jobs: list[Job], entries: Sequence[Written]) -> None:
    """A skipped step passes its precedences to the steps around it."""
    if not entries:
        return
    index = {job.name: place for place, job in enumerate(jobs)}
    numbers = [[step.number for step in job.steps] for job in jobs]
    waits: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    for entry in entries:
        (first, earlier), (second, later) = entry["before"], entry["after"]
        one, other = index[first], index[second]
        if one != other:
            waiting = other, bisect_right(numbers[other], later - 1)
            waits[waiting].append((one, bisect_right(numbers[one], earlier)))
    for place, job in enumerate(jobs):
        steps = (s._replace(waits_for=tuple(waits[place, k])) for k, s in enumerate(job.steps))
        jobs[place] = job._replace(steps=tuple(steps))
