"""Johnson's schedule of a changing set of jobs, as a binary tree over Johnson's order.

Node 1 is the root. A node sums up the chosen jobs below it, as if they ran alone.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import kernel
from engine.solvers.late_work.shop import LateShop

LOAD1, LOAD2, MAKESPAN, WORTH1, WORTH2 = range(5)


class JohnsonTree(NamedTuple):
    nodes: Ints
    leaf_of: Ints


def leaf_count(jobs: int) -> int:
    return 1 << (jobs - 1).bit_length()


def empty_tree(shop: LateShop) -> JohnsonTree:
    leaves = leaf_count(len(shop.johnson))
    return JohnsonTree(np.zeros((2 * leaves, 5), dtype=np.int64), leaves + np.argsort(shop.johnson))


@kernel
def set_job(shop: LateShop, tree: JohnsonTree, job: int, copies: int) -> None:
    """Put the job in the set (1 copy) or take it out (0)."""
    nodes, node = tree.nodes, tree.leaf_of[job]
    first, second = shop.first[job] * copies, shop.second[job] * copies
    nodes[node, LOAD1], nodes[node, LOAD2], nodes[node, MAKESPAN] = first, second, first + second
    nodes[node, WORTH1], nodes[node, WORTH2] = first * shop.weight[job], second * shop.weight[job]
    while node > 1:
        node //= 2
        left, right = 2 * node, 2 * node + 1
        for column in range(5):
            nodes[node, column] = nodes[left, column] + nodes[right, column]
        nodes[node, MAKESPAN] = max(
            nodes[left, MAKESPAN] + nodes[right, LOAD2], nodes[left, LOAD1] + nodes[right, MAKESPAN]
        )


@kernel
def early_work_of_set(tree: JohnsonTree, due: int) -> int:
    """Walk down to the job that the due date cuts, once for each machine."""
    nodes, leaves = tree.nodes, len(tree.nodes) // 2
    node, end1, worth = 1, 0, 0
    while node < leaves:
        node *= 2
        if end1 + nodes[node, LOAD1] <= due:
            end1, worth = end1 + nodes[node, LOAD1], worth + nodes[node, WORTH1]
            node += 1
    time = nodes[node, LOAD1]
    if time:
        worth += nodes[node, WORTH1] // time * min(time, due - end1)
    node, end1, end2 = 1, 0, 0
    while node < leaves:
        node *= 2
        end = max(end2 + nodes[node, LOAD2], end1 + nodes[node, MAKESPAN])
        if end <= due:
            end1, end2, worth = end1 + nodes[node, LOAD1], end, worth + nodes[node, WORTH2]
            node += 1
    time = nodes[node, LOAD2]
    if time:
        start = max(end2, end1 + nodes[node, LOAD1])
        worth += nodes[node, WORTH2] // time * max(0, min(time, due - start))
    return worth
