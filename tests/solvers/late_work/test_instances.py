from fractions import Fraction
from random import Random

import pytest

import engine
from engine import InputError
from engine.base.errors import ScheduleError
from engine.problems.late_work.problem import PROBLEM
from engine.problems.solving import checked_result
from engine.samples import load_sample
from engine.schedule.plan import Plan
from engine.search.method import Solution


def make(jobs, **keys):
    rows = [dict(zip(("m1", "m2", "weight"), job, strict=False)) for job in jobs]
    return engine.from_dict({"variant": "late_work", "jobs": rows, **keys})


def test_a_value_keeps_all_twelve_decimals():
    result = engine.solve(make([(0.000001, 0.000002, 0.000007)], due=0.000002))
    assert result.exact_value == Fraction(7, 10**12)
    assert '"value": 0.000000000007,' in result.to_json()


def test_the_due_date_is_required_and_a_weight_is_not():
    assert engine.solve(make([(2, 3)], due=1)).value == 4
    with pytest.raises(InputError, match="due: the value is missing"):
        make([(2, 3)])
    with pytest.raises(InputError, match="job 1, weight: -1 is negative"):
        make([(2, 3, -1)], due=1)


@pytest.mark.parametrize("divisor", [1, 10**5, 10**6])
def test_ten_thousand_long_or_fine_times_do_not_overflow(divisor):
    draw = Random(1).randint
    jobs = [(draw(1, 10**7) / divisor, draw(1, 10**7) / divisor, draw(1, 20)) for _ in range(10**4)]
    instance = make(jobs, due=2 * 10**10 // divisor)
    result = engine.solve(instance, "exact", 0.3)
    assert 0 < result.exact_bound <= result.exact_value


@pytest.mark.parametrize("jobs", [[(10**12, 10**12 - 1)] * 3, [(10**9 + 1, 1, 10**12), (1, 1, 1)]])
def test_totals_that_would_overflow_are_refused(jobs):
    with pytest.raises(InputError, match="overflow"):
        make(jobs, due=5)


def test_large_round_numbers_are_not_refused():
    instance = make([(10**9, 2 * 10**9, 10**12), (3 * 10**9, 10**9, 10**11)], due=10**9)
    assert engine.solve(instance).exact_value == 2 * 10**21 + 4 * 10**20


def test_the_checker_counts_waiting_and_refuses_a_wrong_plan():
    instance = make([(1, 1, 5), (1, 1, 1)], due=3)
    waits = Solution(Plan((0, 1), (0, 2_500_000, 0, 0)))
    assert checked_result(PROBLEM, instance, "own", waits).value == 5 * 0.5 + 1
    for wrong in (Solution(Plan((0, 0))), Solution(Plan((0, 1)), value=Fraction(1))):
        with pytest.raises(ScheduleError):
            checked_result(PROBLEM, instance, "own", wrong)


@pytest.mark.parametrize("share", [0, 10, 50, 90, 100])
def test_the_generator_follows_its_settings(share):
    settings = {"min_time": 3, "max_time": 6, "min_weight": 2, "max_weight": 4, "due_percent": 70}
    instance = engine.generate("late_work", jobs=100, shorter_first_percent=share, **settings)
    times = [time for job in instance.jobs for time in (job.m1, job.m2)]
    assert set(times) == {3, 4, 5, 6}
    assert {job.weight for job in instance.jobs} == {2, 3, 4}
    assert sum(job.m1 < job.m2 for job in instance.jobs) == share
    assert instance.due == int(Fraction(70, 100) * sum(times) / 2)


def test_a_seed_keeps_its_jobs_when_the_due_date_changes():
    early, late = (engine.generate("late_work", seed=9, due_percent=due) for due in (10, 90))
    assert early.jobs == late.jobs != engine.generate("late_work", seed=8).jobs


@pytest.mark.parametrize("settings", [{"min_time": 11}, {"min_weight": 6}, {"max_time": 1}])
def test_an_empty_range_is_refused(settings):
    with pytest.raises(InputError, match=r"Swap|Widen"):
        engine.generate("late_work", **settings)


@pytest.mark.parametrize("stem", PROBLEM.samples)
def test_each_sample_is_proven_and_beats_johnson(stem):
    instance = load_sample(stem)
    result = engine.solve(instance)
    assert result.status == "optimal"
    assert 0 < result.value < engine.solve(instance, "johnson").value
