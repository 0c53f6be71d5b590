"""A depth-first search over job sets for a bottleneck path: no position may exceed a target.

It serves problems in which a position's cost depends only on the job there and the set before it.
A set that cannot be completed goes into a transposition table, and stays valid there when the
target falls.
"""

from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Flags, Ints
from engine.base.jit import kernel_with
from engine.search.budget import interrupted
from engine.search.visited import Words, empty_set, flip, has_job, is_visited, visit

FOUND, IMPOSSIBLE, UNDECIDED = 0, 1, 2


class Walk(NamedTuple):
    """The jobs not yet placed form a ring, in the order in which to try them.

    Entry n of `following` and `preceding` is the ring's head. A job waits for its `leader`, unless
    that is -1. Where a `free` job fits, no other is tried. `path` receives the jobs.
    """

    following: Ints
    preceding: Ints
    leader: Ints
    free: Flags
    placed: Words
    path: Ints


def make_walk(jobs: Ints, leader: Ints, free: Flags) -> Walk:
    """A walk that tries `jobs` in this order. It may leave some out."""
    count = len(leader)
    ring = np.append(jobs, count)
    following, preceding = np.zeros((2, count + 1), np.int64)
    following[ring[:-1]], following[count] = ring[1:], ring[0]
    preceding[following[ring]] = ring
    return Walk(following, preceding, leader, free, empty_set(count), np.full(len(jobs), -1))


@kernel_with(inline="always")
def descend(
    may_fit: Any,
    enter: Any,
    leave: Any,
    problem: Any,
    sums: Any,
    walk: Walk,
    failed: Words,
    steps: int,
    lookup_steps: int,
    flag: Ints,
) -> tuple[int, int]:
    """The outcome, and the steps that are left. `sums` describes the placed jobs.

    The three kernels each take (problem, sums, job). `may_fit` is a quick test. `enter` places the
    job if it fits, and returns whether it did and the new sums. `leave` returns the old sums.
    """
    following, preceding, leader, free, placed, path = walk
    head = len(leader)
    depth, job = 0, following[head]
    while following[head] != head:
        steps -= 1
        if steps < 0 or interrupted(flag):
            return UNDECIDED, 0
        if job == head:
            if depth == 0:
                return IMPOSSIBLE, steps
            visit(failed, placed)
            depth -= 1
            job = path[depth]
            sums = leave(problem, sums, job)
            following[preceding[job]] = preceding[following[job]] = job
        elif (leader[job] >= 0 and not has_job(placed, leader[job])) or not may_fit(
            problem, sums, job
        ):
            job = following[job]
            continue
        else:
            flip(placed, job)
            steps -= lookup_steps
            if not is_visited(failed, placed):
                fits, sums = enter(problem, sums, job)
                if fits:
                    following[preceding[job]] = following[job]
                    preceding[following[job]] = preceding[job]
                    path[depth], depth, job = job, depth + 1, following[head]
                else:
                    flip(placed, job)
                    job = following[job]
                continue
        # The set with this job fails. If the job is free, so does the set without it.
        flip(placed, job)
        job = head if free[job] else following[job]
    return FOUND, steps
