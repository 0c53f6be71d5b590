"""Rank jobs by a score that changes with the time left on each machine.

A job is a point, and a score never falls as a coordinate rises. So a tree that holds the least
coordinates of nearby points finds the lowest score without looking at most jobs.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import int64, kernel, kernel_with
from engine.search.budget import Budget, interrupted
from engine.solvers.late_work.list_scheduling.johnson_tree import (
    LOAD1,
    MAKESPAN,
    JohnsonTree,
    empty_tree,
    leaf_count,
    set_job,
)
from engine.solvers.late_work.shop import LateShop

# The paper's x is a job's share of the time left, and z is the time that it would leave spare.
SHARE, LEAST_SPARE, MOST_SPARE = 0, 1, -1

# A rule is expected to finish whatever the time limit, so only long runs look at the clock.
_STEPS_BETWEEN_LOOKS = 4096
_JOB = 2


class _Choice(NamedTuple):
    """What a score depends on at one step."""

    kind: int
    left1: float
    left2: float


@kernel_with(inline="always")
def _score(choice: _Choice, first: float, second: float) -> float:
    sign, left1, left2 = choice
    if sign == SHARE:
        return first * left2 + second * left1
    return sign * (max(0.0, left1 + sign * first) + max(0.0, left2 + sign * second))


@kernel
def _take_lowest(corners: Floats, choice: _Choice, stack: Ints) -> int:
    """Remove and return the job with the lowest score; of equals, the first in the list."""
    best_score, best_job, leaf = np.inf, np.inf, 0
    stack[0], height = 1, 1
    while height:
        height -= 1
        node = stack[height]
        score, job = _score(choice, corners[node, 0], corners[node, 1]), corners[node, _JOB]
        if job == np.inf or score > best_score or (score == best_score and job > best_job):
            continue
        if 2 * node >= len(corners):
            best_score, best_job, leaf = score, job, node
            continue
        left, right = 2 * node, 2 * node + 1
        on_left = _score(choice, corners[left, 0], corners[left, 1])
        on_right = _score(choice, corners[right, 0], corners[right, 1])
        if on_right < on_left or (on_right == on_left and corners[right, _JOB] == job):
            left, right = right, left
        stack[height], stack[height + 1] = right, left
        height += 2
    for column in range(3):
        node, corners[leaf, column] = leaf, np.inf
        while node > 1:
            node //= 2
            corners[node, column] = min(corners[2 * node, column], corners[2 * node + 1, column])
    return int(best_job)


@kernel
def _rank(
    shop: LateShop, tree: JohnsonTree, corners: Floats, kind: int, ranking: Ints, flag: Ints
) -> int:
    stack = np.empty(64, dtype=np.int64)
    for step in range(len(ranking)):
        if (step + 1) % _STEPS_BETWEEN_LOOKS == 0 and interrupted(flag):
            return step
        left1 = float(shop.due - tree.nodes[1, LOAD1])
        left2 = float(shop.due - tree.nodes[1, MAKESPAN])
        if kind == SHARE:
            # A machine with no time left counts as having one tick.
            left1, left2 = max(1.0, left1 * shop.time_grain), max(1.0, left2 * shop.time_grain)
        ranking[step] = _take_lowest(corners, _Choice(kind, left1, left2), stack)
        set_job(shop, tree, ranking[step], int64(1))
    return len(ranking)


def _corner_tree(first: Ints, second: Ints) -> Floats:
    """Each node's least coordinates and first job. Leaves follow a Z-shaped curve."""
    curve = np.zeros(len(first), dtype=np.int64)
    for shift, coordinate in enumerate((first, second)):
        rank = np.searchsorted(np.sort(coordinate), coordinate)
        for bit in range(len(first).bit_length()):
            curve |= (rank >> bit & 1) << (2 * bit + shift)
    jobs, width = np.argsort(curve, kind="stable"), leaf_count(len(first))
    corners = np.full((2 * width, 3), np.inf)
    corners[width : width + len(jobs)] = np.column_stack((first[jobs], second[jobs], jobs))
    while width > 1:
        level = corners[width : 2 * width]
        corners[width // 2 : width] = np.minimum(level[::2], level[1::2])
        width //= 2
    return corners


def dynamic_ranking(shop: LateShop, budget: Budget, kind: int, factor: int | Ints) -> Ints:
    """Jobs by lowest score at each step, of their times multiplied by `factor`."""
    corners = _corner_tree(shop.first * factor, shop.second * factor)
    ranking = np.empty_like(shop.first)
    return ranking[: _rank(shop, empty_tree(shop), corners, kind, ranking, budget.flag)]
