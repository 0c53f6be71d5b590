"""A bottleneck path over job sets, searched depth first from the front and from the back.

The idle at a position depends only on the job there and the set before it. What makes a target
impossible often lies at one end of the order, and is found at once from there.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.subsets import FOUND, IMPOSSIBLE, Walk, descend, make_walk
from engine.search.visited import Words, make_visited
from engine.search.windows import next_window
from engine.solvers.two_machine.makespan.incumbent import ResumableIncumbent
from engine.solvers.two_machine.makespan.zones import Zones

_TABLE_BYTES = 32 << 20
# What one search costs before its first step, in steps.
_SETTING_UP = 2000


class _Question(NamedTuple):
    """Whether some order's idle is within `target`. `sign` is -1 for a search from the back."""

    first: Ints
    second: Ints
    zones: Zones
    sign: int
    target: int


# The first and second times of the jobs before the open end.
Sums = tuple[int, int]


class SubsetSearch:
    def __init__(self, best: ResumableIncumbent) -> None:
        self.best = best
        self.failed = [make_visited(len(best.order), _TABLE_BYTES) for _ in range(2)]

    def improve(self, steps: int) -> None:
        for backward in (False, True):
            self.improve_from(backward, steps)

    def improve_from(self, backward: bool, steps: int) -> None:
        """Beat the incumbent again and again, for about `steps`."""
        best, failed = self.best, self.failed[backward]
        while steps > 0 and not best.finished:
            walk, sign = self._walk(backward), -1 if backward else 1
            question = _Question(best.shop.first, best.shop.second, best.zones, sign, best.cost - 1)
            outcome, steps = _descend(question, walk, failed, steps, best.budget.flag)
            steps -= _SETTING_UP + len(walk.path)
            if outcome == FOUND:
                best.offer(walk.path[::sign])
            elif outcome == IMPOSSIBLE:
                best.raise_bound(best.cost)

    def _walk(self, backward: bool) -> Walk:
        """Follow the incumbent. Of jobs equal on the near machine, the longer on the far leads."""
        shop, hint = self.best.shop, self.best.order[:: -1 if backward else 1]
        near, far = (shop.second, shop.first) if backward else (shop.first, shop.second)
        count, ranked = len(hint), np.lexsort((-far, near))
        jobs, leader = np.empty(count, np.int64), np.full(count, -1)
        jobs[np.argsort(near[hint], kind="stable")] = ranked
        leader[ranked[1:]] = np.where(np.diff(near[ranked]) == 0, ranked[:-1], -1)
        return make_walk(jobs, leader, np.zeros(count, np.bool_))


@inner_kernel
def _fits(question: _Question, sums: Sums, job: int) -> bool:
    (worked, brought), zones, backward = sums, question.zones, question.sign < 0
    leaves = worked if backward else worked + question.first[job]
    zone = next_window(zones.ends, leaves - 1)
    open_time = max(zones.floors[zone], leaves + zones.leads[zone])
    before = brought - question.second[job] if backward else brought
    return bool(open_time - before <= question.target)


@inner_kernel
def _enter(question: _Question, sums: Sums, job: int) -> tuple[bool, Sums]:
    first, second, _, sign, _ = question
    return True, (sums[0] + sign * first[job], sums[1] + sign * second[job])


@inner_kernel
def _leave(question: _Question, sums: Sums, job: int) -> Sums:
    first, second, _, sign, _ = question
    return sums[0] - sign * first[job], sums[1] - sign * second[job]


@lean_kernel
def _descend(
    question: _Question, walk: Walk, failed: Words, steps: int, flag: Ints
) -> tuple[int, int]:
    worked = brought = 0
    for job in range(len(walk.path) if question.sign < 0 else 0):
        worked, brought = worked + question.first[job], brought + question.second[job]
    sums, lookup = (worked, brought), len(walk.placed)
    return descend(_fits, _enter, _leave, question, sums, walk, failed, steps, lookup, flag)
