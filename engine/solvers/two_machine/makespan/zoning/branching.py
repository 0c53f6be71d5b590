"""The two ways to split a node: by a zone's depth, and by a job's zone."""

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import lean_kernel
from engine.solvers.two_machine.makespan.zoning.active_set import CHOSEN, FRACTIONAL, ActiveSet
from engine.solvers.two_machine.makespan.zoning.conditions import Conditions, gain
from engine.solvers.two_machine.makespan.zoning.node import Node

BY_DEPTH, BY_JOB = 0, 1
_SOME = 1e-6


@lean_kernel
def list_splits(
    conditions: Conditions, node: Node, active: ActiveSet, splits: Ints, promise: Floats
) -> int:
    """Write splits (kind, zone, rank) that cut off the active set's shares, and return their
    number.
    """
    allowed, shares, violations = node.allowed, active.shares, active.violations
    (zones, jobs), count = allowed.shape, 0
    for zone in range(zones):
        lowest, highest, missed, most = -1, -1, 0.0, 0.0
        for rank in range(node.depths[zone], jobs):
            missed = max(missed, violations[zone, rank])
            if lowest < 0 < missed:
                lowest = rank
            if allowed[zone, rank] and shares[zone, rank] > _SOME:
                highest, most = rank, missed
        if most > 0:
            splits[count, 0], splits[count, 1] = BY_DEPTH, zone
            splits[count, 2], promise[count] = (lowest + highest) // 2, most
            count += 1
    for index in range(active.counts[FRACTIONAL]):
        job, rival = active.fractional[index, 0], active.fractional[index, 1]
        home = active.home[job]
        share = min(shares[rival, job], shares[home, job])
        if share > _SOME and allowed[rival, job] and allowed[home, job]:
            stake = 0.0
            for chosen in range(active.counts[CHOSEN]):
                zone, rank = node.chosen[chosen, 0], node.chosen[chosen, 1]
                change = gain(conditions, zone, rank, job, rival)
                change -= gain(conditions, zone, rank, job, home)
                stake += (node.weights[chosen] + _SOME) * abs(change)
            splits[count, 0], splits[count, 1] = BY_JOB, min(home, rival)
            splits[count, 2], promise[count] = job, share * stake
            count += 1
    return count


def any_split(node: Node) -> list[list[int]]:
    """A split that is always possible, unless every job's zone is settled."""
    unsettled = np.flatnonzero(node.allowed.sum(axis=0) > 1)[-1:].tolist()
    return [[BY_JOB, int(node.allowed[:, job].argmax()), job] for job in unsettled]


@lean_kernel
def split(
    first: Ints, second: Ints, low: Node, high: Node, kind: int, zone: int, rank: int
) -> None:
    """Restrict two copies of a node, so that an order within the target stays in one of them.

    By depth: no job of this rank or higher is in the zone, or one is. By job: it is in this zone or
    before, or after. A job that is no longer on machine 1 and no shorter on machine 2 than another
    may be taken to precede it.
    """
    zones, jobs = low.allowed.shape
    if kind == BY_DEPTH:
        for job in range(rank, jobs):
            low.allowed[zone, job] = False
        high.depths[zone] = rank + 1
        return
    for job in range(jobs):
        ahead = first[job] <= first[rank] and second[job] >= second[rank]
        behind = first[job] >= first[rank] and second[job] <= second[rank]
        if ahead and (job <= rank or not behind):
            for later in range(zone + 1, zones):
                low.allowed[later, job] = False
        if behind and (job >= rank or not ahead):
            for sooner in range(zone + 1):
                high.allowed[sooner, job] = False
