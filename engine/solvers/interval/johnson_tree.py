"""Johnson's makespan while jobs change their times, in O(log n) a change.

The worst scenario for a position gives each job one of three roles. A job BEFORE it is slow on
machine 1 and quick on machine 2, the PIVOT at it is slow on both, and a job AFTER it is quick on
machine 1 and slow on machine 2. Each job has one leaf a role, the leaves stand in Johnson's order,
and only the leaf of a job's present role is filled. The root holds machine 2's total idle time in
the best order, which is Johnson's makespan less machine 2's work.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import int64, kernel
from engine.solvers.interval.ranges import Ranges
from engine.solvers.two_machine.shop import johnson_order

BEFORE, PIVOT, AFTER = 0, 1, 2
# A node holds machine 1's work less machine 2's, and machine 2's idle time, for the jobs below it.
SURPLUS, IDLE, LEAF = 0, 1, 2


class JohnsonTree(NamedTuple):
    """`roles[job, role]` is what the job's leaf holds in that role, then the leaf's index."""

    nodes: Ints
    roles: Ints

    def copy(self) -> "JohnsonTree":
        return JohnsonTree(self.nodes.copy(), self.roles)


def role_times(ranges: Ranges) -> tuple[Ints, Ints]:
    """The times on machine 1 and on machine 2, by job and role."""
    return (
        np.stack((ranges.max1, ranges.max1, ranges.min1), axis=1),
        np.stack((ranges.min2, ranges.max2, ranges.max2), axis=1),
    )


def make_tree(ranges: Ranges) -> JohnsonTree:
    """With every job in the role AFTER."""
    first, second = role_times(ranges)
    width = 1 << (first.size - 1).bit_length()
    leaves = np.empty(first.size, np.int64)
    leaves[johnson_order(first.ravel(), second.ravel())] = width + np.arange(first.size)
    roles = np.stack((first - second, first, leaves.reshape(-1, 3)), axis=2)
    nodes = np.zeros((2 * width, 2), np.int64)
    nodes[roles[:, AFTER, LEAF]] = roles[:, AFTER, :LEAF]
    while width > 1:
        left, right = nodes[width : 2 * width : 2], nodes[width + 1 : 2 * width : 2]
        parents = nodes[width // 2 : width]
        parents[:, SURPLUS] = left[:, SURPLUS] + right[:, SURPLUS]
        parents[:, IDLE] = np.maximum(left[:, IDLE], left[:, SURPLUS] + right[:, IDLE])
        width //= 2
    return JohnsonTree(nodes, roles)


@kernel
def change_role(tree: JohnsonTree, job: int, old: int, new: int) -> None:
    nodes, roles = tree
    emptied, filled = roles[job, old, LEAF], roles[job, new, LEAF]
    nodes[emptied, SURPLUS] = nodes[emptied, IDLE] = 0
    nodes[filled, SURPLUS] = roles[job, new, SURPLUS]
    nodes[filled, IDLE] = roles[job, new, IDLE]
    while filled > 1:
        emptied >>= 1
        filled >>= 1
        for node in (emptied, filled):
            surplus = nodes[2 * node, SURPLUS]
            nodes[node, SURPLUS] = surplus + nodes[2 * node + 1, SURPLUS]
            nodes[node, IDLE] = max(nodes[2 * node, IDLE], surplus + nodes[2 * node + 1, IDLE])


@kernel
def sweep(tree: JohnsonTree, jobs: Ints, surplus: int, losses: Ints) -> int:
    """Take `jobs` in turn from AFTER to BEFORE, and note the loss at each one's position.

    A loss is the path through the position less Johnson's makespan, in the position's worst
    scenario. `surplus` is that of the jobs BEFORE; the new one is returned.
    """
    for position in range(len(jobs)):
        job = jobs[position]
        change_role(tree, job, int64(AFTER), int64(PIVOT))
        losses[position] = surplus + tree.roles[job, PIVOT, IDLE] - tree.nodes[1, IDLE]
        change_role(tree, job, int64(PIVOT), int64(BEFORE))
        surplus += tree.roles[job, BEFORE, SURPLUS]
    return surplus


def losses_along(tree: JohnsonTree, order: Ints) -> Ints:
    """The loss at each position. The largest is the order's largest regret."""
    losses = np.empty(len(order), np.int64)
    sweep(tree.copy(), np.ascontiguousarray(order, np.int64), 0, losses)
    return losses
