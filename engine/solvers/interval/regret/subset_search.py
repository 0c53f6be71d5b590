"""A depth-first search for an order in which no position loses more than a target.

The loss at a position depends only on the job there and the set before it, so this is a
bottleneck path over job sets.

A surely early job is free: moving it ahead raises the loss of no job that it passes. So where it
fits, nothing else is tried. The mirror holds for surely late jobs at the end.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, int64, kernel, lean_kernel
from engine.search.budget import interrupted
from engine.search.subsets import UNDECIDED, Walk, descend, make_walk
from engine.search.visited import Words, flip, has_job, make_visited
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

_TABLE_BYTES = 64 << 20
_STEPS_FROM_A_START = 200


class Batch(NamedTuple):
    """Sets of jobs to go on from, one to a row, and what came of each."""

    starts: Words
    hint: Ints
    outcomes: Ints


# The tree and the target.
Question = tuple[JohnsonTree, int]


@inner_kernel
def _may_fit(question: Question, surplus: int, job: int) -> bool:
    """The tree is dearer than the transposition table, so there is no test before that."""
    return True


@inner_kernel
def _enter(question: Question, surplus: int, job: int) -> tuple[bool, int]:
    (tree, target), pivot = question, int64(PIVOT)
    change_role(tree, job, int64(AFTER), pivot)
    fits = surplus + tree.roles[job, PIVOT, IDLE] - tree.nodes[1, IDLE] <= target
    change_role(tree, job, pivot, int64(BEFORE if fits else AFTER))
    return fits, surplus + fits * tree.roles[job, BEFORE, SURPLUS]


@inner_kernel
def _leave(question: Question, surplus: int, job: int) -> int:
    tree = question[0]
    change_role(tree, job, int64(BEFORE), int64(AFTER))
    return int(surplus - tree.roles[job, BEFORE, SURPLUS])


@lean_kernel
def _descend(
    tree: JohnsonTree, walk: Walk, failed: Words, target: int, steps: int, flag: Ints
) -> int:
    surplus, question = 0, (tree, target)
    for job in range(len(walk.leader)):
        surplus += has_job(walk.placed, job) * tree.roles[job, BEFORE, SURPLUS]
    return descend(_may_fit, _enter, _leave, question, surplus, walk, failed, steps, 0, flag)[0]


@kernel
def _restart(tree: JohnsonTree, walk: Walk, start: Words, hint: Ints) -> None:
    """Make `start` the placed set, and the other jobs of `hint` the ring."""
    head = previous = len(walk.leader)
    for job in hint:
        if has_job(start, job) != has_job(walk.placed, job):
            old, new = (AFTER, BEFORE) if has_job(start, job) else (BEFORE, AFTER)
            change_role(tree, job, old, new)
            flip(walk.placed, job)
        if not has_job(start, job):
            walk.following[previous], walk.preceding[job], previous = job, previous, job
    walk.following[previous], walk.preceding[head] = head, previous


@kernel
def _descend_each(
    tree: JohnsonTree, walk: Walk, failed: Words, batch: Batch, target: int, flag: Ints
) -> None:
    steps = _STEPS_FROM_A_START * len(batch.hint)
    for row in range(len(batch.starts)):
        if interrupted(flag):
            return
        _restart(tree, walk, batch.starts[row], batch.hint)
        batch.outcomes[row] = _descend(tree, walk, failed, target, steps, flag)


class SubsetSearch:
    """The search from the front. On mirrored ranges it is the search from the back."""

    def __init__(self, ranges: Ranges) -> None:
        self.ranges = ranges
        self.tree = make_tree(ranges)
        self.failed = make_visited(ranges.jobs, 0)
        self.failed_up_to = -1
        free = np.flatnonzero(ranges.surely_early)
        self.free = free[np.argsort(ranges.max1[free], kind="stable")]

    def free_start(self, target: int, flag: Ints) -> Ints:
        """Free jobs with which an order within the target may begin, if there is one."""
        walk = self._walk(self.free)
        # Free jobs alone never branch, so the path holds the deepest point that was reached.
        scratch = make_visited(self.ranges.jobs, 0)
        _descend(self.tree.copy(), walk, scratch, target, 20 * self.ranges.jobs, flag)
        return walk.path[walk.path >= 0]

    def find(self, hint: Ints, target: int, steps: int, flag: Ints) -> tuple[int, Ints]:
        """Order the jobs of `hint`, trying them in its order. All other jobs come after them."""
        walk, failed = self._walk(self._free_first(hint)), self._failed_sets(target)
        return _descend(self.tree.copy(), walk, failed, target, steps, flag), walk.path

    def go_on(self, starts: Words, hint: Ints, target: int, flag: Ints) -> tuple[Ints, Ints]:
        """A short search from each set of jobs: the outcomes, and the path of the last one."""
        batch = Batch(starts, self._free_first(hint), np.full(len(starts), UNDECIDED))
        walk = self._walk(batch.hint)
        _descend_each(self.tree.copy(), walk, self._failed_sets(target), batch, target, flag)
        return batch.outcomes, walk.path[walk.path >= 0]

    def _failed_sets(self, target: int) -> Words:
        if target > self.failed_up_to:
            self.failed = make_visited(self.ranges.jobs, _TABLE_BYTES)
        self.failed_up_to = target
        return self.failed

    def _free_first(self, hint: Ints) -> Ints:
        free = self.free[np.isin(self.free, hint)]
        return np.concatenate((free, hint[~self.ranges.surely_early[hint]]))

    def _walk(self, jobs: Ints) -> Walk:
        count = self.ranges.jobs
        times = np.array(self.ranges[:4])
        alike = jobs[np.lexsort(times[:, jobs])]
        equal = (times[:, alike[1:]] == times[:, alike[:-1]]).all(axis=0)
        twin = np.full(count, -1)
        twin[alike[1:][equal]] = alike[:-1][equal]
        return make_walk(jobs, twin, self.ranges.surely_early)
