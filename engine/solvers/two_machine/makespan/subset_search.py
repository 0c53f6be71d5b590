"""A depth-first search over sets of jobs, from the front and from the back.

The idle at a position depends only on the job there and the set before it. So a set that cannot be
completed within the target is remembered, and stays dead when the target falls. What makes a
target impossible often lies at one end of the order, and is found at once from there.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.search.budget import interrupted
from engine.search.visited import Words, empty_set, flip, has_job, is_visited, make_visited, visit
from engine.search.windows import next_window
from engine.solvers.two_machine.makespan.incumbent import ResumableIncumbent
from engine.solvers.two_machine.makespan.zones import Zones

FOUND, IMPOSSIBLE, UNDECIDED = 0, 1, 2
_TABLE_BYTES = 32 << 20
# What one search costs before its first step, in steps.
_SETTING_UP = 2000


class Walk(NamedTuple):
    """The jobs not yet placed form a ring, in the order in which to try them.

    Entry n of `following` and `preceding` is the ring's head. A job waits for its `leader`, unless
    that is -1. `path` receives the jobs.
    """

    first: Ints
    second: Ints
    backward: bool
    following: Ints
    preceding: Ints
    leader: Ints
    placed: Words
    path: Ints


class SubsetSearch:
    def __init__(self, best: ResumableIncumbent) -> None:
        self.best = best
        self.dead = [make_visited(len(best.order), _TABLE_BYTES) for _ in range(2)]

    def improve(self, steps: int) -> None:
        for backward in (False, True):
            self.improve_from(backward, steps)

    def improve_from(self, backward: bool, steps: int) -> None:
        """Beat the incumbent again and again, for about `steps`."""
        best, dead = self.best, self.dead[backward]
        while steps > 0 and not best.finished:
            walk, target = self._walk(backward), best.cost - 1
            outcome, steps = _descend(walk, best.zones, dead, target, steps, best.budget.flag)
            steps -= _SETTING_UP + len(walk.path)
            if outcome == FOUND:
                best.offer(walk.path[:: -1 if backward else 1])
            elif outcome == IMPOSSIBLE:
                best.raise_bound(best.cost)

    def _walk(self, backward: bool) -> Walk:
        """Follow the incumbent. Of jobs equal on the near machine, the longer on the far leads."""
        shop, guide = self.best.shop, self.best.order[:: -1 if backward else 1]
        near, far = (shop.second, shop.first) if backward else (shop.first, shop.second)
        count, ranked = len(guide), np.lexsort((-far, near))
        ring = np.full(count + 1, count)
        ring[np.argsort(near[guide], kind="stable")] = ranked
        following, preceding = np.empty((2, count + 1), np.int64)
        following[ring[:-1]], following[count] = ring[1:], ring[0]
        preceding[following] = np.arange(count + 1)
        leader = np.full(count, -1)
        leader[ranked[1:]] = np.where(np.diff(near[ranked]) == 0, ranked[:-1], -1)
        path = np.empty(count, np.int64)
        return Walk(
            shop.first, shop.second, backward, following, preceding, leader, empty_set(count), path
        )


@lean_kernel
def _descend(
    walk: Walk, zones: Zones, dead: Words, target: int, steps: int, flag: Ints
) -> tuple[int, int]:
    """The outcome, and the steps that are left."""
    first, second, backward, following, preceding, leader, placed, path = walk
    head, sign = len(path), -1 if backward else 1
    # The first and second times of the jobs before the open end.
    worked = brought = 0
    for job in range(head if backward else 0):
        worked, brought = worked + first[job], brought + second[job]
    depth, job = 0, following[head]
    while depth < head:
        steps -= 1
        if steps < 0 or interrupted(flag):
            return UNDECIDED, 0
        if job == head:
            if depth == 0:
                return IMPOSSIBLE, steps
            visit(dead, placed)
            depth -= 1
            job = path[depth]
            flip(placed, job)
            worked, brought = worked - sign * first[job], brought - sign * second[job]
            following[preceding[job]] = preceding[following[job]] = job
        elif leader[job] < 0 or has_job(placed, leader[job]):
            leaves = worked if backward else worked + first[job]
            zone = next_window(zones.ends, leaves - 1)
            open_time = max(zones.floors[zone], leaves + zones.leads[zone])
            if open_time - (brought - second[job] if backward else brought) <= target:
                flip(placed, job)
                steps -= len(placed)
                if not is_visited(dead, placed):
                    worked, brought = worked + sign * first[job], brought + sign * second[job]
                    following[preceding[job]] = following[job]
                    preceding[following[job]] = preceding[job]
                    path[depth], depth, job = job, depth + 1, following[head]
                    continue
                flip(placed, job)
        job = following[job]
    return FOUND, steps
