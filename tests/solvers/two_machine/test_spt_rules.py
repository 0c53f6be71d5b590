from collections import Counter
from fractions import Fraction
from random import Random

import engine
from tests.naive import flow_shop as naive
from tests.naive.instances import paper_instance


def test_no_reported_guarantee_is_exceeded():
    random, seen = Random(2), Counter()
    for _ in range(3000):
        data = paper_instance(random, 5)
        if equal := random.choice([None, None, "m1", "m2"]):
            data["jobs"] = [job | {equal: data["jobs"][0][equal]} for job in data["jobs"]]
        instance, optimum = engine.from_dict(data), naive.optimum(data)
        for method in ("spt", "spt_a", "spt_b"):
            result = engine.solve(instance, method)
            seen[method, result.guarantee is None] += 1
            if result.guarantee is None:
                assert result.notes[0].startswith("No guarantee")
            else:
                assert result.exact_value <= Fraction(result.guarantee) * optimum, (method, data)
            assert result.status != "optimal" or result.exact_value == optimum
    assert len(seen) == 6


def test_each_rule_sorts_by_its_own_key():
    jobs = [{"m1": 1, "m2": 9}, {"m1": 8, "m2": 1}, {"m1": 3, "m2": 3}]
    instance = engine.from_dict({"jobs": jobs})
    assert engine.solve(instance, "spt").order == ["J3", "J2", "J1"]
    assert engine.solve(instance, "spt_a").order == ["J1", "J3", "J2"]
    assert engine.solve(instance, "spt_b").order == ["J2", "J3", "J1"]


def test_no_guarantee_outside_the_papers_setting():
    base = {"jobs": [{"m1": 2, "m2": 1}] * 2}
    window = {"machine": 1, "start": 1, "end": 3}
    for change in (
        {"downtime": [window | {"machine": 2}]},
        {"downtime": [window | {"crossable": False}]},
        {"downtime": [window], "redo": 0.5},
        {"downtime": [window, {"machine": 1, "start": 4, "end": 5}]},
    ):
        for method in ("spt", "spt_a", "spt_b"):
            result = engine.solve(engine.from_dict(base | change), method)
            assert result.guarantee is None
            assert "at most one window" in result.notes[0]
