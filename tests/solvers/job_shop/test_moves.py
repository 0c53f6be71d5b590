"""What the moves assume, under each kind of stop, against the decoder and the checker."""

from random import Random

import numpy as np
import pytest

import engine
from engine.base.jit import lean_kernel
from engine.schedule.decoder import decode
from engine.schedule.value import objective_value
from engine.search.budget import Budget
from engine.search.shop_arrays import cost_unit
from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.graph import FAR, Sequencing, graph_of, plan_from, sequencing_of
from engine.solvers.job_shop.local.moves import may_lead_to, move, new_walk, trace
from engine.solvers.job_shop.local.neighbours import is_safe_shift, list_shifts, shift_estimate
from engine.solvers.job_shop.local.population import Population
from engine.solvers.job_shop.local.relinking import between, distances, shaken
from engine.solvers.job_shop.local.runs import Runner
from engine.solvers.job_shop.rules import given
from engine.solvers.job_shop.timing import cost_of, load, update_heads, update_tails
from tests.naive.shop import OBJECTIVES, job_shop_optimum
from tests.naive.shops import random_job_shop

KINDS = {
    "none": {},
    "resumable": {"windows": 4},
    "half lost": {"windows": 4, "redo": 0.5},
    "all lost": {"windows": 4, "redo": 1},
}
every_kind = pytest.mark.parametrize("kind", KINDS)


@lean_kernel
def _tails(graph, target):
    update_tails(graph, len(graph.order) - 1, target)


@lean_kernel
def _may_lead_to(graph, one, other):
    return may_lead_to(graph, one, other)


@lean_kernel
def _move(graph, walk, operation, resource, before, target):
    low, high = move(graph, walk, operation, resource, before)
    if low < 0:
        return -FAR
    update_heads(graph, low)
    update_tails(graph, high, target)
    return cost_of(graph)


@lean_kernel
def _shifts(graph, walk, last, target, rows):
    start = trace(graph, walk, last)
    count = list_shifts(graph, walk, start, target, rows)
    for row in rows[:count]:
        row[3] = is_safe_shift(graph, walk.path, row[0], row[1])
        row[4] = shift_estimate(graph, walk.path, row[0], row[1], row[2] * 0, FAR)
    return start, count


def _plans(kind, count=8, **settings):
    """Random plans of shops whose routes visit machines again, each loaded into its graph."""
    for seed in range(count):
        sizes = {"jobs": 5, "machines": 4, "max_time": 9, "routes": "random", "down_percent": 25}
        shop = engine.generate("job_shop", seed=seed, **sizes | KINDS[kind] | settings).shop_model
        graph, flag = graph_of(shop), np.zeros(1, np.int64)
        plan = shaken(graph, sequencing_of(shop, given(shop)), 1.0, np.random.default_rng(seed))
        _tails(graph, (cost := load(graph, plan)) - 1)
        yield shop, graph, new_walk(len(plan.order), seed, flag, flag), plan, cost


def _held(graph):
    return Sequencing(graph.order.astype(np.int64), graph.nodes.resource[:-1].copy())


def _decoded_cost(shop, graph, plan):
    return objective_value(shop, decode(shop, plan_from(graph, plan))) / cost_unit(shop)


def _shift(graph, walk, place, to, target):
    passed = graph.nodes[walk.path[to]]
    before = walk.path[to] if to > place else passed.prev
    return _move(graph, walk, walk.path[place], passed.resource, int(before), target)


@every_kind
def test_a_latest_start_is_the_last_that_keeps_the_target(kind):
    for _, graph, _, plan, cost in _plans(kind, 4):
        _tails(graph, cost + 3)
        for operation, latest in enumerate(graph.nodes.latest_start[:-1]):
            for delay in (0, 1):
                late = graph.copy()
                late.nodes.release[operation] = latest + delay
                assert (load(late, plan) > cost + 3) == delay


@every_kind
def test_no_path_is_denied(kind):
    for _, graph, _, plan, _ in _plans(kind):
        reached = {len(plan.order): set()}
        for one in plan.order[::-1]:
            node = graph.nodes[one]
            reached[one] = {one} | reached[node.next] | reached[node.job_next]
            assert all(_may_lead_to(graph, one, other) for other in reached[one])
        assert not _may_lead_to(graph, plan.order[-1], plan.order[0])


@every_kind
@pytest.mark.parametrize("objective", ["makespan", "weighted_tardiness"])
def test_a_move_leaves_the_times_that_a_fresh_start_would_give(kind, objective):
    refused = 0
    for shop, graph, walk, plan, cost in _plans(kind, 3, choices=2, objective=objective):
        random, fresh = Random(0), graph.copy()
        for _ in range(25):
            operation = random.randrange(len(plan.order))
            resource = random.choice(shop.steps[operation].choices).machine
            there = [
                o for o in plan.order if graph.nodes[o].resource == resource and o != operation
            ]
            before = random.choice([*there, len(plan.order)])
            moved = _move(graph, walk, operation, resource, before, cost - 1)
            refused += moved == -FAR
            assert moved in (-FAR, load(fresh, _held(graph)))
            assert moved in (-FAR, _decoded_cost(shop, graph, _held(graph)))
            _tails(fresh, cost - 1)
            for field in ("end", "latest_start", "prev", "next"):
                assert (graph.nodes[field][:-1] == fresh.nodes[field][:-1]).all()
    assert refused


@every_kind
def test_safe_shifts_close_no_cycle_and_a_swap_that_cannot_reach_the_target_says_so(kind):
    swaps = 0
    for _, graph, walk, _, cost in _plans(kind, 15):
        rows = np.zeros((200, 5), np.int64)
        _, count = _shifts(graph, walk, int(graph.nodes.end.argmax()), cost - 1, rows)
        for place, to, _, safe, estimate in rows[:count]:
            moved = _shift(graph.copy(), walk, place, to, cost - 1)
            assert moved > -FAR or not safe
            if safe and abs(to - place) == 1:
                assert estimate <= 0 or moved >= cost
                swaps += 1
    assert swaps > 20


@every_kind
def test_shifts_inside_a_block_gain_only_where_work_is_lost(kind):
    gains = 0
    for _, graph, walk, _, cost in _plans(kind, 25, jobs=6, machines=2):
        start, _ = _shifts(
            graph, walk, graph.nodes.end.argmax(), cost, np.zeros((200, 5), np.int64)
        )
        for place in range(start + 1, len(walk.path) - 2):
            if len(set(graph.nodes.resource[walk.path[place - 1 : place + 3]])) == 1:
                gains += -FAR < _shift(graph.copy(), walk, place, place + 1, cost) < cost
    assert (gains > 0) == graph.order_matters == ("lost" in kind)


def test_a_plan_between_two_is_nearer_to_both():
    for shop, graph, _, one, _ in _plans("all lost", jobs=12, choices=2):
        random = np.random.default_rng(1)
        other = shaken(graph, one, 1.0, random)
        child = between(graph, one, other, 0.5, random)
        assert load(graph, child) == _decoded_cost(shop, graph, child)
        assert 0 < max(distances(child, [one, other])) < distances(one, [other])[0]


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_local_search_alone_reaches_small_optima(objective):
    misses = 0
    for seed in range(20):
        data = random_job_shop(Random(f"local{objective}{seed}"), 4, 2, 2) | {
            "objective": objective
        }
        shop, least = engine.from_dict(data).shop_model, job_shop_optimum(data)
        best = Best(shop, Budget(600))
        best.offer(sequencing_of(shop, given(shop)), best.graph)
        best.raise_bound(int(least / cost_unit(shop)))
        population, runner = Population(best), Runner(best, best.graph.copy(), 0, best.settled)
        while not best.proven and population.epoch < 2:
            population.breed(runner)
        assert best.cost == _decoded_cost(shop, best.graph, best.plan) >= least / cost_unit(shop)
        misses += not best.proven
    assert misses == 0
