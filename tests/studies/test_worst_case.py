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
