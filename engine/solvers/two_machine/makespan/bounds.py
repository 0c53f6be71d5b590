"""Lower bounds on the makespan. They let no work be lost, so they hold for any downtime."""

from fractions import Fraction

import numpy as np

from engine.solvers.two_machine.makespan.timing import falling_ratio_order, plain_optimum
from engine.solvers.two_machine.makespan.zones import Zones, make_zones, makespan_at
from engine.solvers.two_machine.shop import FlowShop


def ladder(shop: FlowShop) -> list[tuple[str, Fraction]]:
    """Each bound with a label in plain words, the weakest first."""
    zones = make_zones(shop)
    rungs = [("Best order without downtime", plain_optimum(shop))]
    rungs += [
        (label, makespan_at(shop, zones, bound(shop, zones)))
        for label, bound in IDLE_BOUNDS.items()
    ]
    return [(label, shop.in_units(end)) for label, end in sorted(rungs, key=lambda rung: rung[1])]


def idle_bound(shop: FlowShop, zones: Zones, enough: int) -> int:
    """The best bound on the idle, or the first that reaches `enough`."""
    best = 0
    for bound in IDLE_BOUNDS.values():
        best = max(best, bound(shop, zones))
        if best >= enough:
            break
    return best


def _first_job(shop: FlowShop, zones: Zones) -> int:
    return int(zones.open_time(shop.first.min(keepdims=True))[0])


def _last_job(shop: FlowShop, zones: Zones) -> int:
    return int(zones.open_time(zones.ends[-1:])[0] - shop.second.sum() + shop.second.min())


def _lowest_lead(shop: FlowShop, zones: Zones) -> int:
    """With the lead at its lowest throughout, Johnson's order would be optimal."""
    possible = zones.ends >= shop.first.min()
    return plain_optimum(shop) - int(shop.second.sum()) + int(zones.leads[possible].min())


def _divisible_jobs(shop: FlowShop, zones: Zones) -> int:
    """Just after a zone's end, machine 2 cannot have had more work than the best ratios bring."""
    if len(zones.ends) == 1:
        return 0
    order, points = falling_ratio_order(shop), zones.ends[:-1]
    first, second = shop.first[order], shop.second[order]
    worked, brought = first.cumsum(), second.cumsum()
    cut = np.searchsorted(worked, points, side="right")
    # Python's integers, since the product can pass 64 bits.
    part = (points - worked[cut] + first[cut]).astype(object) * second[cut] // first[cut]
    most = brought[cut] - second[cut] + part.astype(np.int64)
    return int((zones.open_time(points + 1) - most).max())


IDLE_BOUNDS = {
    "The quickest first job, then all work on machine 2": _first_job,
    "All work on machine 1, then the quickest last job": _last_job,
    "Best order if downtime had only its least effect": _lowest_lead,
    "Best order if jobs could be cut at each window": _divisible_jobs,
}
