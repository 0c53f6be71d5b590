"""LB1 to LB4 for a partial schedule that has a job left. Each includes the total so far."""

import math

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.base.limits import NEVER
from engine.solvers.two_machine.total_completion.branch_and_bound.node import (
    Node,
    PaperShop,
    end_of_work,
    next_start,
    window_is_settled,
)

NOT_APPLICABLE = -1
BLENDS = 20
LONGEST_BLENDED = NEVER // BLENDS


@lean_kernel
def lb1(shop: PaperShop, node: Node, depth: int) -> int:
    """No job waits for machine 2, so machine 1 takes the shortest first."""
    total, work = node.total[depth], node.work[depth]
    for job in range(len(shop.first)):
        if not node.placed[job]:
            work += shop.first[job]
            total += end_of_work(shop, work) + shop.second[job]
    return total


@lean_kernel
def lb2(shop: PaperShop, node: Node, depth: int) -> int:
    """Machine 2 never waits after its next start, and takes the shortest first."""
    total, end = node.total[depth], next_start(shop, node, depth)
    for job in shop.by_second:
        if not node.placed[job]:
            end += shop.second[job]
            total += end
    return total


@lean_kernel
def _insert_falling(values: Ints, size: int, value: int) -> None:
    while size and values[size - 1] < value:
        values[size] = values[size - 1]
        size -= 1
    values[size] = value


@lean_kernel
def _blended(shop: PaperShop, node: Node, depth: int, share: int, keys: Ints) -> float:
    """BLENDS times the waiting jobs' bound, with the multiplier `share` over BLENDS."""
    size, rest, second_work = 0, BLENDS - share, 0.0
    for rank in range(len(shop.first) - 1, -1, -1):
        job = shop.by_sum[rank]
        if not node.placed[job]:
            _insert_falling(keys, size, share * shop.first[job] + rest * shop.second[job])
            size, second_work = size + 1, second_work + shop.second[job]
    total = share * (size * float(node.work[depth] + shop.length) + second_work)
    total += rest * size * float(next_start(shop, node, depth))
    for rank in range(size):
        total += (rank + 1) * float(keys[rank])
    return total


@lean_kernel
def lb3(shop: PaperShop, node: Node, depth: int, scratch: Ints) -> int:
    """Van de Velde's relaxation of "machine 2 after machine 1", with one multiplier for all jobs.

    Any blend of the sums behind LB1 and LB2 is least when the blended times rise. The bound is
    concave in the multiplier. It applies once the window delays all waiting jobs alike.
    """
    too_large = max(shop.first[-1], shop.second[shop.by_second[-1]]) > LONGEST_BLENDED
    if too_large or not window_is_settled(shop, node, depth):
        return NOT_APPLICABLE
    low, high, best = 0, BLENDS, 0.0
    while low < high:
        middle = (low + high) // 2
        here = _blended(shop, node, depth, middle, scratch)
        above = _blended(shop, node, depth, middle + 1, scratch)
        low, high = (middle + 1, high) if above > here else (low, middle)
        best = max(best, here, above)
    return node.total[depth] + math.ceil(best / BLENDS * (1 - 1e-12))


@lean_kernel
def _interruptible_ends(shop: PaperShop, node: Node, depth: int, left: Ints, ends: Ints) -> int:
    """Machine 2's ends if each job could be next on machine 1, and the least work left runs."""
    now, running, done = node.end2[depth], 0, 0
    for job in range(len(shop.first)):
        if node.placed[job]:
            continue
        release = end_of_work(shop, node.work[depth] + shop.first[job])
        while running and now + left[running - 1] <= release:
            running -= 1
            now = ends[done] = now + left[running]
            done += 1
        if running and now < release:
            left[running - 1] -= release - now
        now = max(now, release)
        _insert_falling(left, running, shop.second[job])
        running += 1
    for rank in range(running):
        now = ends[done + rank] = now + left[running - 1 - rank]
    return done + running


@lean_kernel
def lb4(shop: PaperShop, node: Node, depth: int, scratch: Ints, ends: Ints) -> int:
    """Each position ends no earlier than with interruptions on machine 2, nor than machine 1's
    shortest-first end plus a second time. The second times are matched to cost least.
    """
    size = _interruptible_ends(shop, node, depth, scratch, ends)
    total, work, rank = node.total[depth], node.work[depth], 0
    for job in range(len(shop.first)):
        if not node.placed[job]:
            work += shop.first[job]
            total += ends[rank]
            _insert_falling(scratch, rank, ends[rank] - end_of_work(shop, work))
            rank += 1
    for job in shop.by_second:
        if not node.placed[job]:
            size -= 1
            total += max(0, shop.second[job] - scratch[size])
    return total
