from random import Random

import pytest

import engine
from engine.search.budget import Budget
from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.bounds import raise_bounds
from engine.solvers.job_shop.exact import branch_and_bound, exact
from engine.solvers.job_shop.graph import sequencing_of
from engine.solvers.job_shop.rules import given
from engine.solvers.job_shop.tree.search import BranchAndBound
from tests.naive.job_shop import optimum, random_pinned_shop
from tests.naive.shop import OBJECTIVES, job_shop_optimum
from tests.naive.shops import random_job_shop

AMPLE = 120


def from_a_rule(data):
    shop = engine.from_dict(data).shop_model
    best = Best(shop, Budget(AMPLE))
    best.offer(sequencing_of(shop, given(shop)), best.graph)
    return best


def by_tree_alone(data):
    """Without the local search or the bounds, the tree must also find the optimum."""
    best = from_a_rule(data)
    for _ in BranchAndBound(best).slices():
        pass
    return best.solution({})


def has_work(data):
    return bool(engine.from_dict(data).shop_model.steps)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_exact_proves_the_optimum(objective):
    for seed in range(15):
        random = Random(f"{objective}{seed}")
        data = random_job_shop(random, random.randint(1, 4), random.randint(1, 3), 2)
        data["objective"] = objective
        result = engine.solve(engine.from_dict(data), "exact", AMPLE)
        assert (result.status, result.exact_value) == ("optimal", job_shop_optimum(data)), seed


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_tree_alone_finds_the_optimum_and_no_bound_passes_it(objective):
    tight = 0
    for seed in range(40):
        random = Random(f"tree{objective}{seed}")
        jobs, steps = random.choice(((3, 3), (4, 2), (5, 1)))
        data = random_job_shop(random, jobs, random.randint(1, 3), steps) | {"objective": objective}
        if has_work(data):
            least, solution = job_shop_optimum(data), by_tree_alone(data)
            assert solution.value == solution.bound == least, seed
            raise_bounds(best := from_a_rule(data))
            assert best.solution({}).bound <= least, seed
            tight += best.solution({}).bound == least
    assert tight >= 3


def test_every_method_keeps_the_pins_or_says_that_none_can():
    refused = kept = 0
    for seed in range(100):
        data = random_pinned_shop(Random(seed))
        instance, least = engine.from_dict(data), optimum(data)
        names = [method.name for method in engine.methods(instance)]
        for name in ("exact", names[2 + seed % (len(names) - 2)]):
            if least is None:
                with pytest.raises(engine.InputError, match="pin"):
                    engine.solve(instance, name, AMPLE)
            else:
                result = engine.solve(instance, name, AMPLE)
                assert result.exact_value >= least, seed
                assert name != "exact" or result.exact_value == result.exact_bound == least, seed
        if least is not None and data["pins"]:
            assert by_tree_alone(data).value == least, seed
            kept += 1
        refused += least is None
    assert min(refused, kept) >= 15


@pytest.mark.parametrize(
    "settings",
    [
        {"jobs": 7, "machines": 6},
        {"jobs": 6, "machines": 5, "windows": 3, "redo": 0.5},
        {"jobs": 6, "machines": 4, "windows": 3, "redo": 1, "choices": 2},
        {"jobs": 6, "machines": 4, "objective": "weighted_tardiness"},
        {"jobs": 7, "machines": 4, "objective": "late_jobs", "windows": 2},
    ],
)
def test_a_proven_value_does_not_depend_on_the_threads_or_the_local_search(settings):
    instance = engine.generate("job_shop", seed=2, **settings)
    one, two = (branch_and_bound(instance.shop_model, Budget(AMPLE, threads)) for threads in (1, 2))
    assert one.value == one.bound == two.value == two.bound
    assert by_tree_alone(instance.to_dict()).value == one.value


def test_two_jobs_reach_the_geometric_method():
    shop = engine.generate("job_shop", jobs=2, machines=6, windows=2, redo=1).shop_model
    geometric, general = exact(shop, Budget(AMPLE)), branch_and_bound(shop, Budget(AMPLE))
    assert "nodes" in general.details
    assert "nodes" not in geometric.details
    assert geometric.value == geometric.bound == general.value


@pytest.mark.parametrize("method", ["exact", "local_search"])
@pytest.mark.parametrize("objective", ["max_lateness", "weighted_tardiness", "late_jobs"])
def test_of_plans_that_tie_the_one_that_ends_soonest_is_given(method, objective):
    data = engine.generate("job_shop", jobs=6, machines=4, seed=4).to_dict()
    data["jobs"].append({"due": 5, "operations": [{"machine": "Desk", "time": 5}]})
    shortest = engine.solve(engine.from_dict(data), "exact", AMPLE).value
    instance = engine.from_dict(data | {"objective": objective})
    assert engine.solve(instance, "edd").summary["makespan"] > shortest
    result = engine.solve(instance, method, AMPLE)
    assert (result.value, result.summary["makespan"]) == (0, shortest)


@pytest.mark.parametrize("method", ["exact", "local_search", "two_job_insertion"])
def test_no_time_at_all_still_gives_a_checked_plan(method):
    instance = engine.generate("job_shop", jobs=30, machines=10, windows=3, choices=2)
    result = engine.solve(instance, method, 0)
    assert result.status == "feasible"
    assert method == "two_job_insertion" or 0 < result.bound < result.value


@pytest.mark.parametrize("objective", ["makespan", "total_completion"])
def test_stop_keeps_the_best_plan_that_was_reported(objective):
    class Impatient(Budget):
        reports = 0

        def report(self, value=None, bound=None):
            super().report(value, bound)
            self.reports += value is not None and self.best_bound is not None
            if self.reports >= 2:
                self.stop()

    budget = Impatient(AMPLE)
    shop = engine.generate("job_shop", jobs=20, machines=20, objective=objective).shop_model
    solution = exact(shop, budget)
    assert budget.stopped
    assert (solution.value, solution.bound) == (budget.best_value, budget.best_bound)
    assert solution.bound < solution.value


def test_shortest_first_on_parallel_machines_is_proven_without_a_tree():
    settings = {"jobs": 200, "machines": 1, "copies": 4, "objective": "total_completion"}
    result = engine.solve(engine.generate("job_shop", **settings), "exact", AMPLE)
    assert (result.status, result.details["nodes"]) == ("optimal", 0)
