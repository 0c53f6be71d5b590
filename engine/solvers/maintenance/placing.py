"""Local search for the starts of maintenance, with the order of the jobs given.

Moving a task earlier delays nothing until it reaches the end of an operation or of a stop, or
the start of its range. So only those starts need to be tried.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.base.errors import InputError, ScheduleError
from engine.model.expansion import stops_until
from engine.model.maintenance import NoRoomError, Taken, first_fit, fitted, last_fit
from engine.model.shop import Maintenance, Shop
from engine.model.stops import Stop, merged
from engine.schedule.decoder import decode, work
from engine.schedule.plan import Operation, Plan, Span
from engine.schedule.reach import reach
from engine.schedule.value import objective_value
from engine.search.budget import Budget

# Operations timed in one search. Counting them, and not seconds, keeps a rule repeatable.
_EFFORT = 60_000
_PASSES = 3


class Scored(NamedTuple):
    """The better one sorts first: by value, then by its end, then by earlier maintenance."""

    value: Fraction
    end: int
    starts: tuple[int, ...]
    plan: Plan

    def beats(self, other: "Scored | None") -> bool:
        return other is None or self[:3] < other[:3]


def timed(shop: Shop, plan: Plan) -> list[Operation] | None:
    """None if the plan breaks a pin, or runs past ten years."""
    try:
        return decode(shop, plan)
    except (ScheduleError, InputError):
        return None


def scored(shop: Shop, plan: Plan) -> Scored | None:
    if (operations := timed(shop, plan)) is None:
        return None
    end = max((operation.end_tick for operation in operations), default=0)
    return Scored(objective_value(shop, operations), end, plan.maintenance, plan)


def place_maintenance(shop: Shop, plan: Plan) -> Plan:
    """The plan with good starts for the shop's maintenance. The order of the jobs stays.

    For a plan that does not fit the shop, any starts will do: the decoder then says what is wrong.
    """
    if not shop.maintenance:
        return plan
    best = best_placement(shop, plan)
    return best.plan if best else plan._replace(maintenance=fitted(shop, shop.maintenance))


def best_placement(shop: Shop, plan: Plan, budget: Budget | None = None) -> Scored | None:
    """Moves one task at a time to its best start, until that stops helping."""
    best = None
    for starts in dict.fromkeys([plan.maintenance, *first_placements(shop)]):
        if not (best and budget and budget.expired) and _is_placement(shop, starts):
            trial = scored(shop, plan._replace(maintenance=starts))
            best = trial if trial and trial.beats(best) else best
    if best is None:
        return None
    count = len(shop.maintenance)
    decodes = _EFFORT // (len(shop.steps) + count)
    in_reach = sum(task.earliest < best.end for task in shop.maintenance)
    each, unchanged = max(2, decodes // (2 * in_reach + 1)), 0
    # The earliest tasks come first: those after the jobs' end have nothing to gain.
    for index in sorted(range(count), key=best.starts.__getitem__) * _PASSES:
        before = best
        if (decodes := decodes - 1) < 1 or (budget and budget.expired):
            break
        for starts in _moves(shop, best.plan, index, each):
            if (decodes := decodes - 1) < 0 or (budget and budget.expired):
                return best
            trial = scored(shop, plan._replace(maintenance=starts))
            best = trial if trial and trial.beats(best) else best
        if (unchanged := unchanged + 1 if best is before else 1) == count:
            break
    return best


def first_placements(shop: Shop) -> list[tuple[int, ...]]:
    """Starts that fit: early or late, and first those that keep clear of pinned operations."""
    placements, pinned = [], _pinned_spans(shop)
    for taken in (pinned, {}) if pinned else ({},):
        with suppress(NoRoomError):
            early = fitted(shop, shop.maintenance, taken)
            placements += [early, _pushed_late(shop, early, taken)]
    return list(dict.fromkeys(placements))


def spans_beside(shop: Shop, starts: dict[int, int], index: int) -> Taken:
    """The stretches of the other tasks that have a start on this task's machine."""
    tasks = shop.maintenance
    return merged(
        Stop(start, start + tasks[other].duration)
        for other, start in starts.items()
        if other != index and tasks[other].machine == tasks[index].machine
    )


def natural_starts(
    shop: Shop, task: Maintenance, operations: Sequence[Operation], taken: Taken
) -> list[int]:
    """Where the task may start so that moving it any earlier would delay an operation.

    `operations` are timed without the task. The last start lies behind all of them, if any can.
    """
    machine = shop.machines[task.machine]
    ends = {done.end_tick for done in operations if done.machine == machine.key}
    last = max(ends, default=0)
    stops = (*stops_until(machine, min(last, task.latest)), *taken)
    ticks = {task.earliest} | ends | {stop.end for stop in stops if stop.end < last}
    fits = (first_fit(shop, task, t, taken) for t in ticks if task.earliest <= t <= task.latest)
    return sorted({start for start in fits if start is not None})


def _moves(shop: Shop, plan: Plan, index: int, most: int) -> Iterator[tuple[int, ...]]:
    """Other starts for one task. Of too many, those that take the least time from the jobs."""
    task, before, after = shop.maintenance[index], slice(index), slice(index + 1, None)
    others = replace(shop, maintenance=shop.maintenance[before] + shop.maintenance[after])
    rest = plan.maintenance[before] + plan.maintenance[after]
    operations = timed(others, plan._replace(maintenance=rest)) or []
    taken = spans_beside(shop, dict(enumerate(plan.maintenance)), index)
    starts = natural_starts(shop, task, operations, taken)
    if len(starts) > most:
        key = shop.machines[task.machine].key
        busy = [(one.start_tick, one.end_tick) for one in operations if one.machine == key]
        starts = _promising(starts, task.duration, busy, most)
    for start in starts:
        if start != plan.maintenance[index]:
            yield (*plan.maintenance[before], start, *plan.maintenance[after])


def _promising(starts: list[int], duration: int, busy: list[Span], most: int) -> list[int]:
    """Half by the idle time that they use, and half spread evenly from the last one back."""
    if not busy:
        return starts[:1]
    edges = np.array(sorted(busy), dtype=float)
    edges[:, 1] = np.maximum.accumulate(edges[:, 1])
    edges[1:, 0] = np.maximum(edges[1:, 0], edges[:-1, 1])
    worked = np.concatenate(([0], np.repeat(np.cumsum(edges[:, 1] - edges[:, 0]), 2)))[:-1]
    ticks, knots = np.array(starts, dtype=float), edges.ravel()
    displaced = np.interp(ticks + duration, knots, worked) - np.interp(ticks, knots, worked)
    idlest = [starts[place] for place in np.argsort(displaced, kind="stable")[: most // 2]]
    return list(dict.fromkeys([*idlest, *starts[:: -(2 * len(starts) // most)]]))


def _is_placement(shop: Shop, starts: Sequence[int]) -> bool:
    tasks = shop.maintenance
    if len(starts) != len(tasks):
        return False
    pairs = list(zip(tasks, starts, strict=True))
    if any(first_fit(shop, task, start) != start for task, start in pairs):
        return False
    spans = sorted((task.machine, s, s + task.duration) for task, s in pairs if task.duration)
    return all(a[0] != b[0] or a[2] <= b[1] for a, b in pairwise(spans))


def _pushed_late(shop: Shop, early: Sequence[int], taken: dict[int, Taken]) -> tuple[int, ...]:
    """Each task as late as the next one allows, but not for years after the jobs are done."""
    starts, following = list(early), dict[int, int]()
    for index in sorted(range(len(starts)), key=starts.__getitem__, reverse=True):
        task = shop.maintenance[index]
        latest = min(task.latest, following.get(task.machine, task.latest))
        task, clear_of = task._replace(latest=latest), taken.get(task.machine, ())
        start = first_fit(shop, task, reach(shop), clear_of) or last_fit(shop, task, clear_of)
        if start is not None and task.duration:
            starts[index] = following[task.machine] = start
    return tuple(starts)


def _pinned_spans(shop: Shop) -> dict[int, Taken]:
    spans: dict[int, list[Span]] = defaultdict(list)
    for step in shop.steps:
        if step.pinned:
            machine, time = step.choices[0]
            stops = stops_until(shop.machines[machine], step.release + time)
            spans[machine] += work(stops, step.release, time, step.redo)
    return {machine: merged(Stop(*span) for span in row) for machine, row in spans.items()}
