"""Non-delay dispatching: whenever a machine is free, it takes the best operation that waits."""

from bisect import bisect_right
from collections.abc import Callable
from heapq import heappop, heappush
from itertools import pairwise
from typing import Any, NamedTuple

from engine.model.shop import Shop
from engine.schedule.plan import Plan
from engine.solvers.job_shop.pins import anchored
from engine.solvers.job_shop.timeline import Slot, Timeline

_ARRIVAL, _FREE = range(2)
# The search for operations that fill a gap ends when this many have not fitted.
_MOST_PASSED = 8


class Priority(NamedTuple):
    """The least `key(operation, arrival)` goes first, and of equal ones the first in the file.

    With `pressing`, a key grows with time: at time t it is at least `pressing(operation)` plus
    `rate` times t.
    """

    key: Callable[[int, int], Any]
    pressing: Callable[[int], float] | None = None
    rate: float = 0.0


class _Queue:
    """The operations that wait for one machine. One with choices waits in several queues."""

    def __init__(self, timeline: Timeline, priority: Priority) -> None:
        self._slots, self._priority = timeline.slots, priority
        self._fixed: list[tuple[Any, int]] = []
        self._growing: list[tuple[float, int]] = []

    def add(self, operation: int, arrival: int) -> None:
        heappush(self._fixed, (self._priority.key(operation, arrival), operation))

    def take(self, now: int) -> int | None:
        fixed, growing, pressing = self._fixed, self._growing, self._priority.pressing
        growth = self._priority.rate * now
        while fixed:
            key, operation = fixed[0]
            if self._slots[operation] is None:
                if pressing is None or pressing(operation) + growth < key:
                    break
                heappush(growing, (pressing(operation), operation))
            heappop(fixed)
        while growing and self._slots[growing[0][1]] is not None:
            heappop(growing)
        if growing and (not fixed or growing[0][0] + growth <= fixed[0][0]):
            return heappop(growing)[1]
        return heappop(fixed)[1] if fixed else None


def dispatch(shop: Shop, priority: Priority) -> Plan:
    """The chosen operation goes to the machine on which it ends first, even if that is busy.

    If it has to wait for a stop or a pin to pass, the next in line may use the gap.
    """
    return _Dispatcher(shop, priority).run()


class _Dispatcher:
    def __init__(self, shop: Shop, priority: Priority) -> None:
        self._shop, self._timeline = shop, anchored(shop)
        self._queues = [_Queue(self._timeline, priority) for _ in shop.machines]
        self._idle = [list(range(*pair)) for pair in pairwise(self._timeline.first_copy)]
        self._stop_ends = [[stop.end for stop in machine.stops] for machine in shop.machines]
        self._has_gaps = bool(shop.extras & {"pins", "lost_work"})
        self._events: list[tuple[int, int, int]] = []

    def run(self) -> Plan:
        timeline, events = self._timeline, self._events
        for job in range(len(self._shop.jobs)):
            for operation in timeline.unplaced(job)[:1]:
                heappush(events, (timeline.ready(operation), _ARRIVAL, operation))
        while events:
            now, kind, subject = heappop(events)
            if kind == _FREE:
                self._serve(subject, now)
                continue
            for machine, _ in self._shop.steps[subject].choices:
                self._queues[machine].add(subject, now)
                while self._idle[machine]:
                    heappush(events, (now, _FREE, self._idle[machine].pop()))
        return timeline.plan()

    def _serve(self, resource: int, now: int) -> None:
        machine = self._shop.resources[resource].machine
        free, stops = self._timeline.free_from(resource, now), self._shop.machines[machine].stops
        ahead = bisect_right(self._stop_ends[machine], free)
        if ahead < len(stops) and stops[ahead].start <= free:
            free = stops[ahead].end
        if free == now:
            chosen = self._queues[machine].take(now)
            if chosen is None:
                self._idle[machine].append(resource)
                return
            slot = self._timeline.best_slot(chosen, now)
            self._place(chosen, slot)
            if slot.resource == resource:
                free = slot.end
                if self._has_gaps and slot.start > now:
                    self._fill(self._queues[machine], now, slot.start)
        heappush(self._events, (free, _FREE, resource))

    def _fill(self, queue: _Queue, now: int, until: int) -> None:
        passed: list[int] = []
        while len(passed) < _MOST_PASSED and (operation := queue.take(now)) is not None:
            slot = self._timeline.best_slot(operation, now)
            if slot.end <= until:
                self._place(operation, slot)
            else:
                passed.append(operation)
        for operation in passed:
            queue.add(operation, self._timeline.ready(operation))

    def _place(self, operation: int, slot: Slot) -> None:
        timeline = self._timeline
        timeline.place(operation, slot)
        if operation + 1 < timeline.first[timeline.job_of[operation] + 1]:
            heappush(self._events, (timeline.ready(operation + 1), _ARRIVAL, operation + 1))
