"""The line search of the projected gradient method: along a direction, for as long as the weighted
violation grows.
"""

import numpy as np

from engine.base.jit import inner_kernel
from engine.solvers.two_machine.makespan.zoning.active_set import CHOSEN, FRACTIONAL, ActiveSet
from engine.solvers.two_machine.makespan.zoning.conditions import Conditions, gain, weigh_gains
from engine.solvers.two_machine.makespan.zoning.node import Node


@inner_kernel
def untie(active: ActiveSet, index: int) -> None:
    last = active.counts[FRACTIONAL] = active.counts[FRACTIONAL] - 1
    active.fractional[index, 0], active.fractional[index, 1] = (
        active.fractional[last, 0],
        active.fractional[last, 1],
    )


@inner_kernel
def move_home(conditions: Conditions, node: Node, active: ActiveSet, job: int, home: int) -> None:
    for index in range(active.counts[CHOSEN]):
        zone, rank = node.chosen[index, 0], node.chosen[index, 1]
        active.gaps[index] += gain(conditions, zone, rank, job, active.home[job])
        active.gaps[index] -= gain(conditions, zone, rank, job, home)
    active.home[job] = home


@inner_kernel
def line_search(conditions: Conditions, node: Node, active: ActiveSet, noise: float) -> None:
    """Ends where a job turns fractional or a weight is used up. Slopes below `noise` are 0."""
    chosen, weights, count = node.chosen, node.weights, active.counts[CHOSEN]
    direction, gaps = active.corner.direction, active.gaps
    weigh_gains(conditions, chosen, direction, count, active.slopes)
    longest, spent, slope = 1e9, -1, 0.0
    for index in range(count):
        slope += direction[index] * gaps[index]
        if weights[index] + longest * direction[index] < 0:
            longest, spent = -weights[index] / direction[index], index
    step = _run_race(conditions, node, active, slope, longest, noise)
    for index in range(count):
        weights[index] = max(weights[index] + step * direction[index], 0.0)
    for zone in range(len(active.scores)):
        for job in range(len(active.home)):
            active.scores[zone, job] += step * active.slopes[zone, job]
    if spent >= 0 and step == longest:
        last = active.counts[CHOSEN] = count - 1
        chosen[spent, 0], chosen[spent, 1] = chosen[last, 0], chosen[last, 1]
        gaps[spent], weights[spent] = gaps[last], weights[last]
        weights[last] = 0.0


@inner_kernel
def _run_race(
    conditions: Conditions,
    node: Node,
    active: ActiveSet,
    slope: float,
    longest: float,
    noise: float,
) -> float:
    """Let jobs change zone, each change flattening the slope, and return how far to go."""
    counts, home, fractional, _, scores, slopes = active[:6]
    (when, rival, soonest), (zones, jobs) = active.race, scores.shape
    # The jobs whose next change is not yet known: all at first, then the one that moved.
    low, high = 0, jobs
    while True:
        for job in range(low, high):
            when[job], soonest[jobs + job] = np.inf, job
            for zone in range(zones):
                faster = slopes[zone, job] - slopes[home[job], job]
                if node.allowed[zone, job] and faster > noise:
                    meets = max(scores[home[job], job] - scores[zone, job], 0.0) / faster
                    if meets < when[job]:
                        when[job], rival[job] = meets, zone
        match = jobs - 1 if high - low > 1 else (jobs + low) >> 1
        while match:
            left, right = soonest[2 * match], soonest[2 * match + 1]
            soonest[match] = left if when[left] <= when[right] else right
            match = match - 1 if high - low > 1 else match >> 1
        job = soonest[1]
        if when[job] >= longest:
            return longest
        slope -= slopes[rival[job], job] - slopes[home[job], job]
        if slope <= noise:
            fractional[counts[FRACTIONAL], 0], fractional[counts[FRACTIONAL], 1] = job, rival[job]
            counts[FRACTIONAL] += 1
            return float(when[job])
        move_home(conditions, node, active, job, rival[job])
        for index in range(counts[FRACTIONAL] - 1, -1, -1):
            if fractional[index, 0] == job:
                untie(active, index)
        low, high = job, job + 1
