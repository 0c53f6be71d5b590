from random import Random
from statistics import mean

import pytest

import engine
from engine.problems.late_work.insights.early_share import early_share
from engine.solvers.late_work.list_scheduling.algorithm import CUT_SHORT
from engine.solvers.late_work.list_scheduling.rules import RULES
from tests.naive import late_work as naive

NAMES = [name for name, _, _ in RULES]


def test_the_methods_have_their_published_names():
    names = [method.name for method in engine.methods(engine.generate("late_work"))]
    rules = [f"s{k}" for k in range(1, 10)] + [f"d{k}" for k in range(1, 7)]
    assert names == ["exact", "enumeration", "dynamic_programming", "johnson", *rules]


@pytest.mark.parametrize("rule", [name for name in NAMES if name != "s9"])
def test_each_rule_equals_the_printed_algorithm(rule):
    random = Random(rule)
    for most_jobs in [7] * 60 + [40] * 3:
        data = naive.random_instance(random, most_jobs)
        result = engine.solve(engine.from_dict(data), rule)
        assert list(result.plan.sequence) == naive.list_scheduling(data, rule), data


def test_johnson_puts_jobs_with_equal_times_in_the_second_group():
    random = Random(7)
    for _ in range(100):
        data = naive.random_instance(random)
        order = engine.solve(engine.from_dict(data), "johnson").plan.sequence
        assert list(order) == naive.johnson(data)


def test_the_random_rule_repeats_itself():
    instance = engine.generate("late_work", jobs=30)
    orders = [engine.solve(instance, name).order for name in ("s9", "s9", "s8")]
    assert orders[0] == orders[1] != orders[2]


def test_the_rules_come_out_near_the_papers_table_4():
    table = {"s1": 97.66, "s2": 92.40, "s6": 91.55, "s7": 91.03, "s8": 73.87, "johnson": 69.57}
    table |= {"s3": 76.17, "s4": 78.68, "s5": 81.64, "s9": 78.41}
    # D2 and D4 are left out: as printed they do not reproduce (docs/methods/late-work.md).
    table |= {"d1": 83.23, "d3": 80.44, "d5": 81.25, "d6": 81.85}
    shares = {name: [] for name in table}
    for seed in range(100):
        instance = engine.generate("late_work", seed=seed, jobs=10 + 2 * (seed % 5))
        optimum = engine.solve(instance).exact_value
        for name in table:
            value = engine.solve(instance, name).exact_value
            shares[name].append(float(100 * early_share(instance, value, optimum)))
    means = {name: mean(shares[name]) for name in table}
    assert means == pytest.approx(table, abs=3)
    assert max(means, key=means.get) == "s1"
    assert min(means, key=means.get) == "johnson"


def test_only_a_long_dynamic_ranking_yields_to_the_time_limit():
    assert engine.solve(engine.generate("late_work"), "d1", 0).notes == []
    large = engine.generate("late_work", jobs=5000)
    assert engine.solve(large, "s1", 0).notes == []
    assert engine.solve(large, "d1", 0).notes == [CUT_SHORT]
