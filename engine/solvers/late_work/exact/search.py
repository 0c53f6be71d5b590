"""Depth-first branch and bound on the early set, once the first late job is chosen."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import int64, kernel
from engine.search.budget import interrupted
from engine.solvers.late_work.exact.branch import (
    EARLY,
    NOT_EARLY,
    OPEN,
    Branch,
    Settled,
    decide,
    new_branch,
    settle,
)
from engine.solvers.late_work.exact.idle import End, both_ends, job_behind_idle, least_idle
from engine.solvers.late_work.exact.lagrangian import Multipliers, Node, gains, make_node
from engine.solvers.late_work.exact.relaxation import Relaxation, new_relaxation, relax
from engine.solvers.late_work.exact.rounding import WORTH, Found, nothing_found, round_shares
from engine.solvers.late_work.shop import NO_JOB, LateShop

# What a node asks for, if not a job to branch on.
_PRUNE, _LOOK_AGAIN = -2, -3
_FRACTIONAL = 1e-6


class Search(NamedTuple):
    """A row of `choices` is a job that was branched on, its other fate, and the trail's length."""

    shop: LateShop
    branch: Branch
    start: End
    finish: End
    relaxation: Relaxation
    found: Found
    choices: Ints


def new_search(shop: LateShop) -> Search:
    choices = np.empty((len(shop.first), 3), dtype=np.int64)
    return Search(
        shop, new_branch(shop), *both_ends(shop), new_relaxation(shop), nothing_found(shop), choices
    )


@kernel
def _fix_by_cost(
    branch: Branch, table: Ints, node: Node, multipliers: Multipliers, slack: int, decided: int
) -> int:
    """Decide each job whose other fate would cost more than `slack`. Returns the trail's length."""
    for row in range(node.jobs):
        job = table[row, 3]
        if branch.fates[job] == OPEN:
            if_early, if_waiting = gains(multipliers, table[row, 0], table[row, 1], table[row, 2])
            liking = if_early - max(0, if_waiting)
            if abs(liking) > slack:
                branch.fates[job] = EARLY if liking > 0 else NOT_EARLY
                branch.trail[decided] = job
                decided += 1
    return decided


@kernel
def _most_divided(fates: Ints, work: Relaxation, node: Node) -> tuple[int, bool]:
    """The open job with the most time in doubt, and whether any is in doubt at all."""
    best, most = _PRUNE, -1.0
    for row in range(node.jobs):
        job = work.table[row, 3]
        if fates[job] == OPEN:
            doubt = min(work.shares[job], 1 - work.shares[job])
            doubt = doubt * (work.table[row, 0] + work.table[row, 1]) if doubt > _FRACTIONAL else 0
            if doubt > most:
                best, most = job, doubt
    return best, most > 0


@kernel
def _visit(
    search: Search, settled: Settled, first_late: int, target: int, decided: int, rounds: bool
) -> tuple[int, int]:
    """Bound a node and fix what follows. Returns a job to branch on, and the trail's length."""
    shop, branch, start, finish, work, found, _ = search
    fates = branch.fates
    idle = least_idle(start, fates), least_idle(finish, fates)
    node = make_node(shop, branch, settled, first_late, idle, work.table)
    if min(node.rooms[1], node.rooms[2]) < 0:
        return _PRUNE, decided
    bound, multipliers = relax(node, work, branch.backlog, target)
    if bound < target * multipliers.scale:
        return _PRUNE, decided
    decided = _fix_by_cost(
        branch, work.table, node, multipliers, bound - target * multipliers.scale, decided
    )
    if least_idle(start, fates) > idle[0] or least_idle(finish, fates) > idle[1]:
        return _LOOK_AGAIN, decided
    job, divided = _most_divided(fates, work, node)
    if rounds or not divided:
        round_shares(shop, fates, work.shares, 0.0, found)
        if bound // multipliers.scale <= found.record[WORTH]:
            return _PRUNE, decided
    # Idle time comes first: until it is settled, no other decision brings the bound down.
    for end, floor, multiplier in (
        (start, idle[0], multipliers.second),
        (finish, idle[1], multipliers.first),
    ):
        if multiplier > 0 or not divided:
            blamed = job_behind_idle(end, fates, work.shares, floor)
            if blamed != NO_JOB:
                return blamed, decided
    return job, decided


@kernel
def explore(search: Search, first_late: int, target: int, nodes: int, flag: Ints) -> bool:
    """Find the best schedule of the branch that is worth `target` or more.

    Returns false if the time ran out first, or the `nodes` that it gets beyond one descent.
    """
    branch, choices = search.branch, search.choices
    settled = settle(search.shop, branch)
    depth = decided = effort = int64(0)
    for _ in range(nodes + settled.core):
        target = max(target, search.found.record[WORTH] + 1)
        effort += settled.core
        # Rounding looks at every job, so it waits until the nodes have done about as much work.
        rounds = effort >= 4 * len(branch.fates)
        job, decided = _visit(search, settled, first_late, target, decided, rounds)
        if rounds and job >= 0:
            effort = 0
        if job == _PRUNE:
            if depth == 0:
                return True
            depth -= 1
            for place in range(choices[depth, 2], decided):
                branch.fates[branch.trail[place]] = OPEN
            decided = decide(branch, choices[depth, 2], choices[depth, 0], choices[depth, 1])
        else:
            if depth == 0 and 4 * decided > settled.core:
                settled, decided = settle(search.shop, branch), 0
            if job != _LOOK_AGAIN:
                fate = EARLY if search.relaxation.shares[job] > 0.5 else NOT_EARLY
                choices[depth, 0], choices[depth, 1] = job, EARLY + NOT_EARLY - fate
                choices[depth, 2] = decided
                depth += 1
                decided = decide(branch, decided, job, fate)
        if interrupted(flag):
            break
    return False
