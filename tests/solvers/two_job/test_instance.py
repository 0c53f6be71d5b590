import json
from random import Random

import pytest

import engine
from engine.problems import from_dict
from engine.problems.two_job.problem import PROBLEM
from engine.samples import load_sample
from tests.naive import two_job as naive


def step(machine="A", time=1, **keys):
    return {"machine": machine, "time": time, **keys}


def shop(first=None, second=None, **keys):
    jobs = [{"operations": route or [step()] * 4} for route in (first, second)]
    return from_dict({"variant": "two_job", "jobs": jobs, **keys})


def before(job, number, other, later):
    return {"before": [job, number], "after": [other, later]}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"jobs": [{"operations": []}] * 3},
            "jobs: there are 3 jobs: a two-job shop has exactly 2",
        ),
        ({"first": [step(), step(" ")]}, "job 1, step 2, machine: the value is empty"),
        ({"first": [step(True)]}, "True is not a name"),
        ({"first": [step("x" * 201)]}, "the limit is 200"),
        ({"second": [step(time=-1)]}, "job 2, step 1, time: -1 is negative"),
        ({"first": [step(redo=2)]}, "redo: 2 is not a share"),
        ({"first": [step(tial=2)]}, 'Did you mean "tail"'),
        ({"first": [step()] * 10_001}, "10,001 operations: the limit is 10,000"),
        ({"precedence": [before("J3", 1, "J2", 1)]}, 'entry 1, before: there is no job "J3"'),
        ({"precedence": [before("J1", 1, "J2", 5)]}, 'entry 1, after: job "J2" has no step 5'),
        ({"precedence": [before("J1", 0, "J2", 1)]}, "has no step 0"),
        ({"precedence": [before("J1", 1.5, "J2", 1)]}, "1.5 is not a step"),
        ({"precedence": [{"before": "J1", "after": ["J2", 1]}]}, '"J1" does not name a step'),
        ({"first": [step(time=10**12)] * 10}, "would overflow"),
    ],
)
def test_bad_input_is_named(keys, message):
    with pytest.raises(engine.InputError) as refusal:
        shop(**keys)
    assert message in str(refusal.value)


def test_weighted_totals_that_would_overflow_are_refused():
    jobs = [{"operations": [step(time=10**7), step(time=1e-6)], "weight": w} for w in (1.000001, 2)]
    with pytest.raises(engine.InputError, match="would overflow"):
        shop(jobs=jobs, objective="weighted_completion")
    assert engine.solve(shop(jobs=jobs)).value == 20_000_000.000002


@pytest.mark.parametrize(
    ("entries", "cycle", "numbers"),
    [
        (
            [before("J1", 1, "J2", 1), before("J1", 3, "J2", 2), before("J2", 4, "J1", 2)],
            '"J1" step 3 → "J2" step 2 → "J2" step 4 → "J1" step 2 → "J1" step 3',
            "2 or 3",
        ),
        (
            [before("J1", 1, "J2", 1), before("J2", 1, "J1", 1)],
            '"J1" step 1 → "J2" step 1 → "J1" step 1',
            "1 or 2",
        ),
        ([before("J2", 3, "J2", 1)], '"J2" step 3 → "J2" step 1 → "J2" step 3', "1"),
        ([before("J2", 3, "J2", 3)], '"J2" step 3 → "J2" step 3', "1"),
    ],
)
def test_a_cycle_is_named(entries, cycle, numbers):
    with pytest.raises(engine.InputError) as refusal:
        shop(precedence=entries)
    assert str(refusal.value).endswith(f"cycle: {cycle}. Remove or change entry {numbers}.")


def test_cycles_and_only_cycles_are_refused():
    refused = 0
    for seed in range(400):
        data = naive.random_instance(Random(seed), cycles=True)
        data["precedence"] = [e for e in data["precedence"] if e["before"][0] != e["after"][0]]
        if naive.has_cycle(data):
            with pytest.raises(engine.InputError, match="cycle"):
                from_dict(data)
            refused += 1
        else:
            from_dict(data)
    assert 0 < refused < 400


def test_a_number_and_its_text_are_one_machine():
    downtime = [{"machine": "3", "start": 0, "end": 5}]
    instance = shop([step(3)], [step("3"), step(3.0)], downtime=downtime)
    result = engine.solve(instance)
    assert (result.value, instance.notes) == (8, ())
    assert [each["machine"] for each in result.to_dict()["operations"]] == [3, 3, 3]


def test_a_skipped_step_keeps_the_numbers_and_passes_its_precedence_on():
    instance = shop(
        [step("A", 4), step("B", 0, release=50, tail=50), step("A", 1)],
        [step("C", 0), step("B", 2)],
        precedence=[before("J1", 2, "J2", 1)],
    )
    result = engine.solve(instance)
    timed = [(each.job, each.step, each.start) for each in result.operations]
    assert (timed, result.value) == ([("J1", 1, 0), ("J1", 3, 4), ("J2", 2, 4)], 6)
    assert "its release and its tail" in instance.notes[0]
    assert "precedences pass" in instance.notes[1]


@pytest.mark.parametrize(
    ("keys", "note"),
    [
        ({"downtime": [{"machine": "Lath", "start": 1, "end": 2}]}, 'uses machine "Lath"'),
        ({"first": [step("a ")]}, '"a " and "A" count as two machines'),
        (
            {"first": [step(tail=1)], "objective": "max_lateness"},
            "Tails count towards the makespan",
        ),
    ],
)
def test_likely_slips_get_a_note(keys, note):
    (given,) = shop(**keys).notes
    assert note in given


def test_the_file_form_reads_back_the_same():
    for seed in range(30):
        instance = from_dict(naive.random_instance(Random(seed)))
        assert from_dict(json.loads(instance.to_json())) == instance


def test_the_result_has_no_order():
    assert "order" not in engine.solve(shop()).to_dict()


@pytest.mark.parametrize("operations", [1, 2, 3, 30])
@pytest.mark.parametrize("objective", naive.OBJECTIVES)
def test_the_generator_gives_two_routes_of_the_asked_length(operations, objective):
    settings = {"jobs": operations, "objective": objective, "interruption": "mixed"}
    instance = engine.generate("two_job", seed=3, side_constraints=True, **settings)
    assert [len(job.operations) for job in instance.jobs] == [operations] * 2
    assert instance == engine.generate("two_job", seed=3, side_constraints=True, **settings)
    assert not instance.notes
    assert engine.solve(instance).status == "optimal"


def test_the_generator_refuses_too_many_windows():
    with pytest.raises(engine.InputError, match="limit of 100,000"):
        engine.generate("two_job", windows=100_000)


@pytest.mark.parametrize("stem", PROBLEM.samples[:2])
def test_the_story_samples_beat_every_rule(stem):
    best, *rules = engine.compare(load_sample(stem))
    assert all(best.value < rule.value for rule in rules)
