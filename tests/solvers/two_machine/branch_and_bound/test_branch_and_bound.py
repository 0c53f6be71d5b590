import math
from collections import Counter
from itertools import combinations
from random import Random

import pytest

import engine
from engine.problems.availability.experiments import (
    lower_bounds,
    solve_with,
    upper_bounds,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.method import BOUNDS, RULES
from tests.naive import flow_shop as naive
from tests.naive.instances import paper_instance


def shop(jobs, start, end, **keys):
    downtime = [{"machine": 1, "start": start, "end": end}]
    return {"jobs": [{"m1": a, "m2": b} for a, b in jobs], "downtime": downtime, **keys}


def tie_heavy(random):
    top, count = random.choice([1, 2, 3]), random.randint(3, 6)
    jobs = [(random.randint(0, top), random.randint(0, top + 1)) for _ in range(count)]
    start = random.randint(0, top * count // 2)
    return shop(jobs, start, start + random.randint(1, 6))


@pytest.fixture(scope="module")
def cases():
    random = Random(1)
    drawn = [(tie_heavy if number % 2 else paper_instance)(random) for number in range(500)]
    return [(data, engine.from_dict(data), naive.optimum(data)) for data in drawn]


@pytest.mark.parametrize(
    "rules", [c for size in range(5) for c in combinations(RULES, size)], ids=str
)
def test_every_mix_of_rules_keeps_an_optimum(cases, rules):
    cuts = Counter()
    for data, instance, optimum in cases if len(rules) in (1, 4) else cases[:150]:
        result = solve_with(instance, bounds=(), rules=rules, upper_bounds=False)
        assert (result.status, result.exact_value) == ("optimal", optimum), data
        cuts.update(result.details["cut_by_rule"])
    assert set(+cuts) == set(map(str, rules))


@pytest.mark.parametrize("bounds", [*((name,) for name in BOUNDS), BOUNDS], ids=str)
def test_each_bound_alone_and_all_together_keep_an_optimum(cases, bounds):
    cuts = Counter()
    for number, (data, instance, optimum) in enumerate(cases[:150]):
        rules = RULES if number % 3 == 0 else ()
        result = solve_with(instance, bounds=bounds, rules=rules, upper_bounds=False)
        assert (result.status, result.exact_value) == ("optimal", optimum), data
        cuts.update(result.details["cut_by_bound"])
    assert set(+cuts) == set(bounds)


def test_the_whole_method_agrees_with_brute_force(cases):
    for data, instance, optimum in cases[:200]:
        result = engine.solve(instance, "branch_and_bound")
        assert (result.status, result.exact_value) == ("optimal", optimum), data
        assert min(upper_bounds(instance).values()) >= optimum


def test_the_bounds_are_true_at_inner_nodes(cases):
    random, met = Random(2), Counter()
    for data, instance, _ in cases:
        count = len(data["jobs"])
        prefix = random.sample(range(count), random.randrange(count))
        bounds, optimum = lower_bounds(instance, prefix), naive.optimum(data, tuple(prefix))
        assert max(bounds.values()) <= optimum, (data, prefix)
        assert bounds["LB4"] >= max(bounds["LB1"], bounds["LB2"])
        assert bounds.get("LB3", bounds["LB4"]) >= max(bounds["LB1"], bounds["LB2"])
        met.update(name for name, bound in bounds.items() if bound == optimum)
    assert min(met[name] for name in BOUNDS) > 100


def test_rule_3_is_not_used_before_the_window():
    data = shop([(1, 1), *[(1, 2)] * 4], 2, 6)
    assert naive.optimum(data, (0,)) == 39
    assert solve_with(engine.from_dict(data), bounds=(), rules=[3], upper_bounds=False).value == 38


def test_the_papers_example_starts_with_its_longest_job():
    result = engine.solve(
        engine.from_dict(shop([(2, 2), (2, 3), (2, 4)], 3, 9)), "branch_and_bound"
    )
    assert (result.value, result.order[0]) == (33, "J3")


def test_without_bounds_and_rules_every_partial_schedule_is_a_node():
    instance = engine.generate("availability", jobs=4)
    assert solve_with(instance, bounds=(), rules=()).details["nodes"] == 1 + 4 + 12 + 24 + 24


def test_the_node_limit_leaves_a_true_bound(cases):
    unproven = 0
    for number, (data, instance, optimum) in enumerate(cases):
        limit = 1 + number % 20
        result = solve_with(instance, bounds=["LB4"], upper_bounds=False, node_limit=limit)
        assert result.exact_bound <= optimum and result.details["nodes"] <= limit, data
        if result.status != "optimal":
            unproven += 1
            assert f"It stopped at its limit of {limit} nodes." in result.notes
    assert unproven > 50


def test_twenty_jobs_are_proven_and_the_note_gives_the_counts():
    result = engine.solve(
        engine.generate("availability", jobs=20, seed=1), "branch_and_bound", math.inf
    )
    details = result.to_dict()
    assert result.status == "optimal"
    assert result.notes[0].startswith(f"{details['nodes']:,} nodes: ")
    assert f"LB5 cut {details['cut_by_bound']['LB5']:,}" in result.notes[0]
    assert f"rule 4 cut {details['cut_by_rule']['4']:,}" in result.notes[0]


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"redo": 0.5}, "work is lost"),
        ({"downtime": [{"machine": 2, "start": 1, "end": 2}]}, "machine 2 has downtime"),
        ({"downtime": [{"machine": 1, "start": s, "end": s + 1} for s in (1, 3)]}, "2 windows"),
        ({"jobs": [{"m1": 1, "m2": 1}] * 1001}, "up to 1,000 jobs"),
    ],
)
def test_outside_its_setting_it_says_why(keys, reason):
    instance = engine.from_dict({**shop([(2, 2), (2, 3)], 3, 9), **keys})
    result = engine.solve(instance, "branch_and_bound")
    assert result.status == "none" and reason in result.notes[0]
    with pytest.raises(engine.InputError, match=reason):
        lower_bounds(instance)


def test_unknown_switches_are_refused():
    instance = engine.generate("availability", jobs=3)
    for switches in ({"bounds": ["LB6"]}, {"rules": [0]}, {"node_limit": 0}):
        with pytest.raises(engine.InputError, match=next(iter(switches))):
            solve_with(instance, **switches)
