"""The search behind `exact`, on instances so small that `exact` itself would enumerate them."""

from itertools import product
from random import Random

import numpy as np
import pytest

import engine
from engine import Budget
from engine.base.limits import MAX_TOTAL
from engine.solvers.late_work.exact import solver
from engine.solvers.late_work.exact.branch import EARLY, NOT_EARLY, OPEN
from engine.solvers.late_work.exact.idle import both_ends, least_idle
from engine.solvers.late_work.exact.lagrangian import whole_multipliers
from engine.solvers.late_work.incumbent import Incumbent, separate_machines_bound
from engine.solvers.two_machine.shop import plain_ends
from tests.naive import late_work as naive


class Watched(Incumbent):
    """Starts without the simple bound, so that the search must prove everything."""

    def __init__(self, shop):
        super().__init__(shop, Budget(60))
        self.bound = -1


def searched(instance):
    best = Watched(instance.shop)
    solver.branch_and_bound(best)
    assert best.worth == best.ceiling
    return instance.shop.late_work(best.worth)


@pytest.fixture(params=["with rounding", "by the tree alone"])
def start(request, monkeypatch):
    """Rounding at the root often finds the optimum, which would hide a wrong bound."""
    if request.param == "by the tree alone":
        monkeypatch.setattr(solver, "_MARGINS", ())
        monkeypatch.setattr(solver, "_FIRST_NODES", 1)


def test_it_equals_brute_force(start):
    random = Random(3)
    for _ in range(250):
        data = naive.random_instance(random)
        instance, optimum = engine.from_dict(data), naive.optimum(data)
        assert searched(instance) == optimum, data
        assert instance.shop.late_work(separate_machines_bound(instance.shop)) <= optimum


SECOND_TIMES = (
    lambda random, _: random.randint(0, 30),
    lambda random, first: max(0, first + random.randint(-3, 3)),
    lambda _, first: first // 2,
    lambda random, _: 5 * random.randint(1, 3),
)


def test_it_equals_enumeration_where_idle_time_twins_and_divisors_matter(start):
    random = Random(4)
    for _ in range(400):
        second, step, top = (
            random.choice(SECOND_TIMES),
            random.choice([1, 6]),
            random.choice([1, 9]),
        )
        firsts = [step * random.randint(0, 30 // step) for _ in range(random.randint(7, 13))]
        jobs = [
            {"m1": a, "m2": second(random, a), "weight": random.randint(1, top)} for a in firsts
        ]
        data = {"variant": "late_work", "due": random.randint(0, sum(firsts)), "jobs": jobs}
        instance = engine.from_dict(data)
        assert searched(instance) == engine.solve(instance, "enumeration").exact_value, data


def test_totals_at_the_edge_of_64_bits_stay_exact():
    random = Random(5)
    for _ in range(100):
        longest = random.choice([10**3, 10**7, 10**11])
        times = [[random.randint(0, longest) for _ in "12"] for _ in range(6)]
        weights = [random.random() for _ in times]
        room = 0.99 * MAX_TOTAL / sum(w * sum(t) for w, t in zip(weights, times, strict=True))
        jobs = [
            {"m1": a, "m2": b, "weight": int(w * min(room, 10**12))}
            for (a, b), w in zip(times, weights, strict=True)
        ]
        data = {"variant": "late_work", "due": random.randint(0, 4 * longest), "jobs": jobs}
        instance, optimum = engine.from_dict(data), naive.optimum(data)
        assert searched(instance) == optimum, data
        assert engine.solve(instance, "dynamic_programming").exact_value == optimum


@pytest.mark.parametrize("wild", [-1.0, 0.3, 1e12, 1e300, np.inf, np.nan])
@pytest.mark.parametrize(("worth", "longest"), [(10, 3), (MAX_TOTAL, 1), (MAX_TOTAL, MAX_TOTAL)])
def test_no_float_gives_multipliers_that_are_negative_or_overflow(wild, worth, longest):
    *multipliers, scale = whole_multipliers(
        np.array([wild, 1.0, wild]), float(worth), float(longest)
    )
    assert min(multipliers) >= 0
    assert scale >= 1
    assert worth * scale + 2 * sum(multipliers) * longest < 2**63


def test_idle_floors_hold_for_every_early_set_of_a_branch():
    random = Random(6)
    for _ in range(300):
        shop = engine.from_dict(naive.random_instance(random)).shop
        fates = np.array([random.choice([OPEN, EARLY, NOT_EARLY]) for _ in shop.first])
        start, finish = (least_idle(end, fates) for end in both_ends(shop))
        options = {OPEN: (False, True), EARLY: (True,), NOT_EARLY: (False,)}
        for early in filter(any, product(*(options[fate] for fate in fates))):
            order = shop.johnson[np.array(early)[shop.johnson]]
            makespan = plain_ends(shop.first, shop.second, order)[1][-1]
            floor = max(shop.second[order].sum() + start, shop.first[order].sum() + finish)
            assert floor == makespan if OPEN not in fates else floor <= makespan


@pytest.mark.parametrize(
    ("jobs", "max_time", "due"), list(product((250, 1000), (20, 100), (30, 50, 70)))
)
def test_it_proves_large_instances(jobs, max_time, due):
    settings = {"jobs": jobs, "max_time": max_time, "max_weight": 20, "due_percent": due}
    instance = engine.generate("late_work", seed=due, **settings)
    result = engine.solve(instance, "exact", 60)
    assert result.status == "optimal"
    assert result.value <= engine.solve(instance, "s1").value
