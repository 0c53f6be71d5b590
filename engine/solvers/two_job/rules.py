"""Three ways to settle each conflict on the spot."""

from engine.search.budget import Budget
from engine.search.method import Solution, plan_of
from engine.solvers.two_job.shop import Model
from engine.solvers.two_job.walk import follow, step_count


def first_job_first(model: Model, _: Budget) -> Solution:
    return _solution(model, [0] * step_count(model.routes))


def second_job_first(model: Model, _: Budget) -> Solution:
    return _solution(model, [1] * step_count(model.routes))


def earliest_start(model: Model, _: Budget) -> Solution:
    return _solution(model, [])


def _solution(model: Model, winners: list[int]) -> Solution:
    path = follow(model.routes, winners)
    return Solution(plan_of(path.sequence), path.cost * model.cost_unit)
