from random import Random

import pytest

import engine
from engine.search.budget import Budget
from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.parallel import is_few_on_parallel_machines, solve_by_sets
from tests.naive.shop import OBJECTIVES, job_shop_optimum
from tests.naive.shops import random_job_shop


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_sets_give_the_optimum_wherever_they_are_used(objective):
    used = 0
    for seed in range(40):
        data = random_job_shop(Random(seed), 4, 1 + seed % 3, 1) | {"objective": objective}
        shop = engine.from_dict(data).shop_model
        if is_few_on_parallel_machines(shop):
            for _ in solve_by_sets(best := Best(shop, Budget(600))):
                pass
            solution = best.solution({})
            assert solution.value == solution.bound == job_shop_optimum(data), seed
            used += 1
    assert 5 < used < 40


def test_fourteen_jobs_on_three_machines_are_proven():
    settings = {"jobs": 14, "machines": 1, "copies": 3, "objective": "weighted_tardiness"}
    result = engine.solve(engine.generate("job_shop", **settings), "exact", 300)
    assert (result.status, result.details["nodes"]) == ("optimal", 0)
