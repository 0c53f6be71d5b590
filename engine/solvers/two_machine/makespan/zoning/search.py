"""Closes the gap between the incumbent and the bound, one target at a time."""

from collections import deque
from random import Random

from engine.base.arrays import Ints
from engine.search.moves import Cooling
from engine.solvers.two_machine.makespan.incumbent import ResumableIncumbent
from engine.solvers.two_machine.makespan.timing import falling_ratio_order
from engine.solvers.two_machine.makespan.zoning.focus import (
    heeding,
    idle_by_zone,
    zones_that_refute,
)
from engine.solvers.two_machine.makespan.zoning.tree import Tree

# A tree of fewer nodes is cheap to grow again.
QUICK_NODES = 30
REPAIR_MOVES = 15_000
# As a share of a typical time.
REPAIR_TEMPERATURE = 0.005
# The most entries in a table by zone and job, or by witness and zone.
MOST_CELLS = 1_000_000


class ZoneSearch:
    """Each tree heeds only a few zones, so what it proves impossible is impossible.

    An order that it finds may miss the target in another zone. If annealing cannot mend that, the
    order becomes a *witness*, and later trees heed a zone in which it fails.
    """

    def __init__(self, best: ResumableIncumbent) -> None:
        self.best = best
        self.witnesses: deque[Ints] = deque(maxlen=min(500, MOST_CELLS // len(best.zones.ends)))
        self.tree: Tree | None = None
        self.halving = True
        self.too_large = False
        self.random = Random(0)

    def improve(self, nodes: int) -> None:
        best = self.best
        if not self.witnesses:
            self._add_witness(falling_ratio_order(best.shop))
        for _ in range(nodes):
            if best.finished or self.too_large or (tree := self._next_tree()) is None:
                return
            if (order := tree.step()) is not None:
                self._take(order, tree)
            elif tree.exhausted:
                best.raise_bound(tree.target + 1)
                # Halving finds good bounds early, but would repeat the costly proofs near the end.
                self.halving &= tree.nodes < QUICK_NODES
                self.tree = None
            self.too_large |= tree.overgrown

    def _next_tree(self) -> Tree | None:
        best, tree = self.best, self.tree
        if tree is None or (tree.target >= best.cost and tree.nodes < QUICK_NODES):
            self._plant((best.bound + best.cost) // 2 if self.halving else best.cost - 1)
        elif tree.target >= best.cost:
            tree.aim_at(best.cost - 1)
        return self.tree

    def _take(self, order: Ints, tree: Tree) -> None:
        best = self.best
        best.offer(order)
        if best.cost > tree.target:
            seed = self.random.getrandbits(62) | 1
            moves = min(REPAIR_MOVES, 20 * len(order) ** 2)
            best.repair(order, tree.target, Cooling(moves, REPAIR_TEMPERATURE * tree.typical, seed))
        if best.cost > tree.target:
            self._add_witness(order)
            self._plant(tree.target)

    def _add_witness(self, order: Ints) -> None:
        # As the incumbent is no worse than any witness, each of them misses every target.
        self.best.offer(order)
        self.witnesses.append(idle_by_zone(self.best.shop, self.best.zones, order))

    def _plant(self, target: int) -> None:
        best = self.best
        idles = [idle_by_zone(best.shop, best.zones, best.order), *self.witnesses]
        zones = heeding(best.zones, zones_that_refute(idles, target))
        self.too_large = len(zones.ends) * len(best.order) > MOST_CELLS
        self.tree = (
            None if self.too_large else Tree(best.shop, zones, best.order, target, best.budget.flag)
        )
