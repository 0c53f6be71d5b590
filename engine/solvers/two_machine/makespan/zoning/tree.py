"""The search tree for one question: is there an order whose idle is within the target?"""

from heapq import heappop, heappush

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.solvers.two_machine.makespan.zones import Zones, idle_of
from engine.solvers.two_machine.makespan.zoning.active_set import make_active_set
from engine.solvers.two_machine.makespan.zoning.branching import any_split, list_splits, split
from engine.solvers.two_machine.makespan.zoning.conditions import make_conditions
from engine.solvers.two_machine.makespan.zoning.node import (
    MOST_CHOSEN,
    Node,
    narrow,
    retire_met,
    root_node,
)
from engine.solvers.two_machine.makespan.zoning.projected_gradient import NUDGE, maximise
from engine.solvers.two_machine.shop import FlowShop

STEPS = 400
TRIAL_STEPS = 60
TRIALS = 4
_WAITING_BYTES = 48 << 20
# Weights this small come from the nudges, and can hide a proof that is tight to the grain.
_STRAY_WEIGHT = 1e-4

Child = tuple[float, Node]


class Tree:
    """It dives into the likelier child, and then resumes at the likeliest node that waits."""

    def __init__(self, shop: FlowShop, zones: Zones, hint: Ints, target: int, flag: Ints) -> None:
        self.shop, self.zones, self.flag = shop, zones, flag
        self.ranked = np.argsort(np.minimum(shop.first, shop.second), kind="stable")
        self.first, self.second = shop.first[self.ranked], shop.second[self.ranked]
        early = self.first <= self.second
        self.johnson = np.append(np.flatnonzero(early), np.flatnonzero(~early)[::-1])
        self.typical = float(self.first.mean() + self.second.mean()) / 2
        self.active = make_active_set(self._nudges(hint))
        self.dive = [root_node(len(zones.ends), len(hint))]
        self.waiting: list[tuple[float, int, Node]] = []
        self.most_waiting = _WAITING_BYTES // (2 * self.active.shares.size + 2000)
        self.nodes = 0
        self.aim_at(target)

    @property
    def exhausted(self) -> bool:
        """Whether it is proven that no order is within the target."""
        return not (self.dive or self.waiting)

    @property
    def overgrown(self) -> bool:
        return len(self.dive) > self.most_waiting

    def aim_at(self, target: int) -> None:
        """The target may only fall. What is closed then stays closed."""
        self.target = target
        self.conditions = make_conditions(self.first, self.second, self.zones, target)
        for node in (*self.dive, *(entry[2] for entry in self.waiting)):
            node.met.fill(False)

    def step(self) -> Ints | None:
        """Work on one node. Returns an order if it finds one within the target."""
        node = self.dive.pop() if self.dive else heappop(self.waiting)[2]
        self.nodes += 1
        violation = self._violation(node, STEPS)
        while violation <= 0 and retire_met(self.conditions, node):
            violation = self._violation(node, STEPS)
        if violation > 0:
            return None
        homes = np.where(node.allowed, self.active.shares + 1, -np.inf).argmax(axis=0)
        order = self.ranked[self.johnson[np.argsort(homes[self.johnson], kind="stable")]]
        if idle_of(self.shop, self.zones, order) <= self.target:
            self.dive.append(node)
            return order
        children = self._children(node, violation)
        if len(children) == 2 and len(self.waiting) < self.most_waiting:
            violation, child = children.pop(0)
            heappush(self.waiting, (violation, -self.nodes, child))
        self.dive += [child for _, child in children]
        return None

    def _nudges(self, hint: Ints) -> Floats:
        """Where nothing else matters, a job prefers the zone that it has in `hint`."""
        count, homes = len(self.zones.ends), np.empty_like(hint)
        homes[hint] = np.searchsorted(self.zones.ends, self.shop.first[hint].cumsum())
        away = np.abs(np.arange(count)[:, None] - homes[self.ranked])
        luck = np.random.default_rng(0).random(away.shape)
        nudges: Floats = NUDGE * self.typical * (luck - 2 * away) / (2 * count)
        return nudges

    def _violation(self, node: Node, steps: int) -> float:
        maximise(self.conditions, node, self.active, self.typical, steps, self.flag)
        violation = narrow(self.conditions, node, node.weights, self.active.slopes)
        if -NUDGE * self.typical * len(self.first) < violation <= 0:
            plain = node.weights * (node.weights > _STRAY_WEIGHT)
            return max(violation, narrow(self.conditions, node, plain, self.active.slopes))
        return violation

    def _children(self, node: Node, violation: float) -> list[Child]:
        """The open children of the split that raises the violation most; the likelier is last."""
        room = len(self.zones.ends) + MOST_CHOSEN
        splits, promise = np.empty((room, 3), np.int64), np.empty(room)
        count = list_splits(self.conditions, node, self.active, splits, promise)
        trials = splits[np.argsort(-promise[:count])[:TRIALS]].tolist() or any_split(node)
        best_score, best, tiny = -1.0, [], 1e-4 * (1 - violation)
        for kind, zone, rank in trials:
            pair = node.copy(), node.copy()
            split(self.first, self.second, *pair, kind, zone, rank)
            children = [(self._violation(child, TRIAL_STEPS), child) for child in pair]
            children.sort(key=lambda child: -child[0])
            if children[0][0] > 0:
                return [child for child in children if child[0] <= 0]
            one, other = (max(child[0] - violation, tiny) for child in children)
            if one * other > best_score:
                best_score, best = one * other, children
        return best
