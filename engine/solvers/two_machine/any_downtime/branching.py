"""Branch and bound on how many jobs a machine ends before each of its windows.

The relaxation blends paths that get a job more before a window with paths that get one fewer. Most
of its gap comes from that. Each branch limits such a count, and has multipliers of its own.
"""

import math
import threading
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from engine.search.budget import Budget
from engine.search.threads import in_parallel, share_out
from engine.solvers.two_machine.any_downtime.bundle import Bundle
from engine.solvers.two_machine.any_downtime.counts import CountLimit, Edge
from engine.solvers.two_machine.any_downtime.domain import Domain
from engine.solvers.two_machine.any_downtime.effort import Effort
from engine.solvers.two_machine.any_downtime.grid import make_track
from engine.solvers.two_machine.any_downtime.label_filter import Reoptimiser
from engine.solvers.two_machine.any_downtime.labels import BoundTable, SearchState
from engine.solvers.two_machine.any_downtime.passes import (
    Finding,
    beam,
    complete_search,
    widest_beam,
)
from engine.solvers.two_machine.any_downtime.path_pool import PathPool
from engine.solvers.two_machine.any_downtime.relaxation import GridRelaxation
from engine.solvers.two_machine.incumbent import Incumbent

# A count this close to a whole number is not worth a branch: for most gaps, and for a wide one.
LEAST_FRACTIONS = (0.2, 0.08)
# Labels pass a window among this share of the first jobs while their layers are still small.
EARLY_SHARE = 0.3
# In mean times. A smaller gap is not worth a branch: at any window, and at an early one.
BRANCHING_GAP, EARLY_GAP = 4.5, 6
# A fit ends when a step promises less than this share of the gap, but not in its first steps.
TOLERANCE, FEWEST_STEPS = 0.008, 8
# In mean times. A step that promises less than `LEAST_GAIN` ends a fit too.
STRIDE, LEAST_GAIN, SMALL_GAP, WIDE_GAP = 0.12, 0.12, 4, 9
# In mean times. So much more gap gives a search about twice the labels.
DOUBLING_GAP = 1.5
# A domain is cut again once the gap has shrunk to this share.
NARROWER = 0.8
_SECONDS_BETWEEN_LOOKS = 0.02


@dataclass(eq=False)
class _Node:
    """The orders that keep the `limits` and beat the best one.

    None has a total below `bound`, or a path outside the `domain`, which was cut for `domain_gap`.
    `fitted` is what the node's own multipliers prove, which decides how long its search takes.
    """

    limits: tuple[CountLimit, ...]
    bundle: Bundle
    pool: PathPool
    bound: int
    domain: Domain
    domain_gap: float = math.inf
    fitted: float = -math.inf
    children: list["_Node"] = field(default_factory=list)


class CountTree:
    """`bundle` has been fitted to `root`, whose grid has all jobs, and `pool` holds its paths."""

    def __init__(
        self, best: Incumbent, root: GridRelaxation, bundle: Bundle, pool: PathPool, effort: Effort
    ) -> None:
        self.best, self.root, self.effort = best, root, effort
        self.track = make_track(root.grid)
        self.mean_time = float(best.shop.first.mean() + best.shop.second.mean()) / 2
        whole = _Node((), bundle, pool, best.bound, root.domain)
        self.top = self._children(whole)
        self.waiting = self.top.copy()
        self.in_work: list[_Node] = []
        self.leaves: list[_Node] = []
        self.changed = threading.Condition()
        self.dives = False

    def search(self) -> None:
        """Threads take branches of their own, but search the leaf with the widest gap together."""
        budget = self.best.budget
        in_parallel(budget, self._grow)
        if self.best.finished:
            return
        self.leaves = [leaf for node in self.top for leaf in self._cheapest_cover(node)]
        leaves = iter(sorted(self.leaves, key=self._labels_expected, reverse=True))
        self._search_leaf(next(leaves), budget)
        share_out(budget, leaves, self._search_leaf)
        self._report()

    def _cheapest_cover(self, node: _Node) -> list[_Node]:
        """The leaves below a node, or the node itself where branching gained too little."""
        below = [leaf for child in node.children for leaf in self._cheapest_cover(child)]
        node.bound = max(node.bound, min((leaf.bound for leaf in below), default=0))
        pays = below and sum(map(self._labels_expected, below)) <= self._labels_expected(node)
        return below if pays else [node]

    def _labels_expected(self, node: _Node) -> float:
        """On a scale of its own."""
        gap = (self.best.cost - node.fitted) / self.mean_time
        return 2 ** min(gap / DOUBLING_GAP, 100) if node.bound < self.best.cost else 0

    def _is_open(self, node: _Node) -> bool:
        return node.bound < self.best.cost and not self.best.finished

    def _report(self) -> None:
        nodes = (*self.waiting, *self.in_work, *self.leaves)
        self.best.bound_the_better(min((node.bound for node in nodes), default=self.best.cost))

    def _grow(self, worker: int) -> None:
        while node := self._next_node(worker):
            try:
                node.children = self._explore(node) if self._is_open(node) else []
            finally:
                with self.changed:
                    self.in_work.remove(node)
                    (self.waiting if node.children else self.leaves).extend(node.children or [node])
                    self._report()
                    self.changed.notify_all()

    def _next_node(self, worker: int) -> _Node | None:
        """In turn the lowest, which raises the bound, and the newest, which leads to orders."""
        with self.changed:
            while not self.best.finished and (self.waiting or self.in_work):
                if self.waiting and worker < self.best.budget.threads:
                    self.dives = not self.dives
                    lowest = min(self.waiting, key=lambda node: node.bound)
                    node = self.waiting[-1] if self.dives else lowest
                    self.waiting.remove(node)
                    self.in_work.append(node)
                    return node
                self.changed.wait(_SECONDS_BETWEEN_LOOKS)
        return None

    def _explore(self, node: _Node) -> list[_Node]:
        """Fit a node's multipliers, and return its children. A leaf has none."""
        best, relaxation = self.best, self.root.limited(node.limits, node.domain)
        relaxation.pool, earliest_end = node.pool, len(node.pool.paths) + FEWEST_STEPS

        def enough(bound: float, promise: float) -> bool:
            is_flat = promise < max(TOLERANCE * (best.cost - bound), LEAST_GAIN * self.mean_time)
            return bound > best.cost - 1 or (is_flat and len(node.pool.paths) > earliest_end)

        bound = node.bundle.fit(relaxation, self.effort.branch_steps, enough)
        node.fitted, node.bound = bound, max(node.bound, math.ceil(max(bound, 0)))
        is_small = best.cost - bound < SMALL_GAP * self.mean_time
        if self._is_open(node) and (is_small or not self._split(node)):
            self._try_beams(node, node.bundle.bound_table(relaxation), is_small)
        return self._children(node) if self._is_open(node) else []

    def _try_beams(self, node: _Node, table: BoundTable, is_small: bool) -> None:
        """A beam for a better order, and for a small gap a full search that may give up."""
        widths, alone = self.effort.widths, self.best.budget.on_one_thread()
        width = min(widths[1] * (1 if is_small else 4), widest_beam(len(self.best.order)))
        self._take(node, beam(self._state(node), table, width, alone))
        if is_small and self._is_open(node):
            self._take(node, beam(self._state(node), table, widths[-1] // 2, alone, None))

    def _search_leaf(self, node: _Node, budget: Budget) -> None:
        if not self._is_open(node):
            return
        self._narrow(node)
        new_table = partial(self.root.limited, node.limits, node.domain)
        relaxation = new_table()
        node.bundle.evaluate(relaxation)
        table = node.bundle.bound_table(relaxation)
        reoptimiser = Reoptimiser(node.bundle, table, new_table, budget)
        # The best order is often not the optimum yet, and each bit of gap multiplies the labels.
        if self.best.cost - node.fitted > WIDE_GAP * self.mean_time:
            self._take(node, reoptimiser.beam(self._state(node), self.effort.widths[2]))
        if self._is_open(node):
            refit = reoptimiser.for_search(self.effort.crowd)
            self._take(node, complete_search(self._state(node), table, budget, refit))
        self._report()

    def _narrow(self, node: _Node) -> None:
        if self.best.cost - node.bound > NARROWER * node.domain_gap:
            return
        node.domain_gap = self.best.cost - node.bound
        relaxation = self.root.limited(node.limits, node.domain)
        gap = max(self.best.cost - 1 - node.bundle.evaluate(relaxation), 0)
        node.domain = relaxation.domain_within(gap, node.bundle.multipliers[relaxation.duals])

    def _state(self, node: _Node) -> SearchState:
        track = self.track.within(node.limits)
        return self.root.state._replace(limit=self.best.cost - 1, track=track)

    def _take(self, node: _Node, found: Finding) -> None:
        if found.order is not None:
            self.best.offer(found.order)
        node.bound = max(node.bound, min(found.open_score, self.best.cost))

    def _split(self, node: _Node) -> tuple[Edge, int] | None:
        """The edge to branch at, and the count just below its blend's. A late edge gains most."""
        jobs, choices = len(self.best.order), []
        if (gap := (self.best.cost - node.bound) / self.mean_time) < BRANCHING_GAP:
            return None
        least, early = LEAST_FRACTIONS[gap > WIDE_GAP], EARLY_SHARE * jobs * (gap < EARLY_GAP)
        counts = node.pool.mean_counts(node.bundle.shares).tolist()
        for edge, count in zip(node.pool.edges, counts, strict=True):
            alike = [limit for limit in node.limits if limit.edge.axis == edge.axis]
            fewest = max((one.fewest for one in alike if one.edge <= edge), default=0)
            most = min((one.most for one in alike if one.edge >= edge), default=jobs)
            fraction = abs(count - round(count))
            if max(fewest, early) < count < most and fraction > least:
                choices.append((math.sqrt(fraction) * count, edge, int(count)))
        return max(choices)[1:] if choices else None

    def _children(self, node: _Node) -> list[_Node]:
        if (split := self._split(node)) is None:
            return []
        self._narrow(node)
        (edge, below), limits = split, {limit.edge: limit for limit in node.limits}
        whole = limits.get(edge, CountLimit(edge, 0, len(self.best.order)))
        multipliers = np.append(node.bundle.multipliers, [] if edge in limits else 0.0)
        return [
            _Node(
                tuple({**limits, edge: part}.values()),
                Bundle(multipliers.copy(), STRIDE * self.mean_time, node.bundle.lag),
                node.pool.inherited(node.bundle.shares),
                node.bound,
                node.domain,
                node.domain_gap,
            )
            for part in (whole._replace(fewest=below + 1), whole._replace(most=below))
        ]
