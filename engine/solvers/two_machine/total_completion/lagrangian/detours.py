"""What it costs to use one job exactly once, or not at all, on the way from each node.

The cheapest path may skip a job that a label still lacks, or repeat one that it has. The dearest
of these detours adds to the label's bound.
"""

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, kernel
from engine.search.budget import interrupted
from engine.solvers.two_machine.total_completion.lagrangian.network import Network
from engine.solvers.two_machine.total_completion.lagrangian.relaxation import Relaxation

Bytes = NDArray[np.uint8]

# Detours are bytes, rounded down and capped, so that one instruction handles 32 of them.
DEAREST = 255
LANES = 32


def empty_detours(count: int, nodes: int) -> Bytes:
    """A row for each node. Column 2j is for avoiding job j, and 2j + 1 for using it once."""
    return np.zeros((nodes, -(-2 * count // LANES) * LANES), np.uint8)


@kernel
def fill_detours(
    detours: Bytes, network: Network, relaxation: Relaxation, unit: float, flag: Ints
) -> None:
    """Fill the rows in multiples of `unit`. A node's own job counts. The network must be solved."""
    count, arcs, heads, to_go = len(relaxation.first), network.arcs, network.heads, network.to_go
    row = np.zeros(detours.shape[1], np.uint8)
    for node in range(network.layers[count] - 1, 0, -1):
        if interrupted(flag):
            return
        at_end, least = node >= network.layers[count - 1], np.inf
        for column in range(2 * count):
            row[column] = DEAREST * (column & 1 if at_end else 1)
        for arc in range(arcs[node], arcs[node + 1]):
            least = min(least, to_go[heads[arc]])
        for arc in range(arcs[node], arcs[node + 1] if least < np.inf else 0):
            head = heads[arc]
            extra = np.uint8(min((to_go[head] - least) / unit, DEAREST))
            most = np.uint8(DEAREST - extra)
            for column in range(len(row)):
                row[column] = min(row[column], np.uint8(min(detours[head, column], most) + extra))
        job = int(network.job[node])
        row[2 * job + 1], row[2 * job] = row[2 * job], DEAREST
        # Rule 4 at any lag: of two jobs with equal second times, the lower rank comes first.
        for other in range(job):
            if relaxation.second[other] == relaxation.second[job]:
                row[2 * other + 1] = DEAREST
        for column in range(len(row)):
            detours[node, column] = row[column]


@inner_kernel
def dearest_detour(detours: Bytes, node: int, needed: Bytes) -> int:
    """The largest of a node's detours in the columns where `needed` is 255."""
    dearest = np.uint8(0)
    for column in range(len(needed)):
        dearest = max(dearest, np.uint8(detours[node, column] & needed[column]))
    return int(dearest)
