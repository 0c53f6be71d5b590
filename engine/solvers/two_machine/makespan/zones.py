"""Resumable downtime as a curve, which turns the makespan into machine 2's idle time.

Let open(x) be how long machine 2 has been open when machine 1 has done x of work. Before a job
starts there, machine 2 has idled for at least open(first times up to and with the job) less the
second times before it. An order's *idle* is the largest of these, and its makespan rises with it.

open(x) - x is the *lead*. A window of machine 1 raises it and one of machine 2 lowers it. Between
two such steps lies a *zone*.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.search.windows import Calendar
from engine.solvers.two_machine.shop import FlowShop


class Zones(NamedTuple):
    """open(x) = max(floors[z], x + leads[z]) in the first zone z with x <= ends[z].

    The last zone ends with machine 1's work. Neighbours differ in their lead.
    """

    ends: Ints
    leads: Ints
    floors: Ints

    def open_time(self, worked: Ints) -> Ints:
        zone = np.searchsorted(self.ends, worked)
        return np.maximum(self.floors[zone], worked + self.leads[zone])


def make_zones(shop: FlowShop) -> Zones:
    """The zones of this shop if no work were ever lost."""
    work = int(shop.first.sum())
    ends: list[int] = []
    leads = [0]
    latest_step_ends = -1
    for worked, step in _steps(shop):
        if worked >= work:
            break
        if worked == latest_step_ends and (step > 0) == (leads[-1] > leads[-2]):
            leads[-1] += step
        else:
            ends.append(worked)
            leads.append(leads[-1] + step)
        latest_step_ends = worked + max(-step, 0)
    floors = [0, *(end + lead for end, lead in zip(ends, leads, strict=False))]
    return Zones(*(np.array(row, np.int64) for row in ([*ends, work], leads, floors)))


def _steps(shop: FlowShop) -> Iterator[tuple[int, int]]:
    """For each stretch with just one machine down: machine 1's work before it, the lead's step."""
    switches = sorted(
        (moment, machine)
        for machine, calendar in enumerate((shop.down1, shop.down2))
        for moment in (*calendar.starts.tolist(), *calendar.ends.tolist())
    )
    down, now, worked = [False, False], 0, 0
    for moment, machine in switches:
        length = moment - now
        if length and down[0] != down[1]:
            yield worked, length if down[0] else -length
        if not down[0]:
            worked += length
        down[machine], now = not down[machine], moment


def idle_of(shop: FlowShop, zones: Zones, order: Ints) -> int:
    second = shop.second[order]
    return int((zones.open_time(shop.first[order].cumsum()) - second.cumsum() + second).max())


def makespan_at(shop: FlowShop, zones: Zones, idle: int) -> int:
    """The makespan of an order with this idle, if no work is lost."""
    return max(
        _time_after(shop.down1, int(zones.ends[-1])),
        _time_after(shop.down2, int(shop.second.sum()) + idle),
    )


def _time_after(calendar: Calendar, work: int) -> int:
    """The first moment at which a machine has been open for `work`."""
    for start, end in zip(calendar.starts.tolist(), calendar.ends.tolist(), strict=True):
        if work <= start:
            break
        work += end - start
    return work
