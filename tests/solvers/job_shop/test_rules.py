from random import Random

import pytest

import engine
from tests.naive.shop import job_shop_optimum
from tests.naive.shops import random_job_shop


def job(*route, **keys):
    return {"operations": [{"machine": m, "time": time} for m, time in route], **keys}


def shop(*jobs, **keys):
    return engine.from_dict({"format": 2, "variant": "job_shop", "jobs": list(jobs), **keys})


def pin(name, step, start, **keys):
    return {"job": name, "step": step, "start": start, **keys}


def test_every_rule_gives_a_checked_plan_that_is_no_better_than_the_optimum():
    for seed in range(60):
        data = random_job_shop(Random(seed), 3, 2 + seed % 2, 2)
        instance, least = engine.from_dict(data), job_shop_optimum(data)
        for method in engine.methods(instance)[2:]:
            assert engine.solve(instance, method.name).exact_value >= least, (seed, method.name)


@pytest.mark.parametrize(
    ("rule", "order"),
    [
        ("given", "ABC"),
        ("fifo", "CBA"),
        ("spt", "BAC"),
        ("wspt", "CBA"),
        ("edd", "ACB"),
        ("most_work_left", "BCA"),
        ("atc", "CAB"),
    ],
)
def test_a_free_machine_takes_the_job_that_the_rule_names(rule, order):
    instance = shop(
        job(("M", 4), name="A", release=3, due=8),
        job(("M", 3), ("N", 9), name="B", release=2, due=90),
        job(("M", 6), name="C", release=1, due=12, weight=5),
        job(("M", 5), name="First"),
    )
    done = [o.job for o in engine.solve(instance, rule).operations if o.machine == "M"]
    assert done == ["First", *order]


def test_an_operation_goes_to_the_machine_on_which_it_ends_first():
    step = {"choices": [{"machine": "Slow", "time": 9}, {"machine": "Fast", "time": 2}]}
    result = engine.solve(shop(*[{"operations": [step]}] * 5), "fifo")
    assert sorted(o.machine for o in result.operations) == ["Fast"] * 4 + ["Slow"]


def test_jacksons_rule_is_optimal_on_its_premise():
    for seed in range(40):
        random = Random(seed)
        routes = [random.choice(("AB", "BA", "A", "B")) for _ in range(4)]
        jobs = [job(*((m, random.randint(0, 5)) for m in route)) for route in routes]
        instance = shop(*jobs, machines=["A", "B"])
        result = engine.solve(instance, "jackson")
        assert (result.guarantee, result.value) == (1, job_shop_optimum(instance.to_dict()))


@pytest.mark.parametrize(
    ("route", "keys", "fault"),
    [
        ("ABA", {}, "visits a machine twice"),
        ("AB", {"objective": "total_completion"}, "not the makespan"),
        ("AB", {"downtime": [{"machine": "A", "start": 1, "end": 2}]}, "always available"),
    ],
)
def test_jacksons_rule_claims_nothing_off_its_premise(route, keys, fault):
    result = engine.solve(shop(job(*((m, 2) for m in route)), job(("B", 3)), **keys), "jackson")
    assert (result.guarantee, result.status) == (None, "feasible")
    assert fault in result.notes[0]


@pytest.mark.parametrize("redo", [0, 0.5, 1])
def test_two_job_insertion_is_optimal_for_two_jobs(redo):
    for seed in range(8):
        instance = engine.generate("job_shop", seed=seed, jobs=2, machines=4, windows=2, redo=redo)
        result = engine.solve(instance, "two_job_insertion")
        assert result.exact_value == job_shop_optimum(instance.to_dict())


def test_free_work_fills_the_gap_before_a_pin():
    instance = shop(job(("M", 2)), job(("M", 6)), job(("M", 3)), pins=[pin("J1", 1, 4)])
    starts = {o.job: o.start for o in engine.solve(instance, "given").operations}
    assert starts == {"J3": 0, "J1": 4, "J2": 6}


def test_pins_that_only_a_search_can_keep():
    """The changeover between the pins fits only by way of a third family."""
    jobs = [job(("M", 2), family=family) for family in "abb"]
    instance = shop(
        *jobs,
        job(("M", 2), family="c"),
        machines=["M"],
        setups=[{"machine": "M", "from": "a", "to": "b", "time": 9}],
        pins=[pin("J1", 1, 0), pin("J2", 1, 4)],
    )
    assert [o.job for o in engine.solve(instance, "spt").operations] == ["J1", "J4", "J2", "J3"]


@pytest.mark.parametrize(
    ("pins", "why"),
    [
        ([pin("J1", 2, 2)], 'step 2 of job "J1" cannot start at 2: the job is not ready before 3'),
        ([pin("J1", 1, 21)], '"A" stands still then; it could start at 25'),
        ([pin("J1", 1, 18)], '"A" stops before it is done'),
        ([pin("J1", 1, 0), pin("J2", 1, 1)], 'step 1 of job "J1" is pinned to "A" then'),
        ([pin("J1", 2, 3), pin("J2", 2, 5)], "there is no plan that does its earlier steps"),
        ([pin("J1", 2, 6), pin("J2", 2, 8)], '"B" has no time for a changeover'),
    ],
)
def test_pins_that_cannot_hold_get_an_error_that_says_why(pins, why):
    instance = shop(
        job(("A", 3), ("B", 1 + (pins[0]["start"] == 6))),
        job(("A", 3), ("B", 2)),
        downtime=[{"machine": "A", "start": 20, "end": 25, "redo": 1}],
        setups=[{"machine": "B", "time": 1}],
        pins=pins,
    )
    for method in ("exact", "fifo", "two_job_insertion"):
        with pytest.raises(engine.InputError, match="Move or remove a pin") as refusal:
            engine.solve(instance, method)
        assert why in str(refusal.value)
