import threading
from fractions import Fraction

import pytest

import engine
from engine.base.jit import kernel
from engine.problems.problem import proof_text
from engine.problems.solving import better_of, with_ratios
from engine.samples import load_sample
from engine.search.budget import interrupted


def result(value, bound=None):
    exact = (None if number is None else Fraction(number) for number in (value, bound))
    return engine.Result("availability", "test", *exact)


@pytest.mark.parametrize(
    ("results", "ratios", "upper"),
    [
        ([result(10, 10), result(15)], [1, 1.5], False),
        ([result(10, 8), result(16)], [1.25, 2], True),
        ([result(12, 10), result(10)], [1.2, 1], False),
        ([result(0, 0), result(3)], [1, None], False),
        ([result(-2, -2), result(-1), result(None)], [1, None, None], False),
    ],
)
def test_ratios_follow_the_best_bound(results, ratios, upper):
    compared = with_ratios(results)
    assert [r.ratio for r in compared] == ratios
    assert {r.ratio_is_upper_bound for r in compared} == {upper}


def test_two_runs_give_the_better_schedule_and_the_better_bound():
    for pair in ([result(12, 10), result(10, 7)], [result(10), result(11, 10)]):
        assert better_of(*pair) == better_of(*reversed(pair)) == result(10, 10)
    assert better_of(result(None), result(5)) == result(5)


def test_a_gap_is_rounded_up():
    assert proof_text(result(1_000_001, 1_000_000)) == "at most 0.01% above optimal"
    assert proof_text(result(3, 0)) == "at most 3 above optimal"


@kernel
def spin(flag):
    while not interrupted(flag):
        pass
    return True


def test_the_time_limit_reaches_a_running_kernel():
    budget = engine.Budget(0.05)
    with budget.running():
        assert spin(budget.flag)
    assert (budget.expired, budget.stopped) == (True, False)


def test_stop_reaches_a_running_kernel_from_another_thread():
    budget = engine.Budget(10**6)
    threading.Timer(0.05, budget.stop).start()
    with budget.running():
        assert spin(budget.flag)
    assert budget.stopped


@pytest.mark.parametrize("variant", engine.VARIANTS)
def test_without_any_time_exact_still_gives_a_schedule_and_a_true_bound(variant):
    instance = engine.generate(variant, jobs=14, seed=2)
    hurried, best = engine.solve(instance, time_limit=0), engine.solve(instance, time_limit=600)
    assert best.status == "optimal"
    assert hurried.exact_bound <= best.exact_value <= hurried.exact_value


@pytest.mark.parametrize("limit", [-1, float("nan"), "ten"])
def test_a_time_limit_must_be_a_time(limit):
    with pytest.raises(engine.InputError, match="time limit"):
        engine.solve(load_sample("print_shop"), time_limit=limit)


@pytest.mark.parametrize(
    ("order", "message"),
    [(["J1"], '"J2" is missing'), (["J1", "J1"], "stands 2 times"), (["J1", "X"], 'no job "X"')],
)
def test_an_own_order_must_name_each_job_once(order, message):
    with pytest.raises(engine.InputError, match=message):
        engine.solve(engine.generate("availability", jobs=2), order=order)


def test_an_own_function_competes():
    def shortest_first(instance):
        return sorted(instance.jobs, key=lambda job: job.m1 + job.m2)

    results = engine.compare(load_sample("print_shop"), extra=[shortest_first])
    ratios = {result.method: result.ratio for result in results}
    assert ratios["shortest_first"] == ratios["spt"] > ratios["exact"] == 1
