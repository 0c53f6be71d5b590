import math
from random import Random

import numpy as np

import engine
from engine.search.budget import Budget
from engine.search.moves import Cooling
from engine.solvers.two_machine.annealing import anneal
from engine.solvers.two_machine.incumbent import Incumbent
from engine.solvers.two_machine.total_completion import exact
from engine.solvers.two_machine.total_completion.capacity_bound import capacity_bound
from engine.solvers.two_machine.total_completion.local_search import first_incumbent, improve
from engine.solvers.two_machine.total_completion.sorting_bound import sorting_bound
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance, paper_instance


def test_annealing_returns_the_true_total_of_an_order_that_is_no_worse():
    random = Random(1)
    for _ in range(500):
        data = general_instance(random, 12)
        shop, order = engine.from_dict(data).shop, np.arange(len(data["jobs"]))
        before = naive.value(data, order)
        cooling = Cooling(200, float(shop.first.mean()), random.getrandbits(62) | 1)
        total = anneal(shop, True, order, 0, cooling, np.zeros(1, np.int64))
        assert sorted(order) == list(range(len(order)))
        assert shop.in_units(total) == naive.value(data, order) <= before


def test_the_sorting_bound_is_true_with_any_downtime():
    random, met = Random(2), 0
    for number in range(1500):
        data = (general_instance if number % 2 else paper_instance)(random, 5)
        shop, optimum = engine.from_dict(data).shop, naive.optimum(data)
        bound = shop.in_units(sorting_bound(shop))
        assert bound <= optimum, data
        met += bound == optimum
    assert met > 300


def test_local_search_nearly_always_finds_the_optimum_of_a_small_instance():
    random = Random(3)
    cases = [general_instance(random, 6) for _ in range(200)]
    results = [engine.solve(engine.from_dict(data), "local_search") for data in cases]
    hits = sum(r.exact_value == naive.optimum(d) for r, d in zip(results, cases, strict=True))
    assert hits >= 196


def test_local_search_repeats_itself_and_beats_the_rules():
    instance = engine.generate("availability", jobs=20, seed=4)
    first, second = (engine.solve(instance, "local_search", 60) for _ in range(2))
    assert first.order == second.order
    assert all(first.value < engine.solve(instance, r).value for r in ("spt", "spt_a", "spt_b"))


def test_multipliers_on_time_give_a_true_bound_with_any_downtime():
    random, close = Random(5), 0
    for number in range(300):
        data = (general_instance if number % 3 else paper_instance)(random, 6)
        shop, optimum = engine.from_dict(data).shop, naive.optimum(data)
        bound, order = capacity_bound(Incumbent(shop, Budget()))
        assert sorted(order) == list(range(len(order)))
        assert shop.in_units(bound) <= optimum, data
        close += shop.in_units(bound) > 0.6 * optimum
    assert close > 100


def test_multipliers_on_time_are_true_and_tight_where_the_optimum_of_many_jobs_is_known():
    random = Random(6)
    jobs = [{"m1": random.randint(1, 99), "m2": 40} for _ in range(4000)]
    downtime = [{"machine": 1, "start": 50_000, "end": 90_000}]
    instance = engine.from_dict({"jobs": jobs, "downtime": downtime})
    optimum = engine.solve(instance, "spt_a")
    assert optimum.status == "optimal"
    bound, _ = capacity_bound(Incumbent(instance.shop, Budget()))
    assert 0.99 * optimum.value < bound <= optimum.value


def test_many_jobs_start_close_to_their_bound():
    instance = engine.generate("availability", jobs=2000, length_percent=60, seed=7)
    best = first_incumbent(instance.shop, Budget())
    assert best.bound < best.cost < 1.01 * best.bound
    assert engine.solve(instance, "spt").value > 1.04 * best.cost


def test_annealing_ends_with_the_round_that_passes_its_time():
    shop = engine.generate("availability", jobs=60, max_time=100).shop
    costs = []
    for end in ({"until": 0}, {"rounds": 1}, {"rounds": 5}):
        improve(best := first_incumbent(shop, Budget()), **end)
        costs.append(best.cost)
    assert costs[0] == costs[1] > costs[2]


def test_a_long_proof_starts_from_the_order_of_local_search(monkeypatch):
    starts = []
    monkeypatch.setattr(exact, "JOBS_PROVEN_QUICKLY", 0)
    monkeypatch.setattr(exact, "MOST_OPENING_SECONDS", math.inf)
    monkeypatch.setattr(exact, "prove", lambda best, _: starts.append(best.in_units(best.cost)))
    instance = engine.generate("availability", jobs=40, max_time=100)
    engine.solve(instance, "exact", 3600, threads=1)
    assert starts == [engine.solve(instance, "local_search", 3600).exact_value]
