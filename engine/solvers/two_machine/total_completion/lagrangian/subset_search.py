"""A search over job subsets, one position at a time. Narrow, it is a beam; wide, a proof."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.threads import Part, in_parts
from engine.solvers.two_machine.total_completion.lagrangian.expansion import BoundTables, expand
from engine.solvers.two_machine.total_completion.lagrangian.layer import Layer, empty_layer, joined
from engine.solvers.two_machine.total_completion.lagrangian.network import Indices

STEPS_KEPT = 8_000_000
# From this many labels on, a layer is shared among the threads.
CROWD = 2_000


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


def sweep(tables: BoundTables, limit: float, width: int, budget: Budget) -> Sweep:
    """Search the orders that cost at most `limit`, keeping the `width` best labels of a length."""
    count = len(tables.relaxation.first)
    layer = empty_layer(count, 1)
    trail, unseen, wanted = _Trail(), math.inf, limit
    for position in range(count):
        work = partial(_next_layer, tables, position, layer, wanted, width, budget.flag)
        layers, cutoffs = zip(*in_parts(budget, work, len(layer.labels) >= CROWD), strict=True)
        layer, cutoff = joined(layers), min(cutoffs)
        if budget.flag[0]:
            return Sweep(None, -math.inf)
        unseen = min(unseen, cutoff)
        if not len(layer.labels):
            return Sweep(None, unseen)
        # After a full layer, children far above its cutoff would be made only to be dropped.
        spread = cutoff - float(layer.labels["bound"].min()) if cutoff < math.inf else 0.0
        wanted = min(limit, cutoff + spread / 3)
        trail.add(layer.labels["job"].copy(), layer.labels["parent"].copy())
    return Sweep(trail.order(int(layer.labels["cost"].argmin())), unseen)


def _next_layer(
    tables: BoundTables,
    position: int,
    parents: Layer,
    limit: float,
    width: int,
    flag: Ints,
    part: Part,
) -> tuple[Layer, float]:
    """A part's best children, and the least bound of any that had to go for lack of room."""
    count, width = len(tables.relaxation.first), -(-width // part.parts)
    # A small hash table is quicker, and few layers grow by more than this.
    room = min(2 * width, 3 * len(parents.labels) // part.parts + 2_000)
    children = empty_layer(count, room + count)
    progress, cutoff = np.zeros(2, np.int64), math.inf
    while True:
        expand(tables, position, parents, children, progress, part, min(limit, cutoff), flag)
        bounds = children.labels["bound"][: progress[1]]
        kept = np.flatnonzero(bounds < math.inf)
        if len(kept) > width:
            ranks = bounds[kept].argpartition(width)
            cutoff, kept = min(cutoff, bounds[kept[ranks[width]]]), kept[np.sort(ranks[:width])]
        best = Layer(children.labels.take(kept), children.placed.take(kept, axis=0))
        if progress[0] == len(parents.labels) or flag[0]:
            return best, float(cutoff)
        if room < 2 * width:
            room = min(2 * width, 4 * room)
            children = empty_layer(count, room + count)
        children.labels[: len(kept)], children.placed[: len(kept)] = best
        progress[1] = len(kept)
