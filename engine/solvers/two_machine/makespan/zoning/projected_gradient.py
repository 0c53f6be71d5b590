"""The projected gradient method: the weights that maximise a node's weighted violation.

That violation is concave and piecewise linear in the weights. We follow its gradient, projected so
that fractional jobs stay fractional. At the top, the fractional jobs' shares solve the relaxation
in which jobs may be spread over zones.
"""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, int64, lean_kernel
from engine.search.budget import interrupted
from engine.solvers.two_machine.makespan.zoning.active_set import CHOSEN, FRACTIONAL, ActiveSet
from engine.solvers.two_machine.makespan.zoning.conditions import (
    Conditions,
    find_violations,
    gain,
    weigh_gains,
)
from engine.solvers.two_machine.makespan.zoning.line_search import line_search, move_home, untie
from engine.solvers.two_machine.makespan.zoning.node import MOST_CHOSEN, Node

# As shares of a typical time.
NUDGE = 1e-7
_NOISE = 1e-10
_TIE = 1e-13
# A plain -1 would have numba compile each callee once more, for that very number.
_NONE = int64(-1)


@lean_kernel
def maximise(
    conditions: Conditions, node: Node, active: ActiveSet, typical: float, steps: int, flag: Ints
) -> None:
    """Improve the node's weights. It stops early once they will close the node."""
    if not _begin(conditions, node, active, _TIE * typical):
        return
    for _ in range(steps):
        violation = 0.0
        for index in range(active.counts[CHOSEN]):
            violation += node.weights[index] * active.gaps[index]
        if violation > NUDGE * typical * len(active.home) or interrupted(flag):
            return
        if _project(conditions, node, active) > 100 * _NOISE * typical:
            line_search(conditions, node, active, _NOISE * typical)
        elif not _release(conditions, node, active, 100 * _NOISE * typical):
            return


@inner_kernel
def _choose(conditions: Conditions, node: Node, active: ActiveSet, zone: int, rank: int) -> None:
    index, gap = active.counts[CHOSEN], conditions.needs[zone, rank]
    for job in range(len(active.home)):
        gap -= gain(conditions, zone, rank, job, active.home[job])
    node.chosen[index, 0], node.chosen[index, 1], active.gaps[index] = zone, rank, gap
    active.counts[CHOSEN] += 1


@inner_kernel
def _begin(conditions: Conditions, node: Node, active: ActiveSet, tie: float) -> bool:
    """Set up the active set for the node's weights. False if some job has no zone left."""
    allowed, _, _, chosen, weights = node
    counts, home, fractional, _, scores = active[:5]
    zones, jobs = allowed.shape
    count = len(weights)
    while count > 1 and weights[count - 1] == 0:
        count -= 1
    weigh_gains(conditions, chosen, weights, count, scores)
    counts[CHOSEN] = counts[FRACTIONAL] = 0
    for job in range(jobs):
        top = -np.inf
        for zone in range(zones):
            scores[zone, job] += active.nudges[zone, job]
            if allowed[zone, job] and scores[zone, job] > top:
                top, home[job] = scores[zone, job], zone
        if top == -np.inf:
            return False
        for zone in range(home[job] + 1, zones + home[job]):
            other = zone if zone < zones else zone - zones
            if (
                allowed[other, job]
                and scores[other, job] > top - tie
                and counts[FRACTIONAL] < count - 1
            ):
                fractional[counts[FRACTIONAL], 0], fractional[counts[FRACTIONAL], 1] = job, other
                counts[FRACTIONAL] += 1
    for index in range(count):
        _choose(conditions, node, active, chosen[index, 0], chosen[index, 1])
    return True


@inner_kernel
def _project(conditions: Conditions, node: Node, active: ActiveSet) -> float:
    """Write the gaps as a level, plus a part of each fractional job, plus a rest, by Gram-Schmidt.

    `parts` receives the level and the parts, and `direction` the rest, scaled to length 1.
    Returns the rest's length.
    """
    basis, along, direction, parts = active.corner
    count, row = active.counts[CHOSEN], 0
    while True:
        is_gaps, before = row > active.counts[FRACTIONAL], 0.0
        for index in range(count):
            entry = active.gaps[index] if is_gaps else 1.0
            if row and not is_gaps:
                zone, rank = node.chosen[index, 0], node.chosen[index, 1]
                job, rival = active.fractional[row - 1, 0], active.fractional[row - 1, 1]
                entry = gain(conditions, zone, rank, job, rival)
                entry -= gain(conditions, zone, rank, job, active.home[job])
            basis[row, index], before = entry, before + entry * entry
        for earlier in range(row):
            overlap = 0.0
            for index in range(count):
                overlap += basis[earlier, index] * basis[row, index]
            for index in range(count):
                basis[row, index] -= overlap * basis[earlier, index]
            along[earlier, row] = overlap
        after = 0.0
        for index in range(count):
            after += basis[row, index] * basis[row, index]
        length = along[row, row] = np.sqrt(after) if after > 1e-16 * before and row < count else 0.0
        for index in range(count if length else 0):
            direction[index] = basis[row, index] = basis[row, index] / length
        if is_gaps:
            break
        if length:
            row += 1
        else:
            untie(active, row - 1)
    for earlier in range(row - 1, -1, -1):
        part = along[earlier, row]
        for later in range(earlier + 1, row):
            part -= along[earlier, later] * parts[later]
        parts[earlier] = part / along[earlier, earlier]
    return length


@inner_kernel
def _release(conditions: Conditions, node: Node, active: ActiveSet, noise: float) -> bool:
    """Leave a corner: end a tie with a negative share, or choose the condition missed by most.

    False at the top.
    """
    counts, home, fractional, shares = active.counts, active.home, active.fractional, active.shares
    (zones, jobs), parts = shares.shape, active.corner.parts
    for zone in range(zones):
        for job in range(jobs):
            shares[zone, job] = home[job] == zone
    for index in range(counts[FRACTIONAL]):
        shares[fractional[index, 1], fractional[index, 0]] += parts[index + 1]
        shares[home[fractional[index, 0]], fractional[index, 0]] -= parts[index + 1]
    lowest, loosest = -1e-8, _NONE
    for index in range(counts[FRACTIONAL]):
        share = min(parts[index + 1], shares[home[fractional[index, 0]], fractional[index, 0]])
        if share < lowest or (share == lowest and parts[index + 1] > 0):
            lowest, loosest = share, index
    if loosest >= 0:
        if lowest < parts[loosest + 1]:
            move_home(conditions, node, active, fractional[loosest, 0], fractional[loosest, 1])
        untie(active, loosest)
        return True
    find_violations(conditions, shares, active.violations)
    most, worst_zone, worst_rank = parts[0] + noise, _NONE, _NONE
    for zone in range(zones):
        for index in range(-1, node.depths[zone]):
            rank = jobs if index < 0 else index
            if active.violations[zone, rank] > most and not node.met[zone, rank]:
                most, worst_zone, worst_rank = active.violations[zone, rank], zone, rank
    if worst_zone < 0 or counts[CHOSEN] == MOST_CHOSEN:
        return False
    _choose(conditions, node, active, worst_zone, worst_rank)
    return True
