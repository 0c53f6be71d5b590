"""The linear conditions under which jobs, sorted into zones, keep the idle within a target.

Jobs are ranked by their shorter time. A job is *early* if that is its first. Johnson's order in a
zone takes the early jobs by rising rank, then the others by falling rank.

Condition (zone, rank) says that the job of this rank would not wait too long at its place in the
zone. It must hold if that job, or any of higher rank, is in the zone. Condition (zone, n) guards
the zone's end. Where the lead rises, the first times so far fit before it; where it falls, the
second times so far carry machine 2 up to its window.

Each condition reads: the sum of the jobs' gains is at least its need.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Floats, Ints
from engine.base.jit import inner_kernel
from engine.solvers.two_machine.makespan.zones import Zones


class Conditions(NamedTuple):
    """Times are by rank, `rises` by zone, `needs` by zone and rank."""

    first: Floats
    second: Floats
    rises: Flags
    needs: Floats


def make_conditions(first: Ints, second: Ints, zones: Zones, target: int) -> Conditions:
    rises = np.append(np.diff(zones.leads) >= 0, True)
    needs = np.empty((len(rises), len(first) + 1))
    needs[:, :-1] = (zones.leads - target)[:, None] + np.minimum(first, second)
    needs[:, -1] = np.where(rises, -zones.ends, zones.ends + zones.leads - target)
    # The last zone has no end to guard. Its condition is always met, with room to spare.
    needs[-1, -1] *= 2
    return Conditions(first.astype(float), second.astype(float), rises, needs)


@inner_kernel
def gain(conditions: Conditions, zone: int, rank: int, job: int, home: int) -> float:
    """What `job` adds to condition (zone, rank) from the zone `home`."""
    first, second, rises, _ = conditions
    if home > zone:
        return 0.0
    if rank == len(first):
        return -first[job] if rises[zone] else second[job]
    if home < zone:
        counts = True
    elif first[rank] <= second[rank]:
        counts = first[job] <= second[job] and job < rank
    else:
        counts = first[job] <= second[job] or job >= rank
    return second[job] - first[job] if counts else 0.0


@inner_kernel
def weigh_gains(
    conditions: Conditions, chosen: Ints, weights: Floats, count: int, scores: Floats
) -> None:
    """Fill scores[zone, job] with the weighted gains in the first `count` chosen conditions."""
    first, second, rises, _ = conditions
    jobs = len(first)
    on_first = on_second = 0.0
    for zone in range(len(rises) - 1, -1, -1):
        for index in range(count):
            if chosen[index, 0] == zone and chosen[index, 1] == jobs:
                on_first -= weights[index] if rises[zone] else 0.0
                on_second += 0.0 if rises[zone] else weights[index]
        for job in range(jobs):
            scores[zone, job] = on_first * first[job] + on_second * second[job]
        for index in range(count):
            rank, weight = chosen[index, 1], weights[index]
            if chosen[index, 0] == zone and rank < jobs:
                early = first[rank] <= second[rank]
                for job in range(rank):
                    scores[zone, job] += weight * max(second[job] - first[job], 0.0)
                for job in range(jobs if early else rank, jobs):
                    scores[zone, job] += weight * (second[job] - first[job])
                on_first, on_second = on_first - weight, on_second + weight


@inner_kernel
def find_violations(conditions: Conditions, shares: Floats, violations: Floats) -> None:
    """Each condition's need less its gains, when shares[zone, job] of each job is in each zone."""
    first, second, rises, needs = conditions
    jobs = len(first)
    worked = brought = 0.0
    for zone in range(len(rises)):
        front = brought - worked
        for job in range(jobs):
            worked += shares[zone, job] * first[job]
            brought += shares[zone, job] * second[job]
        back = brought - worked
        for job in range(jobs):
            surplus = second[job] - first[job]
            violations[zone, job] = needs[zone, job] - (front if surplus >= 0 else back)
            front += shares[zone, job] * max(surplus, 0.0)
            back -= shares[zone, job] * min(surplus, 0.0)
        violations[zone, jobs] = needs[zone, jobs] + (worked if rises[zone] else -brought)
