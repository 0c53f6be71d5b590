from fractions import Fraction
from random import Random

import pytest

import engine
from engine import Budget
from engine.solvers.late_work.dynamic_programming import OUT_OF_MEMORY, dynamic_programming
from tests.naive import late_work as naive

EXACT_METHODS = ("exact", "enumeration", "dynamic_programming")


def test_each_equals_brute_force_over_all_orders():
    random = Random(1)
    for _ in range(300):
        data = naive.random_instance(random)
        instance, optimum = engine.from_dict(data), naive.optimum(data)
        for method in EXACT_METHODS:
            result = engine.solve(instance, method)
            assert result.exact_value == result.exact_bound == optimum, (method, data)
            assert naive.value(data, result.plan.sequence) == optimum


def test_a_second_order_for_machine_2_never_helps():
    random = Random(2)
    for _ in range(60):
        data = naive.random_instance(random, most_jobs=4)
        assert naive.optimum_with_two_orders(data) == naive.optimum(data), data


@pytest.mark.parametrize("method", EXACT_METHODS)
@pytest.mark.parametrize(("due", "late"), [(0, "12.35"), (10**12, "0"), (0.3, "11.4")])
def test_due_dates_at_the_extremes(method, due, late):
    jobs = [{"m1": 0.1, "m2": 0.2, "weight": 2.5}, {"m1": 0, "m2": 0}, {"m1": 4, "m2": 7.6}]
    data = {"variant": "late_work", "due": due, "jobs": [*jobs, {"m1": 1, "m2": 1, "weight": 0}]}
    # At 0.3 the first job is done, and the third has had 0.2 on machine 1.
    result = engine.solve(engine.from_dict(data), method)
    assert (result.status, result.exact_value) == ("optimal", Fraction(late))


@pytest.mark.parametrize("method", EXACT_METHODS)
def test_a_job_can_be_worth_starting_on_machine_1_only(method):
    jobs = [{"m1": 9, "m2": 1, "weight": 2}, {"m1": 1, "m2": 9, "weight": 3}]
    result = engine.solve(
        engine.from_dict({"variant": "late_work", "due": 6, "jobs": jobs}), method
    )
    assert (result.order, result.value) == (["J2", "J1"], 3 * 4 + 2 * (4 + 1))


def test_they_agree_on_the_papers_sizes():
    for seed in range(15):
        instance = engine.generate("late_work", seed=seed, jobs=14 + seed % 5)
        results = [engine.solve(instance, method, 60) for method in EXACT_METHODS]
        assert len({(result.status, result.value) for result in results}) == 1
        assert results[0].status == "optimal"


@pytest.mark.parametrize("method", EXACT_METHODS)
@pytest.mark.parametrize("time_limit", [0, 0.05])
def test_out_of_time_gives_a_schedule_and_a_true_bound(method, time_limit):
    instance = engine.generate("late_work", seed=3, jobs=300, max_time=100, max_weight=20)
    result = engine.solve(instance, method, time_limit)
    assert result.exact_bound <= engine.solve(instance, "exact", 60).exact_value
    assert result.exact_value <= engine.solve(instance, "johnson").exact_value


@pytest.mark.parametrize("method", EXACT_METHODS)
def test_stop_ends_a_search_that_has_no_time_limit(method):
    instance = engine.generate("late_work", jobs=2000, max_time=10**7, shorter_first_percent=30)
    budget = Budget(10**6)
    budget.stop()
    result = engine.solve(instance, method, budget=budget)
    assert result.status == "feasible"
    assert result.notes[0].startswith("Stopped early")
    assert budget.best_value == result.exact_value


def test_the_dynamic_programme_stays_within_its_states():
    instance = engine.generate("late_work", seed=1, jobs=18, max_time=10**6, due_percent=60)
    solution = dynamic_programming(instance.shop, Budget(60), most_states=20)
    assert solution.notes == [OUT_OF_MEMORY]
    assert solution.bound <= engine.solve(instance).exact_value <= solution.value
