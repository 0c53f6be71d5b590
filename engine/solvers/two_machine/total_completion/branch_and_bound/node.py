"""The paper's shop, and the partial schedule at which the search stands."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.solvers.two_machine.shop import FlowShop, johnson_order
from engine.solvers.two_machine.total_completion.rules import single_window


class PaperShop(NamedTuple):
    """Jobs are numbered by rising first, then second time; `given` holds their own indices.

    Machine 1 stops for `length` once it has worked for `room`.
    """

    first: Ints
    second: Ints
    room: int
    length: int
    given: Ints
    by_second: Ints
    by_sum: Ints
    by_johnson: Ints


class Node(NamedTuple):
    """The first `depth` entries of `path` are scheduled. Entry k of `work`, `end2` and `total`
    is the work on machine 1, the end on machine 2 and the total completion time after k jobs.
    """

    path: Ints
    placed: NDArray[np.bool_]
    work: Ints
    end2: Ints
    total: Ints


def paper_shop(shop: FlowShop) -> PaperShop:
    given = np.lexsort((shop.second, shop.first))
    first, second = shop.first[given], shop.second[given]
    by_second, by_sum = (np.argsort(times, kind="stable") for times in (second, first + second))
    room, length = single_window(shop)
    by_johnson = johnson_order(first, second)
    return PaperShop(first, second, room, length, given, by_second, by_sum, by_johnson)


def root_node(count: int) -> Node:
    work, end2, total = (np.zeros(count + 1, np.int64) for _ in range(3))
    return Node(np.zeros(count, np.int64), np.zeros(count, np.bool_), work, end2, total)


@lean_kernel
def end_of_work(shop: PaperShop, work: int) -> int:
    """When machine 1 has done this much work."""
    return work + shop.length if work > shop.room else work


@lean_kernel
def end_after(shop: PaperShop, work: int, end2: int, job: int) -> int:
    """When `job` ends if it runs next."""
    return max(end_of_work(shop, work + shop.first[job]), end2) + shop.second[job]


@lean_kernel
def append_job(shop: PaperShop, node: Node, depth: int, job: int) -> None:
    node.path[depth], node.placed[job] = job, True
    node.work[depth + 1] = node.work[depth] + shop.first[job]
    node.end2[depth + 1] = end_after(shop, node.work[depth], node.end2[depth], job)
    node.total[depth + 1] = node.total[depth] + node.end2[depth + 1]


@lean_kernel
def first_waiting(node: Node) -> int:
    """The unscheduled job that is shortest on machine 1. There must be one."""
    job = 0
    while node.placed[job]:
        job += 1
    return job


@lean_kernel
def next_start(shop: PaperShop, node: Node, depth: int) -> int:
    """The paper's r(S): the earliest start of any further job on machine 2."""
    released = end_of_work(shop, node.work[depth] + shop.first[first_waiting(node)])
    return max(node.end2[depth], released)


@lean_kernel
def window_is_settled(shop: PaperShop, node: Node, depth: int) -> bool:
    """Whether the window delays all unscheduled jobs alike."""
    work = node.work[depth] + shop.first[first_waiting(node)]
    return shop.length == 0 or work > shop.room
