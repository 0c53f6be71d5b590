"""The papers' searches as solvers of shops: right where they say so, and silent elsewhere."""

from fractions import Fraction
from random import Random

import pytest

from engine.model.conversion import shop_of
from engine.model.time import TICKS
from engine.schedule.checker import check_schedule
from engine.schedule.decoder import decode
from engine.search.budget import Budget
from engine.solvers.two_job.solver import GEOMETRIC, schedule_pair
from engine.solvers.two_machine.solvers import TWO_MACHINE_SOLVERS
from tests.naive import shop as naive
from tests.naive.shops import random_job_shop, random_line


def assert_optimal(solver, data, optimum):
    shop = shop_of(data)
    found = solver.solve(shop, Budget(600))
    value = check_schedule(data, found.plan, decode(shop, found.plan))
    assert value == found.value == found.bound == optimum(data), data


@pytest.mark.parametrize("solver", TWO_MACHINE_SOLVERS, ids=lambda solver: solver.name)
def test_two_machines_are_solved_or_refused(solver):
    random, solved = Random(1), 0
    for _ in range(600):
        data = random_line(random, jobs=4, machines=2)
        data["objective"] = random.choice(("makespan", "total_completion", "max_lateness"))
        if random.random() < 0.7:
            data["setups"] = []
            for job in data["jobs"]:
                job.pop("release", None)
        if solver.supports(shop_of(data)):
            assert_optimal(solver, data, naive.line_optimum)
            solved += 1
    assert solved > 30


def test_two_jobs_are_solved_or_refused():
    random, solved = Random(2), 0
    for _ in range(600):
        data = random_job_shop(random, jobs=2, steps=3)
        if random.random() < 0.7:
            data["setups"] = []
        if GEOMETRIC.supports(shop_of(data)):
            assert_optimal(GEOMETRIC, data, naive.job_shop_optimum)
            solved += 1
    assert solved > 100


def test_a_pair_is_scheduled_as_if_the_others_were_downtime():
    random, solved, budget = Random(3), 0, Budget(600)
    for _ in range(200):
        data = {**random_job_shop(random, jobs=3, steps=3), "setups": [], "objective": "makespan"}
        machine, start = random.randrange(3), random.randint(0, 8)
        busy = {machine: [(start * TICKS, (start + 3) * TICKS)]}
        operations = schedule_pair(shop_of(data), (2, 0), busy, budget)
        if operations and not any("tail" in s for j in data["jobs"] for s in j["operations"]):
            taken = {"machine": f"M{machine}", "start": start, "end": start + 3, "crossable": False}
            pair = {**data, "jobs": data["jobs"][::-2], "downtime": [*data["downtime"], taken]}
            end = Fraction(max(operation.end_tick for operation in operations), TICKS)
            assert end == naive.job_shop_optimum(pair)
            solved += 1
    assert solved > 50
    assert budget.best_value is None
