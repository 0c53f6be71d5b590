"""Non-delay dispatching: whenever a machine is free, it takes the best operation that waits."""

from bisect import bisect_right
from collections.abc import Callable
from heapq import heappop, heappush
from typing import Any, NamedTuple

from engine.model.shop import Shop
from engine.schedule.plan import Plan
from engine.solvers.job_shop.pins import anchored
from engine.solvers.job_shop.timeline import Timeline

_ARRIVAL, _FREE = range(2)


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
    """The chosen operation goes to the machine on which it ends first, even if that is busy."""
    timeline = anchored(shop)
    queues = [_Queue(timeline, priority) for _ in shop.machines]
    idle = [list(range(*timeline.first_copy[m : m + 2])) for m in range(len(shop.machines))]
    stop_ends = [[stop.end for stop in machine.stops] for machine in shop.machines]
    events: list[tuple[int, int, int]] = []
    for job in range(len(shop.jobs)):
        for operation in timeline.unplaced(job)[:1]:
            heappush(events, (timeline.ready(operation), _ARRIVAL, operation))
    while events:
        now, kind, subject = heappop(events)
        if kind == _ARRIVAL:
            for machine, _ in shop.steps[subject].choices:
                queues[machine].add(subject, now)
                while idle[machine]:
                    heappush(events, (now, _FREE, idle[machine].pop()))
            continue
        machine = shop.resources[subject].machine
        free, stops = timeline.free_from(subject, now), shop.machines[machine].stops
        ahead = bisect_right(stop_ends[machine], free)
        if ahead < len(stops) and stops[ahead].start <= free:
            free = stops[ahead].end
        if free > now:
            heappush(events, (free, _FREE, subject))
        elif (chosen := queues[machine].take(now)) is None:
            idle[machine].append(subject)
        else:
            slot = timeline.best_slot(chosen, now)
            timeline.place(chosen, slot)
            heappush(events, (slot.end if slot.resource == subject else now, _FREE, subject))
            if chosen + 1 < timeline.first[timeline.job_of[chosen] + 1]:
                heappush(events, (timeline.ready(chosen + 1), _ARRIVAL, chosen + 1))
    return timeline.plan()
