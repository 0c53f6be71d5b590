"""A schedule under construction, in plain Python: operations go into the first gap that fits.

Operations are numbered as in `Shop.steps`, and times are in ticks.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from engine.model.shop import Shop
from engine.schedule.decoder import work
from engine.schedule.plan import Plan


class Slot(NamedTuple):
    """Where and when an operation runs. The earliest end sorts first."""

    end: int
    resource: int
    start: int


class Timeline:
    """What is placed stays where it is. Job j has the operations `first[j]` to `first[j + 1]`."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.first = [0, *accumulate(len(job.steps) for job in shop.jobs)]
        self.job_of = [index for index, job in enumerate(shop.jobs) for _ in job.steps]
        self.first_copy = [0, *accumulate(machine.count for machine in shop.machines)]
        self.slots: list[Slot | None] = [None] * len(shop.steps)
        self._queues: list[list[int]] = [[] for _ in shop.resources]
        self._starts: list[list[int]] = [[] for _ in shop.resources]
        self._ends: list[list[int]] = [[] for _ in shop.resources]

    def options(self, operation: int) -> Iterator[tuple[int, int]]:
        """Each resource that can do the operation, with its time there."""
        step = self.shop.steps[operation]
        for machine, time in step.choices:
            first, last = self.first_copy[machine : machine + 2]
            for resource in range(first, last):
                if step.copy is None or step.copy == resource - first:
                    yield resource, time

    def unplaced(self, job: int) -> range:
        """The rest of the job's route, after its last placed operation."""
        operation = end = self.first[job + 1]
        while operation > self.first[job] and self.slots[operation - 1] is None:
            operation -= 1
        return range(operation, end)

    def ready(self, operation: int) -> int:
        """When its release and the job's previous operation, if that is placed, let it start."""
        release = self.shop.steps[operation].release
        if operation == self.first[self.job_of[operation]]:
            return release
        previous = self.slots[operation - 1]
        return release if previous is None else max(release, previous.end)

    def best_slot(self, operation: int, not_before: int = 0) -> Slot:
        """The slot in which the operation ends first."""
        ready = max(self.ready(operation), not_before)
        return min(self.slot_on(operation, *option, ready) for option in self.options(operation))

    def slot_on(self, operation: int, resource: int, time: int, ready: int) -> Slot:
        """The first gap from `ready` on that holds the operation and both its changeovers."""
        machine = self.shop.machines[self.shop.resources[resource].machine]
        queue, starts, ends = self._queues[resource], self._starts[resource], self._ends[resource]
        redo, place = self.shop.steps[operation].redo, bisect_right(ends, ready)
        while True:
            start = max(ready, ends[place - 1]) if place else ready
            if place == len(queue) or start + time <= starts[place]:
                if place and machine.setups:
                    changed = self._set_up(resource, queue[place - 1], ends[place - 1], operation)
                    start = max(start, changed)
                end = start + time
                if machine.stops:
                    spans = work(machine.stops, start, time, redo)
                    start, end = spans[0][0], spans[-1][1]
                if (
                    place == len(queue)
                    or self._set_up(resource, operation, end, queue[place]) <= starts[place]
                ):
                    return Slot(end, resource, start)
            place += 1

    def place(self, operation: int, slot: Slot) -> None:
        place = bisect_right(self._ends[slot.resource], slot.start)
        self._queues[slot.resource].insert(place, operation)
        self._starts[slot.resource].insert(place, slot.start)
        self._ends[slot.resource].insert(place, slot.end)
        self.slots[operation] = slot

    def free_from(self, resource: int, time: int) -> int:
        """The first moment from `time` on at which the resource runs no operation."""
        starts, ends = self._starts[resource], self._ends[resource]
        place = bisect_right(ends, time)
        while place < len(starts) and starts[place] <= time:
            time, place = ends[place], place + 1
        return time

    def next_on(self, resource: int, time: int) -> int | None:
        """The first operation on the resource that ends after `time`."""
        place = bisect_right(self._ends[resource], time)
        return self._queues[resource][place] if place < len(self._queues[resource]) else None

    def plan(self) -> Plan:
        """The decoder may move operations earlier, but never later, and never a pinned one."""
        rows = sorted(
            (s.start, operation, s.resource) for operation, s in enumerate(self.slots) if s
        )
        return Plan(
            tuple(self.job_of[operation] for _, operation, _ in rows),
            resources=tuple(resource for *_, resource in rows) if is_flexible(self.shop) else None,
        )

    def _set_up(self, resource: int, before: int, free: int, after: int) -> int:
        """When the resource is ready for `after`, if `before` ends at `free`."""
        shop = self.shop
        machine = shop.machines[shop.resources[resource].machine]
        if not machine.setups:
            return free
        length = machine.changeover(*(shop.jobs[self.job_of[o]].family for o in (before, after)))
        begin = max(free, shop.steps[after].changeover_from)
        return work(machine.stops, begin, length, None)[-1][1] if length else free


def is_flexible(shop: Shop) -> bool:
    return bool(shop.extras & {"choices", "copies"})


def least_times(shop: Shop) -> list[int]:
    """Each operation's time on its fastest machine."""
    return [min(choice.time for choice in step.choices) for step in shop.steps]
