"""Where movable maintenance fits: in one piece, in its range, and clear of every other stop."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence

from engine.model.shop import Maintenance, Shop
from engine.model.stops import Stop, merged

Taken = Sequence[Stop]
"""Further stretches that a task must keep clear of, merged."""

_MOST_TRIES = 50_000


class NoRoomError(Exception):
    """These tasks of one machine do not fit together. If not `proven`, the search gave up."""

    def __init__(self, tasks: Sequence[int], proven: bool = True) -> None:
        super().__init__(tasks)
        self.tasks = tasks
        self.proven = proven


def first_fit(shop: Shop, task: Maintenance, since: int = 0, taken: Taken = ()) -> int | None:
    """The task's earliest start at `since` or later."""
    start, last = max(since, task.earliest), _last_start(shop, task)
    while start <= last:
        if not (met := _overlapping(shop, task, start, taken)):
            return start
        start = max(end for _, end in met)
    return None


def last_fit(shop: Shop, task: Maintenance, taken: Taken = ()) -> int | None:
    start = _last_start(shop, task)
    while start >= task.earliest:
        if not (met := _overlapping(shop, task, start, taken)):
            return start
        start = min(begin for begin, _ in met) - task.duration
    return None


def fitted(
    shop: Shop, tasks: Sequence[Maintenance], taken: Mapping[int, Taken] | None = None
) -> tuple[int, ...]:
    """Early starts at which all tasks fit together. `taken` is by machine. Raises NoRoomError."""
    starts: dict[int, int] = {}
    for group in _rivals(tasks):
        starts |= _sequenced(shop, tasks, group, (taken or {}).get(tasks[group[0]].machine, ()))
    return tuple(starts[index] for index in range(len(tasks)))


def _last_start(shop: Shop, task: Maintenance) -> int:
    return (min(task.latest, shop.clock.limit) if shop.clock else task.latest) - task.duration


def _overlapping(shop: Shop, task: Maintenance, start: int, taken: Taken) -> list[tuple[int, int]]:
    machine, end = shop.machines[task.machine], start + task.duration
    nearest = []
    for stops in (taken, machine.stops, machine.shifts.breaks(end) if machine.shifts else ()):
        if place := bisect_left(stops, end, key=lambda stop: stop.start):
            nearest.append(stops[place - 1][:2])
    return [(a, b) for a, b in nearest if max(a, start) < min(b, end)]


def _rivals(tasks: Sequence[Maintenance]) -> Iterator[list[int]]:
    """Groups of tasks whose ranges on one machine overlap. One of length 0 has no rival."""
    yield from ([index] for index, task in enumerate(tasks) if not task.duration)
    group: list[int] = []
    reach = (-1, 0)
    for index in sorted(range(len(tasks)), key=lambda k: (tasks[k].machine, tasks[k].earliest)):
        if (task := tasks[index]).duration:
            if group and (task.machine, task.earliest) >= reach:
                yield group
                group = []
            group.append(index)
            reach = max(reach, (task.machine, task.latest))
    if group:
        yield group


def _most_urgent_first(
    shop: Shop, tasks: Sequence[Maintenance], group: list[int], taken: Taken
) -> dict[int, int] | None:
    """Each task at its first start beside the more urgent ones. That nearly always succeeds."""
    starts, placed = {}, taken
    for index in sorted(group, key=lambda k: tasks[k].latest):
        if (start := first_fit(shop, tasks[index], 0, placed)) is None:
            return None
        starts[index] = start
        placed = merged((*placed, Stop(start, start + tasks[index].duration)))
    return starts


def _sequenced(
    shop: Shop, tasks: Sequence[Maintenance], group: list[int], taken: Taken
) -> dict[int, int]:
    """Depth-first search over the orders of the tasks, the most urgent first."""
    if (starts := _most_urgent_first(shop, tasks, group, taken)) is not None:
        return starts
    stack: list[tuple[int, dict[int, int]]] = [(0, {})]
    failed_from: dict[frozenset[int], int] = {}
    tries = _MOST_TRIES
    while stack:
        free, starts = stack.pop()
        if not (left := [index for index in group if index not in starts]):
            return starts
        if failed_from.get(done := frozenset(starts), free + 1) <= free:
            continue
        failed_from[done] = free
        if (tries := tries - len(left)) < 0:
            raise NoRoomError(group, proven=False)
        # Of equal tasks, only one needs to be tried next.
        distinct = {tasks[index]: index for index in reversed(left)}
        fits = {k: first_fit(shop, task, free, taken) for task, k in distinct.items()}
        ends = {k: start + tasks[k].duration for k, start in fits.items() if start is not None}
        if len(ends) < len(fits):
            continue
        soonest = min(ends.values())
        for index in sorted(ends, key=lambda k: (tasks[k].latest, k), reverse=True):
            start = ends[index] - tasks[index].duration
            if start < soonest or ends[index] == soonest:
                stack.append((ends[index], {**starts, index: start}))
    raise NoRoomError(group)
