from random import Random

import pytest

import engine
from engine.base.errors import ScheduleError
from engine.problems import from_dict
from engine.problems.solving import checked_result
from engine.problems.two_job.problem import PROBLEM
from engine.samples import load_sample
from engine.schedule.plan import Plan
from engine.search.method import Solution
from tests.naive import two_job as naive


def shop(first, second, **keys):
    jobs = [
        {"operations": [{"machine": machine, "time": time} for machine, time in route]}
        for route in (first, second)
    ]
    return from_dict({"variant": "two_job", "jobs": jobs, **keys})


def starts(result):
    return {(each.job, each.step): each.start for each in result.operations}


def test_every_interleaving_is_timed_as_brute_force_times_it():
    for seed in range(60):
        data = naive.random_instance(Random(seed), longest=3)
        instance = from_dict(data)
        for sequence, ends in naive.schedules(data):
            result = checked_result(PROBLEM, instance, "any", Solution(Plan(sequence)))
            timed = {(int(o.job == "J2"), o.step): o.end_tick for o in result.operations}
            assert (timed, result.exact_value) == (ends, naive.value(data, ends)), data


@pytest.mark.parametrize(("job", "rule"), [(0, "first_job_first"), (1, "second_job_first")])
def test_the_favoured_job_is_never_held_up(job, rule):
    for seed in range(80):
        data = naive.random_instance(Random(seed), longest=4) | {"precedence": []}
        every = [ends for _, ends in naive.schedules(data)]
        instance = from_dict(data)
        operations = engine.solve(instance, rule).operations
        favoured = [each for each in operations if each.job == instance.job_names[job]]
        assert len(favoured) == sum(step["time"] > 0 for step in data["jobs"][job]["operations"])
        for each in favoured:
            assert each.end_tick == min(ends[job, each.step] for ends in every), data


def test_rules_give_schedules_that_brute_force_knows():
    for seed in range(80):
        data = naive.random_instance(Random(f"rules {seed}"), longest=4)
        known = dict(naive.schedules(data))
        for result in engine.compare(from_dict(data)):
            assert result.exact_value == naive.value(data, known[result.plan.sequence]), data


def test_earliest_start_gives_the_machine_to_whoever_is_there_first():
    result = engine.solve(shop([("A", 2), ("C", 1)], [("B", 1), ("C", 9)]), "earliest_start")
    assert starts(result) == {("J1", 1): 0, ("J2", 1): 0, ("J2", 2): 1, ("J1", 2): 10}


def test_earliest_start_takes_turns_on_ties():
    result = engine.solve(shop([("A", 1)] * 3, [("A", 1)] * 3), "earliest_start")
    assert result.plan.sequence == (0, 1, 0, 1, 0, 1)


def test_a_short_step_uses_the_gap_that_a_long_one_cannot():
    downtime = [{"machine": "A", "start": 2, "end": 5, "crossable": False}]
    for result in engine.compare(shop([("A", 3)], [("A", 2)], downtime=downtime)):
        assert starts(result) == {("J2", 1): 0, ("J1", 1): 5}


def test_your_own_order_is_an_interleaving():
    instance = load_sample("aggoune_example")
    assert engine.solve(instance, order=["J2"] * 4 + ["J1"] * 4).value == 13
    with pytest.raises(engine.InputError, match=r'job "J1" stands 1 time.* has 4 operation'):
        engine.solve(instance, order=["J1", "J2"])


@pytest.mark.parametrize(
    "plan",
    [
        Plan(()),
        Plan((0, 0)),
        Plan((0, 2)),
        Plan((0, 1, 1)),
        Plan((-1, 0)),
        Plan((1, 0)),
        Plan((0, 1), (0, 0)),
    ],
)
def test_a_forged_plan_is_refused(plan):
    instance = shop([("A", 1)], [("B", 1)], precedence=[{"before": ["J1", 1], "after": ["J2", 1]}])
    with pytest.raises(ScheduleError):
        checked_result(PROBLEM, instance, "forged", Solution(plan))


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"precedence": [{"before": ["J1", 2], "after": ["J2", 1]}]}, "before step 2 of"),
        ({"downtime": [{"machine": "B", "start": 0, "end": 1}]}, "in downtime"),
    ],
)
def test_the_checker_refuses_a_schedule_made_without_a_constraint(change, fault):
    instance = shop([("A", 2), ("A", 0)], [("B", 2)])
    result = engine.solve(instance)
    with pytest.raises(ScheduleError, match=fault):
        PROBLEM.check(instance.changed(**change), result.plan, result.operations)
