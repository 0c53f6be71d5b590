"""The four dominance rules. Each says whether a node, made by its last job, may be cut.

A rule cuts only if every order through the node has a rival that is better, or as good and earlier
in the dictionary order of job numbers. So the first optimal order in that dictionary survives any
mix of rules.
"""

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.solvers.two_machine.total_completion.branch_and_bound.node import (
    Node,
    PaperShop,
    end_after,
    first_waiting,
    next_start,
    window_is_settled,
)

TO_FRONT, TO_BACK, SWAP = range(3)


@lean_kernel
def _rival(
    shop: PaperShop, node: Node, kept: int, depth: int, rival: Ints
) -> tuple[int, int, bool]:
    """The saving in total, the end on machine 2, and whether it comes first in the dictionary,
    for the node's first `kept` jobs followed by those of `rival`.
    """
    work, end2, total, order = node.work[kept], node.end2[kept], node.total[kept], 0
    for position in range(kept, depth):
        job = rival[position]
        end2 = end_after(shop, work, end2, job)
        work, total = work + shop.first[job], total + end2
        if order == 0:
            order = job - node.path[position]
    return node.total[depth] - total, end2, order < 0


@lean_kernel
def rule1(shop: PaperShop, node: Node, depth: int, rival: Ints) -> bool:
    """Johnson's order of the same jobs is no dearer, and frees machine 2 before it is needed.

    Past the window, the jobs that started before it stay as they are.
    """
    kept = 0
    while node.work[depth] > shop.room and node.work[kept] < shop.room:
        kept += 1
    for position in range(kept):
        node.placed[node.path[position]] = False
    size = kept
    for job in shop.by_johnson:
        if node.placed[job]:
            rival[size] = job
            size += 1
    for position in range(kept):
        node.placed[node.path[position]] = True
    saving, end2, comes_first = _rival(shop, node, kept, depth, rival)
    return end2 <= next_start(shop, node, depth) and (saving > 0 or (saving == 0 and comes_first))


@lean_kernel
def rule2(shop: PaperShop, node: Node, depth: int, rival: Ints) -> bool:
    """A neighbour saves more than its later end could cost the jobs that wait.

    The neighbours move the last job forward, move another to the back, or swap the two.
    """
    last, waiting = depth - 1, len(shop.first) - depth
    for other in range(last - 1, -1, -1):
        for move in range(3 if other < last - 1 else 1):
            shift = -1 if move == TO_FRONT else 1 if move == TO_BACK else 0
            for position in range(other + (move == TO_FRONT), depth - (move == TO_BACK)):
                rival[position] = node.path[position + shift]
            if move != TO_BACK:
                rival[other] = node.path[last]
            if move != TO_FRONT:
                rival[last] = node.path[other]
            saving, end2, comes_first = _rival(shop, node, other, depth, rival)
            gain = saving - waiting * max(0, end2 - node.end2[depth])
            if gain > 0 or (gain == 0 and comes_first):
                return True
    return False


@lean_kernel
def rule3(shop: PaperShop, node: Node, depth: int) -> bool:
    """Another job is shortest on both machines and no longer on the first, so it goes next.

    The paper allows this before the window too, where it is false.
    """
    job, best = node.path[depth - 1], first_waiting(node)
    if job < best or shop.first[best] > shop.second[best] or shop.second[job] < shop.second[best]:
        return False
    for other in range(best + 1, len(shop.first)):
        if not node.placed[other] and shop.second[other] < shop.second[best]:
            return False
    return window_is_settled(shop, node, depth - 1)


@lean_kernel
def rule4(shop: PaperShop, node: Node, depth: int) -> bool:
    """Another job is no longer on machine 1, no shorter on machine 2, and would end no later."""
    job, work, end2 = node.path[depth - 1], node.work[depth - 1], node.end2[depth - 1]
    for other in range(job):
        swaps_well = not node.placed[other] and shop.second[other] >= shop.second[job]
        if swaps_well and end_after(shop, work, end2, other) <= node.end2[depth]:
            return True
    return False
