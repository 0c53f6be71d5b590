"""Annealing that moves jobs across the positions whose loss exceeds a target."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import int64, kernel
from engine.search.budget import interrupted
from engine.search.moves import Cooling, acceptance_threshold, scrambled, source
from engine.solvers.interval.johnson_tree import (
    AFTER,
    BEFORE,
    SURPLUS,
    JohnsonTree,
    change_role,
    sweep,
)


class Repair(NamedTuple):
    """`order` is worked on. `best` receives each order that meets the target, which then falls.

    The run ends when the target is below `bound`.
    """

    order: Ints
    losses: Ints
    best: Ints
    target: int
    bound: int


@kernel
def _seek(tree: JohnsonTree, order: Ints, at: int, to: int, surplus: int) -> int:
    """Make the jobs BEFORE the first `to` of the order, instead of the first `at`."""
    old, new, sign = (AFTER, BEFORE, 1) if at < to else (BEFORE, AFTER, -1)
    for position in range(min(at, to), max(at, to)):
        change_role(tree, order[position], old, new)
        surplus += sign * tree.roles[order[position], BEFORE, SURPLUS]
    return surplus


@kernel
def _excess(losses: Ints, target: int) -> float:
    total = 0.0
    for loss in losses:
        total += max(loss - target, 0)
    return total


@kernel
def _window(bits: int, spot: int, count: int) -> tuple[int, int]:
    """Positions around `spot`. Every order of magnitude of their reach is equally likely."""
    down = int((spot + 2) ** ((bits & 0xFFFF) / 65536)) - 1
    up = int((count - spot + 1) ** (((bits >> 16) & 0xFFFF) / 65536)) - 1
    return spot - down, spot + up


@kernel
def repair(tree: JohnsonTree, work: Repair, cooling: Cooling, flag: Ints) -> None:
    order, losses, best, target, bound = work
    count, bits = len(order), cooling.seed
    moved, moved_losses = np.empty_like(order), np.empty_like(order)
    at = surplus = spot = int64(0)
    for move in range(cooling.moves):
        if move % 8 == 0 or losses[spot] <= target:
            spot, top = (bits >> 8) % count, 0
            for _ in range(count):
                spot = spot + 1 if spot + 1 < count else 0
                top = max(top, losses[spot])
                if top > target:
                    break
            if top <= target:
                target = top - 1
                for position in range(count):
                    best[position] = order[position]
        if target < bound or interrupted(flag):
            return
        bits = scrambled(bits)
        low, high = _window(bits, spot, count)
        size, kind = high + 1 - low, (bits >> 40) & 3
        if size == 1:
            continue
        for offset in range(size):
            moved[offset] = order[source(low + offset, low, high, kind)]
        surplus = _seek(tree, order, at, low, surplus)
        surplus, at = sweep(tree, moved[:size], surplus, moved_losses), high + 1
        worsening = _excess(moved_losses[:size], target) - _excess(losses[low:at], target)
        if worsening <= acceptance_threshold(bits, cooling, move):
            for offset in range(size):
                order[low + offset], losses[low + offset] = moved[offset], moved_losses[offset]
