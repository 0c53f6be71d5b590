from collections import Counter
from fractions import Fraction
from random import Random

import engine
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance
from tests.solvers.two_machine.makespan.cases import shop_of


def test_no_reported_guarantee_is_exceeded():
    random, seen = Random(4), Counter()
    for _ in range(2000):
        data = general_instance(random, 5, "makespan", resumable=random.random() < 0.8)
        if random.random() < 0.3:
            data["downtime"] = [window | {"machine": 1} for window in data["downtime"]]
        instance, optimum = engine.from_dict(data), naive.optimum(data)
        for method in ("johnson", "h1"):
            result = engine.solve(instance, method)
            seen[method, result.guarantee] += 1
            if result.guarantee is None:
                assert result.notes[0].startswith("No guarantee")
            else:
                assert result.exact_value <= Fraction(result.guarantee) * optimum, (method, data)
    assert len(seen) == 5


def test_each_rule_gives_its_own_order():
    instance = shop_of([(5, 1), (4, 9), (1, 2), (0, 1), (6, 5)])
    assert engine.solve(instance, "johnson").order == ["J4", "J3", "J2", "J5", "J1"]
    assert engine.solve(instance, "longest_first").order == ["J2", "J1", "J3", "J4", "J5"]
    assert engine.solve(instance, "ratio_order").order == ["J4", "J2", "J3", "J5", "J1"]


def test_h1_is_the_better_of_its_two_orders():
    random, winners = Random(5), set()
    for _ in range(200):
        instance = engine.from_dict(general_instance(random, 6, "makespan"))
        longest, ratio, h1 = (
            engine.solve(instance, method).exact_value
            for method in ("longest_first", "ratio_order", "h1")
        )
        assert h1 == min(longest, ratio)
        winners.add((longest < ratio, ratio < longest))
    assert len(winners) == 3


def test_ratios_that_floats_cannot_tell_apart():
    big = 10**11
    assert (
        engine.solve(shop_of([(big + 1, big + 2), (big, big + 1)]), "ratio_order").order[0] == "J2"
    )


def test_h1_needs_machine_2_back_before_the_plain_optimum():
    jobs = [(2, 3), (3, 2)]
    assert engine.solve(shop_of(jobs, (2, 1, 6.9)), "h1").guarantee == 1.5
    late = engine.solve(shop_of(jobs, (2, 1, 7)), "h1")
    assert late.guarantee is None
    assert "ends at 7, not before 7" in late.notes[0]
    assert engine.solve(shop_of(jobs, (1, 1, 2), redo=0.5), "h1").guarantee is None


def test_h1_has_no_ratio_outside_its_premise():
    instance = shop_of([(1, 2), (2, 5)], (2, 8, 100))
    h1 = engine.solve(instance, "h1")
    assert (h1.value, h1.guarantee, engine.solve(instance).value) == (101, None, 8)


def test_johnsons_rule_can_waste_a_window():
    instance = shop_of([(1, 1), (2, 6)], (1, 2, 8))
    johnson = engine.solve(instance, "johnson")
    assert (johnson.value, johnson.guarantee, engine.solve(instance).value) == (15, 2, 10)


def test_lee_moves_the_job_that_starts_the_last_run_to_the_front():
    instance = shop_of([(1, 2), (6, 7), (3, 1)], (1, 6, 12))
    assert (
        engine.solve(instance, "ratio_order").value == engine.solve(instance, "johnson").value == 21
    )
    lee = engine.solve(instance, "lee")
    assert (lee.order, lee.value, lee.guarantee) == (["J2", "J1", "J3"], 17, 1.5)


def test_lee_keeps_its_ratios_with_one_resumable_window():
    random, seen = Random(5), Counter()
    for _ in range(1000):
        data = general_instance(random, 5, "makespan", resumable=random.random() < 0.8)
        data["downtime"] = data["downtime"][: random.choice((1, 1, 2))]
        result = engine.solve(engine.from_dict(data), "lee")
        seen[result.guarantee and round(result.guarantee, 2)] += 1
        if result.guarantee:
            assert result.value <= result.guarantee * naive.optimum(data) + 1e-9, data
    assert seen.keys() == {None, 1, 1.33, 1.5}
