"""One step of the ascent: along a direction, for as long as the weighted shortfall grows."""

import numpy as np

from engine.base.jit import inner_kernel
from engine.solvers.two_machine.makespan.zoning.conditions import Conditions, gain, weigh_gains
from engine.solvers.two_machine.makespan.zoning.face import CHOSEN, TORN, Face
from engine.solvers.two_machine.makespan.zoning.node import Node


@inner_kernel
def untie(face: Face, index: int) -> None:
    last = face.counts[TORN] = face.counts[TORN] - 1
    face.torn[index, 0], face.torn[index, 1] = face.torn[last, 0], face.torn[last, 1]


@inner_kernel
def move_home(conditions: Conditions, node: Node, face: Face, job: int, home: int) -> None:
    for index in range(face.counts[CHOSEN]):
        zone, rank = node.chosen[index, 0], node.chosen[index, 1]
        face.gaps[index] += gain(conditions, zone, rank, job, face.home[job])
        face.gaps[index] -= gain(conditions, zone, rank, job, home)
    face.home[job] = home


@inner_kernel
def climb(conditions: Conditions, node: Node, face: Face, noise: float) -> None:
    """Ends where a job is newly torn or a weight is used up. Slopes below `noise` count as 0."""
    chosen, weights, count = node.chosen, node.weights, face.counts[CHOSEN]
    direction, gaps = face.corner.direction, face.gaps
    weigh_gains(conditions, chosen, direction, count, face.slopes)
    longest, spent, slope = 1e9, -1, 0.0
    for index in range(count):
        slope += direction[index] * gaps[index]
        if weights[index] + longest * direction[index] < 0:
            longest, spent = -weights[index] / direction[index], index
    step = _run_race(conditions, node, face, slope, longest, noise)
    for index in range(count):
        weights[index] = max(weights[index] + step * direction[index], 0.0)
    for zone in range(len(face.prices)):
        for job in range(len(face.home)):
            face.prices[zone, job] += step * face.slopes[zone, job]
    if spent >= 0 and step == longest:
        last = face.counts[CHOSEN] = count - 1
        chosen[spent, 0], chosen[spent, 1] = chosen[last, 0], chosen[last, 1]
        gaps[spent], weights[spent] = gaps[last], weights[last]
        weights[last] = 0.0


@inner_kernel
def _run_race(
    conditions: Conditions, node: Node, face: Face, slope: float, longest: float, noise: float
) -> float:
    """Let jobs change zone, each change flattening the slope, and return how far to go."""
    counts, home, torn, _, prices, slopes = face[:6]
    (when, rival, soonest), (zones, jobs) = face.race, prices.shape
    # The jobs whose next change is not yet known: all at first, then the one that moved.
    low, high = 0, jobs
    while True:
        for job in range(low, high):
            when[job], soonest[jobs + job] = np.inf, job
            for zone in range(zones):
                faster = slopes[zone, job] - slopes[home[job], job]
                if node.allowed[zone, job] and faster > noise:
                    meets = max(prices[home[job], job] - prices[zone, job], 0.0) / faster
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
            torn[counts[TORN], 0], torn[counts[TORN], 1] = job, rival[job]
            counts[TORN] += 1
            return float(when[job])
        move_home(conditions, node, face, job, rival[job])
        for index in range(counts[TORN] - 1, -1, -1):
            if torn[index, 0] == job:
                untie(face, index)
        low, high = job, job + 1
