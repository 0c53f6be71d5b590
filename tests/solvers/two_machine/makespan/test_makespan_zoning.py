"""Each part of the zone search alone. No annealing helps here, so a wrong cut loses the optimum."""

from collections import Counter
from itertools import permutations, product
from random import Random

import numpy as np
import pytest

from engine.search.budget import Budget
from engine.solvers.two_machine.makespan.incumbent import ResumableIncumbent
from engine.solvers.two_machine.makespan.zones import idle_of, make_zones
from engine.solvers.two_machine.makespan.zoning import search as search_module
from engine.solvers.two_machine.makespan.zoning import tree as tree_module
from engine.solvers.two_machine.makespan.zoning.branching import BY_DEPTH, BY_JOB, split
from engine.solvers.two_machine.makespan.zoning.focus import (
    heeding,
    idle_by_zone,
    zones_that_refute,
)
from engine.solvers.two_machine.makespan.zoning.node import narrow, root_node
from engine.solvers.two_machine.makespan.zoning.search import ZoneSearch
from engine.solvers.two_machine.makespan.zoning.tree import Tree
from tests.solvers.two_machine.makespan.cases import Idles, knotty

# A few of these instances take thousands. The tests count how many are decided sooner.
MOST_NODES = 150


def tree_for(instance, target, zones=None):
    shop = instance.shop
    hint = np.arange(len(shop.first))
    return Tree(shop, zones or make_zones(shop), hint, target, np.zeros(1, np.int64))


def grown(tree):
    """The first order that the tree finds, or None once it is exhausted or too large."""
    while not tree.exhausted and tree.nodes < MOST_NODES:
        if (order := tree.step()) is not None:
            return order.tolist()
    return None


def best_choices(instance):
    """A tree that aims at the least idle, and each optimal order's zones, by rank."""
    idles = Idles(instance)
    tree = tree_for(instance, idles.least())
    choices = set()
    for order in map(list, permutations(range(len(instance.jobs)))):
        if idles.of(order) == tree.target:
            homes = np.empty(len(order), np.int64)
            homes[order] = np.searchsorted(tree.zones.ends, instance.shop.first[order].cumsum())
            choices.add(tuple(homes[tree.ranked].tolist()))
    return tree, sorted(choices)


def deepest(homes, zone):
    return max((rank + 1 for rank, home in enumerate(homes) if home == zone), default=0)


def holds(node, homes):
    return all(node.allowed[home, rank] for rank, home in enumerate(homes)) and all(
        depth <= deepest(homes, zone) for zone, depth in enumerate(node.depths)
    )


def test_no_weights_cut_off_an_order_within_the_target():
    random, narrowed = Random(1), 0
    for _ in range(150):
        instance = knotty(random, 5)
        tree, choices = best_choices(instance)
        zones = len(tree.zones.ends)
        for homes in random.choices(choices, k=30):
            binding = [(z, rank) for z in range(zones) for rank in (5, *range(deepest(homes, z)))]
            node, count = root_node(zones, 5), random.randint(1, 3)
            node.chosen[:count] = random.choices(binding, k=count)
            node.weights[:count] = [random.random() for _ in range(count)]
            for rank, home in enumerate(homes):
                if random.random() < 0.7:
                    node.allowed[:, rank] = np.arange(zones) == home
            before = node.allowed.sum()
            assert narrow(tree.conditions, node, node.weights, tree.active.slopes) <= 0
            assert holds(node, homes), instance.to_json()
            narrowed += node.allowed.sum() < before
    assert narrowed > 300


def test_any_series_of_splits_keeps_an_optimal_order():
    random = Random(2)
    for _ in range(150):
        instance = knotty(random, 5)
        tree, choices = best_choices(instance)
        zones = len(tree.zones.ends)
        nodes = [root_node(zones, 5)]
        splits = list(product((BY_DEPTH, BY_JOB), range(zones), range(5)))
        for kind, zone, rank in random.sample(splits, len(splits)):
            children = []
            for node in nodes:
                pair = node.copy(), node.copy()
                split(tree.first, tree.second, *pair, kind, zone, rank)
                children += pair
            nodes = [node for node in children if any(holds(node, homes) for homes in choices)]
            assert nodes, instance.to_json()


def test_heeding_fewer_zones_raises_no_idle_and_still_refutes_the_witnesses():
    random, merged = Random(3), 0
    for _ in range(400):
        instance = knotty(random, 7)
        shop, zones, idles = instance.shop, make_zones(instance.shop), Idles(instance)
        orders = [np.array(random.sample(range(7), 7)) for _ in range(8)]
        by_zone = [idle_by_zone(shop, zones, order) for order in orders]
        assert [row.max() for row in by_zone] == [idles.of(order) for order in orders]
        target = min(row.max() for row in by_zone[:3]) - 1
        if target >= 0:
            fewer = heeding(zones, zones_that_refute(by_zone[:3], target))
            assert all(idle_of(shop, fewer, order) <= idles.of(order) for order in orders)
            assert all(idle_of(shop, fewer, order) > target for order in orders[:3])
            merged += len(fewer.ends) < len(zones.ends)
    assert merged > 200


@pytest.mark.parametrize(
    ("settings", "most_jobs"),
    [
        ({}, 13),
        ({"STEPS": 3, "TRIAL_STEPS": 1}, 5),
        ({"TRIALS": 0}, 4),
        ({"_WAITING_BYTES": 0}, 10),
    ],
    ids=["usual", "poor weights", "blind splits", "depth first"],
)
def test_a_tree_finds_the_least_idle_and_refutes_one_less(monkeypatch, settings, most_jobs):
    for name, setting in settings.items():
        monkeypatch.setattr(tree_module, name, setting)
    random, decided, branched = Random(4), 0, Counter()
    for _ in range(150):
        instance = knotty(random, random.randint(most_jobs // 2, most_jobs))
        idles = Idles(instance)
        least = idles.least()
        reachable, beyond = tree_for(instance, least), tree_for(instance, least - 1)
        order = grown(reachable)
        assert not reachable.exhausted, instance.to_json()
        assert order is None or idles.of(order) == least, instance.to_json()
        assert grown(beyond) is None, instance.to_json()
        decided += order is not None and beyond.exhausted
        branched.update(finding=reachable.nodes > 2, refuting=beyond.nodes > 2)
    assert decided > 120
    assert min(branched.values()) > 20


def test_one_tree_serves_a_falling_target():
    random, lowered = Random(5), 0
    for _ in range(100):
        instance = knotty(random, 9)
        idles = Idles(instance)
        idle = idles.of(range(9))
        tree = tree_for(instance, idle)
        while order := grown(tree):
            idle = idles.of(order)
            tree.aim_at(idle - 1)
        if tree.exhausted:
            assert idle == idles.least(), instance.to_json()
            lowered += idle < idles.of(range(9))
    assert lowered > 50


def test_the_search_needs_neither_annealing_nor_the_simple_bounds(monkeypatch):
    monkeypatch.setattr(ResumableIncumbent, "repair", lambda *_: False)
    random, proven, refocused = Random(6), 0, 0
    for _ in range(150):
        instance = knotty(random, random.randint(8, 13))
        best, idles = ResumableIncumbent(instance.shop, Budget(np.inf)), Idles(instance)
        best.bound = 0
        search = ZoneSearch(best)
        search.improve(MOST_NODES)
        assert best.bound <= idles.least() <= idles.of(best.order) == best.cost, instance.to_json()
        proven, refocused = proven + best.finished, refocused + (len(search.witnesses) > 1)
    assert proven > 120
    assert refocused > 20


@pytest.mark.parametrize(
    ("module", "cap", "size"),
    [(search_module, "MOST_CELLS", 25), (tree_module, "_WAITING_BYTES", 0)],
)
def test_a_search_that_outgrows_its_memory_ends_with_a_true_bound(monkeypatch, module, cap, size):
    monkeypatch.setattr(module, cap, size)
    random, gave_up = Random(7), 0
    for _ in range(80):
        instance = knotty(random, 10)
        best = ResumableIncumbent(instance.shop, Budget(np.inf))
        search = ZoneSearch(best)
        search.improve(MOST_NODES)
        assert best.bound <= Idles(instance).least(), instance.to_json()
        gave_up += search.too_large and best.bound < best.cost
    assert gave_up > 5
