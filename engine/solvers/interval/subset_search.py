"""A depth-first search for an order in which no position loses more than a target.

The loss at a position depends only on the job there and the set before it, so a set that cannot be
completed is remembered. It stays dead when the target falls.

A surely early job is free: moving it ahead raises the loss of no job that it passes. So where it
fits, nothing else is tried. The mirror holds for surely late jobs at the end.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Ints
from engine.base.jit import int64, kernel
from engine.search.budget import interrupted
from engine.search.visited import Words, empty_set, flip, has_job, is_visited, make_visited, visit
from engine.solvers.interval.johnson_tree import (
    AFTER,
    BEFORE,
    IDLE,
    PIVOT,
    SURPLUS,
    JohnsonTree,
    change_role,
    make_tree,
)
from engine.solvers.interval.ranges import Ranges

FOUND, IMPOSSIBLE, UNDECIDED = 0, 1, 2
_TABLE_BYTES = 64 << 20
_STEPS_FROM_A_START = 200


class Walk(NamedTuple):
    """The jobs not yet placed form a ring, in the order in which to try them.

    Entry n of `following` and `preceding` is the ring's head. `twin` is the equal job that must
    be placed first, or -1. `path` receives the jobs.
    """

    following: Ints
    preceding: Ints
    twin: Ints
    free: Flags
    placed: Words
    path: Ints


class Batch(NamedTuple):
    """Sets of jobs to go on from, one to a row, and what came of each."""

    starts: Words
    guide: Ints
    outcomes: Ints


@kernel
def _descend(
    tree: JohnsonTree, walk: Walk, dead: Words, target: int, steps: int, flag: Ints
) -> int:
    following, preceding, twin, free, placed, path = walk
    before, pivot, after = int64(BEFORE), int64(PIVOT), int64(AFTER)
    head = len(twin)
    depth, surplus, job = 0, 0, following[head]
    for earlier in range(head):
        surplus += has_job(placed, earlier) * tree.roles[earlier, BEFORE, SURPLUS]
    while following[head] != head:
        steps -= 1
        if steps < 0 or interrupted(flag):
            return UNDECIDED
        if job == head:
            if depth == 0:
                return IMPOSSIBLE
            visit(dead, placed)
            depth -= 1
            job = path[depth]
            change_role(tree, job, before, after)
            surplus -= tree.roles[job, BEFORE, SURPLUS]
            following[preceding[job]] = preceding[following[job]] = job
        elif twin[job] >= 0 and not has_job(placed, twin[job]):
            job = following[job]
            continue
        else:
            flip(placed, job)
            if not is_visited(dead, placed):
                change_role(tree, job, after, pivot)
                if surplus + tree.roles[job, PIVOT, IDLE] - tree.nodes[1, IDLE] <= target:
                    change_role(tree, job, pivot, before)
                    surplus += tree.roles[job, BEFORE, SURPLUS]
                    following[preceding[job]] = following[job]
                    preceding[following[job]] = preceding[job]
                    path[depth], depth, job = job, depth + 1, following[head]
                else:
                    change_role(tree, job, pivot, after)
                    flip(placed, job)
                    job = following[job]
                continue
        # The set with this job is dead. If the job is free, so is the set without it.
        flip(placed, job)
        job = head if free[job] else following[job]
    return FOUND


@kernel
def _restart(tree: JohnsonTree, walk: Walk, start: Words, guide: Ints) -> None:
    """Make `start` the placed set, and the other jobs of `guide` the ring."""
    head = previous = len(walk.twin)
    for job in guide:
        if has_job(start, job) != has_job(walk.placed, job):
            old, new = (AFTER, BEFORE) if has_job(start, job) else (BEFORE, AFTER)
            change_role(tree, job, old, new)
            flip(walk.placed, job)
        if not has_job(start, job):
            walk.following[previous], walk.preceding[job], previous = job, previous, job
    walk.following[previous], walk.preceding[head] = head, previous


@kernel
def _descend_each(
    tree: JohnsonTree, walk: Walk, dead: Words, batch: Batch, target: int, flag: Ints
) -> None:
    steps = _STEPS_FROM_A_START * len(batch.guide)
    for row in range(len(batch.starts)):
        if interrupted(flag):
            return
        _restart(tree, walk, batch.starts[row], batch.guide)
        batch.outcomes[row] = _descend(tree, walk, dead, target, steps, flag)


class SubsetSearch:
    """The search from the front. On mirrored ranges it is the search from the back."""

    def __init__(self, ranges: Ranges) -> None:
        self.ranges = ranges
        self.tree = make_tree(ranges)
        self.dead = make_visited(ranges.jobs, 0)
        self.dead_up_to = -1
        free = np.flatnonzero(ranges.surely_early)
        self.free = free[np.argsort(ranges.max1[free], kind="stable")]

    def free_start(self, target: int, flag: Ints) -> Ints:
        """Free jobs with which an order within the target may begin, if there is one."""
        walk = self._walk(self.free)
        # Free jobs alone never branch, so the path holds the deepest point that was reached.
        scratch = make_visited(self.ranges.jobs, 0)
        _descend(self.tree.copy(), walk, scratch, target, 20 * self.ranges.jobs, flag)
        return walk.path[walk.path >= 0]

    def find(self, guide: Ints, target: int, steps: int, flag: Ints) -> tuple[int, Ints]:
        """Order the jobs of `guide`, trying them in its order. All other jobs come after them."""
        walk, dead = self._walk(self._free_first(guide)), self._dead_sets(target)
        return _descend(self.tree.copy(), walk, dead, target, steps, flag), walk.path

    def go_on(self, starts: Words, guide: Ints, target: int, flag: Ints) -> tuple[Ints, Ints]:
        """A short search from each set of jobs: the outcomes, and the path of the last one."""
        batch = Batch(starts, self._free_first(guide), np.full(len(starts), UNDECIDED))
        walk = self._walk(batch.guide)
        _descend_each(self.tree.copy(), walk, self._dead_sets(target), batch, target, flag)
        return batch.outcomes, walk.path[walk.path >= 0]

    def _dead_sets(self, target: int) -> Words:
        if target > self.dead_up_to:
            self.dead = make_visited(self.ranges.jobs, _TABLE_BYTES)
        self.dead_up_to = target
        return self.dead

    def _free_first(self, guide: Ints) -> Ints:
        free = self.free[np.isin(self.free, guide)]
        return np.concatenate((free, guide[~self.ranges.surely_early[guide]]))

    def _walk(self, jobs: Ints) -> Walk:
        count = self.ranges.jobs
        ring = np.append(jobs, count)
        following, preceding = np.zeros((2, count + 1), np.int64)
        following[ring], preceding[ring] = np.roll(ring, -1), np.roll(ring, 1)
        times = np.array(self.ranges[:4])
        alike = jobs[np.lexsort(times[:, jobs])]
        equal = (times[:, alike[1:]] == times[:, alike[:-1]]).all(axis=0)
        twin = np.full(count, -1)
        twin[alike[1:][equal]] = alike[:-1][equal]
        path = np.full(len(jobs), -1)
        return Walk(following, preceding, twin, self.ranges.surely_early, empty_set(count), path)
