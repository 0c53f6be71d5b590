"""Simulated annealing when no work is lost.

Most moves leave the largest idle as it is. So the energy is the sum of all positions' excess over
a target just below the best order's idle, and the target falls whenever that sum reaches zero.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.budget import interrupted
from engine.search.moves import Cooling, acceptance_threshold, pick_move, scrambled, source
from engine.solvers.two_machine.makespan.zones import Zones

# The rows of a timeline. Entry k is the state after k jobs; for JOB and IDLE, that of the k-th.
JOB, WORKED, BROUGHT, ZONE, IDLE = range(5)


class Annealing(NamedTuple):
    first: Ints
    second: Ints
    zones: Zones
    now: Ints
    trial: Ints


class Aim(NamedTuple):
    """The first target, and the idle at which to stop."""

    target: int
    bound: int


def anneal_idle(
    first: Ints, second: Ints, zones: Zones, order: Ints, aim: Aim, cooling: Cooling, flag: Ints
) -> Ints:
    """The best order found within the first target, or else `order`."""
    now = np.zeros((len(order) + 1, 5), np.int64)
    now[1:, JOB] = order
    best = order.copy()
    _anneal(Annealing(first, second, zones, now, now.copy()), best, aim, cooling, flag)
    return best


@lean_kernel
def _anneal(state: Annealing, best: Ints, aim: Aim, cooling: Cooling, flag: Ints) -> None:
    first, second, zones, now, trial = state
    count, bits, violated, worst, target = len(best), cooling.seed, 0, 1, aim.target
    # Move 0 times the order as it stands.
    low, high, kind = 0, count - 1, 2
    for move in range(cooling.moves):
        if interrupted(flag):
            return
        if move:
            bits = scrambled(bits)
            low, high, kind = pick_move(bits, count, count)
            if move & 1:
                while now[worst, IDLE] <= target:
                    worst = worst % count + 1
                span = high - low
                low = min(max(worst - 1 - low % (span + 1), 0), count - 1 - span)
                high = low + span
        worked, brought, zone = now[low, WORKED], now[low, BROUGHT], now[low, ZONE]
        change, newly_violated = 0.0, 0
        for position in range(low + 1, high + 2):
            job = now[source(position - 1, low, high, kind) + 1 if move else position, JOB]
            worked += first[job]
            while worked > zones.ends[zone]:
                zone += 1
            idle = max(zones.floors[zone], worked + zones.leads[zone]) - brought
            brought += second[job]
            trial[position, JOB], trial[position, IDLE], trial[position, ZONE] = job, idle, zone
            trial[position, WORKED], trial[position, BROUGHT] = worked, brought
            change += max(idle, target) - max(now[position, IDLE], target)
            newly_violated += int(idle > target) - int(now[position, IDLE] > target)
        if move and change > 0 and change > acceptance_threshold(bits, cooling, move):
            continue
        for position in range(low + 1, high + 2):
            for row in range(5):
                now[position, row] = trial[position, row]
        violated += newly_violated
        if violated == 0:
            target, violated = _keep(now, best)
            if target < aim.bound:
                return


@inner_kernel
def _keep(now: Ints, best: Ints) -> tuple[int, int]:
    """Save the order. Returns the next target, and how many positions exceed it."""
    largest, ties = -1, 0
    for position in range(len(best)):
        best[position], idle = now[position + 1, JOB], now[position + 1, IDLE]
        if idle > largest:
            largest, ties = idle, 0
        ties += idle == largest
    return largest - 1, ties
