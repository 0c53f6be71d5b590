"""The detours from each node of the sparse network. `job_sets` says what a detour is."""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import kernel
from engine.search.budget import interrupted
from engine.solvers.two_machine.job_sets import DEAREST, Bytes
from engine.solvers.two_machine.total_completion.lagrangian.network import Network
from engine.solvers.two_machine.total_completion.lagrangian.relaxation import Relaxation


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
