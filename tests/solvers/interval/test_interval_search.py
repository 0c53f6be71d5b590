"""Each search, bound and pruning rule on its own, against brute force."""

from itertools import product
from random import Random

import numpy as np
import pytest

import engine
from engine.problems import from_dict
from engine.search.budget import Budget
from engine.search.subsets import FOUND, IMPOSSIBLE
from engine.search.visited import empty_set, flip, is_visited, make_visited, visit
from engine.solvers.interval.regret import subset_search
from engine.solvers.interval.regret.both_ends import BothEnds
from engine.solvers.interval.regret.crossing import Crossing
from engine.solvers.interval.regret.incumbent import Incumbent
from engine.solvers.interval.regret.knapsack import (
    BACK,
    FIRST,
    FRONT,
    LAST,
    best_split,
    split_bound,
)
from engine.solvers.interval.regret.middle_out import MiddleOut
from engine.solvers.interval.regret.splits import fronts_within
from tests.naive import interval as naive

GO_ON = np.zeros(1, np.int64)


def cases(count, fewest, most):
    for seed in range(count):
        random = Random(seed)
        size, longest, widest = (
            random.randint(fewest, most),
            random.choice((2, 8, 30)),
            random.choice((2, 6, 25)),
        )
        jobs = naive.random_jobs(random, size, longest, widest)
        jobs[0] = jobs[random.choice((0, -1))]
        yield jobs, from_dict(naive.as_data(jobs))


@pytest.fixture(scope="module")
def solved():
    """Ranges, each with its smallest largest regret in grains."""
    return [
        (instance.ranges, naive.smallest_regret_by_subsets(jobs) * 10**6 // instance.ranges.grain)
        for jobs, instance in cases(150, 2, 8)
    ]


def poor_incumbent(ranges):
    best = Incumbent(ranges, Budget(60))
    best.order, best.cost = best.order[::-1].copy(), 10**9
    return best


def test_exact_equals_brute_force_over_all_orders_and_corners():
    for jobs, instance in cases(60, 1, 4):
        result = engine.solve(instance)
        assert (result.status, result.value) == ("optimal", naive.smallest_regret(jobs)), jobs


def test_exact_equals_the_bottleneck_path_over_subsets():
    for jobs, instance in cases(25, 7, 9):
        result = engine.solve(instance)
        assert (result.status, result.value) == ("optimal", naive.smallest_regret_by_subsets(jobs))


@pytest.mark.parametrize("table_bytes", [0, 1 << 20])
def test_the_subset_search_decides_targets_from_either_end(solved, table_bytes, monkeypatch):
    monkeypatch.setattr(subset_search, "_TABLE_BYTES", table_bytes)
    for ranges, optimum in solved:
        for side in (ranges, ranges.mirrored()):
            search = BothEnds(best := poor_incumbent(side))
            assert search.decide(optimum - 1, 10**9) == IMPOSSIBLE
            assert search.decide(optimum, 10**9) == FOUND
            assert best.cost == best.bound == optimum


def test_the_crossing_bound_is_true_and_often_tight(solved):
    tight = 0
    for ranges, optimum in solved:
        Crossing(best := poor_incumbent(ranges)).advance(10**6)
        assert best.bound <= optimum
        tight += 0 < best.bound == optimum
    assert tight >= 5


def test_the_middle_out_search_decides_targets(solved):
    decided = 0
    for ranges, optimum in solved:
        crossing = Crossing(best := poor_incumbent(ranges))
        if optimum < crossing.uncrossed:
            search = MiddleOut(BothEnds(best), crossing)
            assert search.decide(optimum - 1, 10**5) == IMPOSSIBLE
            assert search.decide(optimum, 10**5) == FOUND
            assert best.cost == optimum
            decided += 1
    assert decided >= 20


@pytest.mark.parametrize("spread", [20, 30, 50])
def test_all_parts_together_agree_with_the_subset_search_alone(spread):
    for seed in range(6):
        instance = engine.generate("interval", seed=seed, jobs=16, spread_percent=spread)
        BothEnds(alone := Incumbent(instance.ranges, Budget(600))).improve(10**12)
        result = engine.solve(instance, time_limit=600)
        assert result.exact_bound == result.exact_value == instance.ranges.in_units(alone.cost)


def test_the_knapsack_against_every_split():
    for seed in range(100):
        random = np.random.default_rng(seed)
        count = 2 + seed % 4
        costs = random.integers(-4, 9, (count, 4, 2))
        costs[:, LAST] = costs[:, FRONT] + random.integers(0, 6, (count, 1)) * [1, 0]
        costs[:, FIRST] = costs[:, BACK] + random.integers(0, 6, (count, 1)) * [0, 1]
        values = {
            parts: costs[range(count), parts].sum(axis=0).max()
            for parts in product(range(4), repeat=count)
            if parts.count(LAST) == parts.count(FIRST) == 1
        }
        least = min(values.values())
        assert split_bound(costs) <= least
        assert best_split(costs, least - 1, GO_ON) == (True, 0, None)
        split = best_split(costs, least + seed % 3, GO_ON)
        assert split.value == values[tuple(split.parts)] == least
        fronts, complete = fronts_within(costs, least + 3, 100, GO_ON)
        assert complete
        assert set(fronts[:, 0].tolist()) == {
            sum(1 << job for job in range(count) if parts[job] <= LAST)
            for parts, value in values.items()
            if value <= least + 3
        }
        assert not fronts_within(costs, 1000, 1, GO_ON)[1]


def test_a_full_table_forgets_sets_but_invents_none():
    table, jobs, given = make_visited(130, 1000), empty_set(130), set()
    random = Random(0)
    flip(jobs, 5)
    for _ in range(500):
        flip(jobs, random.choice((0, 1, 63, 64, 65, 127, 128, 129)))
        assert tuple(jobs) in given or not is_visited(table, jobs)
        visit(table, jobs)
        given.add(tuple(jobs))
        assert is_visited(table, jobs)
    assert table.nbytes <= 1000


def test_local_search_is_repeatable_and_nearly_always_optimal_on_few_jobs():
    hits = 0
    for jobs, instance in cases(40, 4, 7):
        result = engine.solve(instance, "local_search", 600)
        assert result.order == engine.solve(instance, "local_search", 600).order
        assert result.value <= engine.solve(instance, "midpoint").value
        hits += result.value == naive.smallest_regret_by_subsets(jobs)
    assert hits >= 38


@pytest.mark.parametrize("method", ["exact", "local_search"])
def test_a_stopped_search_gives_a_checked_order_and_a_true_bound(method):
    instance = engine.generate("interval", jobs=300, spread_percent=50)
    budget = Budget(600)
    budget.stop()
    stopped, best = engine.solve(instance, method, budget=budget), engine.solve(instance)
    assert stopped.bound <= best.value <= stopped.value
    assert budget.best_value == stopped.exact_value
    assert "Stopped early" in stopped.notes[0]


def test_times_near_the_limit_do_not_overflow():
    for jobs, _ in cases(15, 6, 9):
        scale = 10**12 // sum(job[1] + job[3] + 1 for job in jobs)
        huge = [(0.000001, 0.000001, 0, 0), *(tuple(scale * t for t in job) for job in jobs)]
        result = engine.solve(from_dict(naive.as_data(huge)), time_limit=600)
        ticks = [tuple(round(time * 10**6) for time in job) for job in huge]
        assert result.exact_bound * 10**6 == naive.smallest_regret_by_subsets(ticks)
