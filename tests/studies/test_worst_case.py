from itertools import islice

import pytest

import engine
from engine.studies.worst_case import worst_case_steps
from tests.naive import flow_shop


def true_ratio(found, method, **keys):
    data = found.instance.to_dict() | keys
    order = map(found.instance.job_names.index, engine.solve(found.instance, method).order)
    return float(flow_shop.value(data, order) / flow_shop.optimum(data))


def test_compact_h2_climbs_toward_three_halves_within_its_premise():
    found = engine.worst_case("semi_online", "h2_compact", premise="inside", steps=1500)
    assert 1.4 < found.ratio <= found.guarantee == 1.5
    assert found.ratio == true_ratio(found, "h2_compact", objective="makespan")


def test_compact_h2_passes_three_halves_outside_it():
    found = engine.worst_case("semi_online", "h2_compact", premise="outside", steps=1500)
    assert found.guarantee is None
    assert found.ratio > 1.5


def test_spt_passes_1_4_within_its_premise():
    found = engine.worst_case("availability", "spt", premise="inside", steps=1500)
    assert 1.4 < found.ratio <= found.guarantee
    assert found.ratio == true_ratio(found, "spt")


@pytest.mark.parametrize(
    ("method", "objective"),
    [
        *((name, "total_completion") for name in ("spt", "spt_a", "spt_b")),
        *((name, "makespan") for name in ("johnson", "h1")),
    ],
)
def test_no_record_passes_its_guarantee(method, objective):
    steps = worst_case_steps("availability", method, "inside", 5, 1, {"objective": objective})
    records = [found for found in islice(steps, 800) if found]
    assert records
    assert all(found.ratio <= found.guarantee for found in records)


@pytest.mark.parametrize(
    ("variant", "method"),
    [("late_work", "johnson"), ("interval", "upper"), ("two_job", "first_job_first")],
)
def test_every_problem_has_a_seeded_search(variant, method):
    found = engine.worst_case(variant, method, steps=300, seed=2)
    assert found.ratio > 1
    assert found == engine.worst_case(variant, method, steps=300, seed=2)


def test_a_method_without_a_guarantee_has_no_case_inside():
    assert engine.worst_case("semi_online", "arrival", premise="inside", steps=20) is None


@pytest.mark.parametrize(
    ("machine", "seed", "ratio", "reached"), [(1, 69, 3 / 2, 1.25), (2, 7, 4 / 3, 1.15)]
)
def test_lee_climbs_toward_each_ratio_and_never_passes_it(machine, seed, ratio, reached):
    """It is optimal on most instances, so these seeds start where it is not."""
    windows = {"windows_m1": 2 - machine, "windows_m2": machine - 1, "quarter": 2 * machine}
    settings = {"objective": "makespan", "length_percent": 50, **windows}
    steps = worst_case_steps("availability", "lee", "inside", 4, seed, settings)
    records = [found for found in islice(steps, 1500) if found]
    assert all(found.ratio <= found.guarantee for found in records)
    worst = [found for found in records if found.guarantee == pytest.approx(ratio)][-1]
    assert reached < worst.ratio == true_ratio(worst, "lee")


def test_a_study_without_methods_keeps_the_released_ones():
    rows = engine.study("availability", settings={"objective": "makespan"}, count=1, workers=1)
    assert [row["method"] for row in rows] == [
        "exact",
        "johnson",
        "longest_first",
        "ratio_order",
        "h1",
    ]
