"""A search over job subsets, one position at a time. Narrow, it is a beam; wide, a proof."""

import math
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.two_machine.total_completion.lagrangian.expansion import BoundTables, expand
from engine.solvers.two_machine.total_completion.lagrangian.layer import Layer, empty_layer
from engine.solvers.two_machine.total_completion.lagrangian.network import Indices

STEPS_KEPT = 8_000_000


class Sweep(NamedTuple):
    """The best order found, by rank. No order that was not seen costs less than `unseen`."""

    order: Ints | None
    unseen: float


class _Trail:
    """Each label's last job and parent, layer by layer."""

    def __init__(self) -> None:
        self._jobs: list[Indices] = []
        self._parents: list[Indices] = []
        self._added = 0

    def add(self, jobs: Indices, parents: Indices) -> None:
        self._jobs.append(jobs)
        self._parents.append(parents)
        self._added += len(jobs)
        if self._added > STEPS_KEPT:
            self._forget_dead_ends()

    def _forget_dead_ends(self) -> None:
        self._added = 0
        for layer in range(len(self._jobs) - 2, -1, -1):
            alive = np.zeros(len(self._jobs[layer]), np.bool_)
            alive[self._parents[layer + 1]] = True
            self._parents[layer + 1] = alive.cumsum(dtype=np.uint32)[self._parents[layer + 1]] - 1
            self._jobs[layer] = self._jobs[layer][alive]
            self._parents[layer] = self._parents[layer][alive]

    def order(self, label: int) -> Ints:
        backwards = []
        for jobs, parents in zip(self._jobs[::-1], self._parents[::-1], strict=True):
            backwards.append(jobs[label])
            label = parents[label]
        return np.array(backwards[::-1], np.int64)


def sweep(tables: BoundTables, limit: float, width: int, flag: Ints) -> Sweep:
    """Search the orders that cost at most `limit`, keeping the `width` best labels of a length."""
    count = len(tables.relaxation.first)
    layer = empty_layer(count, 1)
    trail, unseen = _Trail(), math.inf
    for position in range(count):
        layer, cutoff = _next_layer(tables, position, layer, limit, width, flag)
        if flag[0]:
            return Sweep(None, -math.inf)
        unseen = min(unseen, cutoff)
        if not len(layer.labels):
            return Sweep(None, unseen)
        trail.add(layer.labels["job"].copy(), layer.labels["parent"].copy())
    return Sweep(trail.order(int(layer.labels["cost"].argmin())), unseen)


def _next_layer(
    tables: BoundTables, position: int, parents: Layer, limit: float, width: int, flag: Ints
) -> tuple[Layer, float]:
    """The best children, and the least bound of any that had to go for lack of room."""
    count = len(tables.relaxation.first)
    room = min(2 * width, (count - position) * len(parents.labels)) + count
    children = empty_layer(count, room)
    progress, cutoff = np.zeros(2, np.int64), math.inf
    while True:
        expand(tables, position, parents, children, progress, min(limit, cutoff), flag)
        bounds = children.labels["bound"][: progress[1]]
        kept = np.flatnonzero(bounds < math.inf)
        if len(kept) > width:
            ranks = bounds[kept].argpartition(width)
            cutoff, kept = min(cutoff, bounds[kept[ranks[width]]]), kept[np.sort(ranks[:width])]
        best = Layer(children.labels.take(kept), children.placed.take(kept, axis=0))
        if progress[0] == len(parents.labels) or flag[0]:
            return best, float(cutoff)
        children.labels[: len(kept)], children.placed[: len(kept)] = best
        progress[1] = len(kept)
