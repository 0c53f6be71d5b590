"""Three ways to settle each conflict on the spot."""

from engine.problems.two_job.instance import TwoJobInstance
from engine.search.budget import Budget
from engine.search.method import Solution, plan_of
from engine.solvers.two_job.walk import follow, step_count


def first_job_first(instance: TwoJobInstance, _: Budget) -> Solution:
    return _solution(instance, [0] * step_count(instance.model.shop))


def second_job_first(instance: TwoJobInstance, _: Budget) -> Solution:
    return _solution(instance, [1] * step_count(instance.model.shop))


def earliest_start(instance: TwoJobInstance, _: Budget) -> Solution:
    return _solution(instance, [])


def _solution(instance: TwoJobInstance, winners: list[int]) -> Solution:
    path = follow(instance.model.shop, winners)
    return Solution(plan_of(path.sequence), path.cost * instance.model.cost_unit)
