"""Which zones a search heeds. Few of them decide the optimum, and the rest only slow a proof."""

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.two_machine.makespan.zones import Zones
from engine.solvers.two_machine.shop import FlowShop


def idle_by_zone(shop: FlowShop, zones: Zones, order: Ints) -> Ints:
    """The idle that each zone forces on an order. The largest is the order's idle."""
    worked, second = shop.first[order].cumsum(), shop.second[order]
    brought = second.cumsum() - second
    idle = np.zeros(len(zones.ends), np.int64)
    idle[:-1] = zones.floors[1:] - brought[np.searchsorted(worked, zones.ends[:-1], side="right")]
    zone = np.searchsorted(zones.ends, worked)
    np.maximum.at(idle, zone, worked + zones.leads[zone] - brought)
    return idle


def zones_that_refute(idles: list[Ints], target: int) -> frozenset[int]:
    """A few zones among which each of these orders, given by `idle_by_zone`, misses the target."""
    excess = np.maximum(np.array(idles) - target, 0)
    blame = excess / excess.max(axis=1, keepdims=True)
    heeded = set()
    while len(blame):
        zone = int((blame + (blame > 0)).sum(axis=0).argmax())
        heeded.add(zone)
        blame = blame[blame[:, zone] == 0]
    return frozenset(heeded)


def heeding(zones: Zones, heeded: frozenset[int]) -> Zones:
    """Each run of other zones becomes one, with their lowest lead. No order's idle grows."""
    starts = np.array(sorted({0, *heeded, *(zone + 1 for zone in heeded)} - {len(zones.ends)}))
    ends = zones.ends[np.append(starts[1:] - 1, -1)]
    leads = np.minimum.reduceat(zones.leads, starts)
    return Zones(ends, leads, np.append(0, (ends + leads)[:-1]))
