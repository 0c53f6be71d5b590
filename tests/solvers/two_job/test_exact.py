import csv
import threading
from fractions import Fraction
from random import Random

import pytest

import engine
from engine.problems import from_dict
from engine.samples import load_sample
from engine.solvers.two_job import exact, search
from engine.solvers.two_job.bounds import corner_bound, cost_without_conflicts
from engine.solvers.two_job.shop import NEVER
from engine.solvers.two_job.survey import survey
from tests.naive import two_job as naive


def small_instances(count, label, **changes):
    for seed in range(count):
        data = naive.random_instance(Random(f"{label} {seed}"), longest=4) | changes
        yield data, from_dict(data)


def least_cost_of_a_sweep(instance, **aim):
    sweep = search.Search(instance.model.routes, search.PLAIN._replace(**aim))
    list(sweep.slices(engine.Budget()))
    return int(sweep.finishes["cost"].min()) * instance.model.cost_unit


@pytest.mark.parametrize("objective", naive.OBJECTIVES)
def test_exact_equals_brute_force(objective):
    for data, instance in small_instances(120, objective, objective=objective):
        best, model = naive.optimum(data), instance.model
        result = engine.solve(instance)
        assert (result.exact_value, result.status) == (best, "optimal"), data
        assert least_cost_of_a_sweep(instance) == best, data
        assert corner_bound(model.routes, 0, 0, 0) * model.cost_unit <= best, data
        assert cost_without_conflicts(model.routes) * model.cost_unit <= best, data


def test_a_beam_too_narrow_for_the_optimum_proves_nothing(monkeypatch):
    monkeypatch.setattr(exact, "BEAM_FROM_CELLS", 0)
    monkeypatch.setattr(exact, "BEAM_WIDTH", 1)
    for data, instance in small_instances(100, "beam"):
        assert engine.solve(instance).exact_bound == naive.optimum(data), data
    for seed in range(20):
        instance = engine.generate("two_job", seed=seed, jobs=40, machines=2)
        assert engine.solve(instance).exact_bound == least_cost_of_a_sweep(instance)


@pytest.mark.parametrize(
    "routes",
    [
        (
            [(1, 5, 0), (2, 1, 15), (2, 6, 0), (1, 4, 0)],
            [(2, 5, 0), (2, 3, 0), (1, 3, 0), (1, 6, 0)],
        ),
        (
            [(1, 5, 0), (2, 3, 16), (1, 5, 0), (2, 4, 10)],
            [(1, 3, 28), (1, 5, 0), (1, 2, 3), (2, 6, 0)],
        ),
        (
            [(1, 6, 19), (2, 1, 0), (2, 6, 18), (2, 6, 0)],
            [(1, 6, 0), (1, 2, 26), (1, 1, 0), (2, 5, 0)],
        ),
    ],
)
def test_tails_need_more_than_the_earliest_label_of_a_corner(routes):
    jobs = [
        {"operations": [{"machine": m, "time": time, "tail": tail} for m, time, tail in route]}
        for route in routes
    ]
    data = {"variant": "two_job", "jobs": jobs}
    instance, best = from_dict(data), naive.optimum(data)
    assert engine.solve(instance).exact_value == least_cost_of_a_sweep(instance) == best
    assert least_cost_of_a_sweep(instance, floor=NEVER - 1, every_finish=True) > best


@pytest.mark.parametrize("objective", naive.OBJECTIVES[1:])
def test_pruning_loses_nothing_on_long_routes(objective):
    """The survey prunes nothing, and one of its trade-offs is optimal."""
    settings = {"interruption": "mixed", "side_constraints": True, "windows": 12}
    instance = engine.generate("two_job", jobs=250, machines=2, objective=objective, **settings)
    result, data = engine.solve(instance), instance.to_dict()
    pairs = survey(instance.shop_model, result.plan.sequence, engine.Budget()).trade_offs
    values = [naive.value(data, {(0, 1): first, (1, 1): second}) for first, second in pairs]
    assert result.exact_bound == result.exact_value == min(values)


def test_the_trade_offs_equal_brute_force():
    for data, instance in small_instances(200, "trade-offs"):
        found = survey(instance.shop_model, engine.solve(instance).plan.sequence, engine.Budget())
        assert found.complete
        assert found.trade_offs == naive.trade_offs(data), data


def test_the_papers_example():
    plain, down = load_sample("aggoune_example"), load_sample("aggoune_example_downtime")
    assert engine.solve(plain).value == 11
    assert [engine.solve(down.changed(redo=redo)).value for redo in (0, 0.5, 1)] == [12, 12, 12]


def test_the_corners_of_the_papers_example():
    instance = load_sample("aggoune_example")
    found = survey(instance.shop_model, engine.solve(instance).plan.sequence, engine.Budget())
    dates = {(c.row, c.column): c.tick / 10**6 for c in found.corners(range(5), range(5))}
    assert dates == {(0, 0): 0, (1, 1): 2, (0, 2): 3, (2, 2): 6, (1, 3): 6}


def test_the_published_optima(public_files):
    with (public_files / "two_job" / "optima.csv").open() as table:
        optima = {row["file"]: int(row["makespan"]) for row in csv.DictReader(table)}
    assert optima
    for name, makespan in optima.items():
        result = engine.solve(engine.read(public_files / "two_job" / name), time_limit=600)
        assert (result.value, result.status) == (makespan, "optimal"), name


def test_weights_and_times_with_six_decimals_stay_exact():
    jobs = [
        {"operations": [{"machine": 1, "time": 1000.000001}], "weight": 0.000003},
        {"operations": [{"machine": 1, "time": 0.000007}], "weight": 9.999999},
    ]
    instance = from_dict({"variant": "two_job", "objective": "weighted_completion", "jobs": jobs})
    assert engine.solve(instance).exact_bound == Fraction(7 * 9_999_999 + 3 * 1_000_000_008, 10**12)


def test_lateness_can_be_negative():
    instance = load_sample("aggoune_example")
    jobs = [job | {"due": 20} for job in instance.to_dict()["jobs"]]
    result = engine.solve(instance.changed(objective="max_lateness", jobs=jobs))
    assert (result.value, result.status) == (-9, "optimal")


@pytest.mark.parametrize("objective", naive.OBJECTIVES)
def test_the_bound_is_true_at_every_pause(objective, monkeypatch):
    monkeypatch.setattr(search, "_CORNERS_A_SLICE", 20)
    instance = engine.generate(
        "two_job",
        jobs=50,
        machines=2,
        objective=objective,
        side_constraints=objective == "makespan",
    )
    best = engine.solve(instance).exact_value / instance.model.cost_unit
    sweep = search.Search(instance.model.routes, search.PLAIN)
    bounds = [
        min(sweep.least_open_cost(), sweep.finishes["cost"].min(initial=NEVER))
        for _ in sweep.slices(engine.Budget())
    ]
    assert bounds == sorted(bounds)
    assert bounds[0] < bounds[-1] <= best


@pytest.fixture(scope="module")
def crowded():
    instance = engine.generate("two_job", jobs=600, machines=2, interruption="mixed", windows=20)
    return instance, engine.solve(instance, time_limit=600).value


def test_without_time_there_is_still_a_schedule_and_a_bound(crowded):
    instance, best = crowded
    result = engine.solve(instance, time_limit=0)
    assert 0 < result.bound < best < result.value
    assert "time limit ran out" in result.notes[0]


def test_stop_keeps_the_best_schedule_so_far(crowded, monkeypatch):
    instance, best = crowded

    class StopsHalfway(engine.Budget):
        def report(self, value=None, bound=None):
            super().report(value, bound)
            if bound > 0.9 * best:
                self.stop()

    monkeypatch.setattr(search, "_CORNERS_A_SLICE", 2000)
    result = engine.solve(instance, budget=StopsHalfway(600))
    assert 0.9 * best < result.bound < best <= result.value
    assert result.value < engine.solve(instance, "earliest_start").value


def test_the_memory_limit_ends_the_search_with_a_true_bound(crowded, monkeypatch):
    instance, best = crowded
    monkeypatch.setattr(search, "MOST_BYTES", 1)
    result = engine.solve(instance, time_limit=600)
    assert result.bound < best <= result.value
    assert result.notes == [exact.MEMORY_NOTE]


def test_threads_may_share_an_instance(crowded):
    instance, best = crowded
    values = []
    threads = [
        threading.Thread(target=lambda: values.append(engine.solve(instance, time_limit=600).value))
        for _ in range(3)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert values == [best] * 3
