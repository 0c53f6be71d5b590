"""A node of the search, and the proof that closes it."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Floats, Ints
from engine.base.jit import lean_kernel
from engine.solvers.two_machine.makespan.zoning.conditions import Conditions, gain, weigh_gains

MOST_CHOSEN = 48


class Node(NamedTuple):
    """allowed[zone, job] says where a job may go. A zone's conditions hold below its `depths`.

    `met` marks conditions that no allowed choice can break. `chosen` lists conditions as
    (zone, rank). Their `weights` sum to 1, and the zeros come last.
    """

    allowed: Flags
    depths: Ints
    met: Flags
    chosen: Ints
    weights: Floats

    def copy(self) -> "Node":
        allowed, depths, met, chosen, weights = self
        return Node(allowed.copy(), depths.copy(), met.copy(), chosen.copy(), weights.copy())


def root_node(zones: int, jobs: int) -> Node:
    chosen, weights = np.zeros((MOST_CHOSEN, 2), np.int64), np.zeros(MOST_CHOSEN)
    chosen[0], weights[0] = (zones - 1, jobs), 1
    allowed, met = np.ones((zones, jobs), np.bool_), np.zeros((zones, jobs + 1), np.bool_)
    return Node(allowed, np.zeros(zones, np.int64), met, chosen, weights)


@lean_kernel
def narrow(conditions: Conditions, node: Node, weights: Floats, scores: Floats) -> float:
    """The weighted violation if each job takes its best zone. Above 0, the node is impossible.

    Forbids each zone whose choice alone would push it above 0. This is true for any weights of 0
    or more, and allows for every rounding, so no proof rests on how the weights were found.
    """
    allowed, chosen = node.allowed, node.chosen
    (zones, jobs), count = allowed.shape, len(weights)
    while count > 1 and weights[count - 1] == 0:
        count -= 1
    violation = size = total = 0.0
    for index in range(count):
        need = weights[index] * conditions.needs[chosen[index, 0], chosen[index, 1]]
        violation, size, total = violation + need, size + abs(need), total + weights[index]
    weigh_gains(conditions, chosen, weights, count, scores)
    for job in range(jobs):
        best = -np.inf
        for zone in range(zones):
            if allowed[zone, job]:
                best = max(best, scores[zone, job])
        for zone in range(zones):
            scores[zone, job] -= best
        violation -= best
        size += total * (conditions.first[job] + conditions.second[job])
    violation -= size * (jobs + 8 * count + 16) * 2.0**-52
    if violation <= 0:
        for zone in range(zones):
            for job in range(jobs):
                allowed[zone, job] &= scores[zone, job] >= violation
    return violation


@lean_kernel
def retire_met(conditions: Conditions, node: Node) -> bool:
    """Give up the heaviest condition if nothing can break it any more, and say so.

    Where it is met with nothing to spare, it would hold the violation at 0 and hide all others.
    """
    allowed, _, met, chosen, weights = node
    (zones, jobs), heaviest = allowed.shape, 0
    for index in range(MOST_CHOSEN):
        if weights[index] > weights[heaviest]:
            heaviest = index
    zone, rank = chosen[heaviest, 0], chosen[heaviest, 1]
    spare = -conditions.needs[zone, rank]
    for job in range(jobs):
        least = np.inf
        for home in range(zones):
            if allowed[home, job]:
                least = min(least, gain(conditions, zone, rank, job, home))
        spare += least
    if spare < 0 or met[zone, rank]:
        return False
    met[zone, rank] = True
    chosen[heaviest, 0], chosen[heaviest, 1] = zones - 1, jobs
    return True
