"""The offline optimum: the makespan problem of availability, with work that always resumes."""

from dataclasses import replace

from engine.availability.makespan.exact import solve_resumable
from engine.core.budget import Budget
from engine.core.problem import Solution
from engine.semi_online.instance import SemiOnlineInstance
from engine.semi_online.premise import Foresight, wrong_figure


def foresight(instance: SemiOnlineInstance, budget: Budget) -> Foresight:
    return _known_from(instance, solve_resumable(instance.shop, budget))


def exact(instance: SemiOnlineInstance, budget: Budget) -> Solution:
    solution = solve_resumable(instance.shop, budget)
    if fault := wrong_figure(_known_from(instance, solution)):
        return replace(solution, notes=[*solution.notes, f"{fault.capitalize()}."])
    return solution


def _known_from(instance: SemiOnlineInstance, offline: Solution) -> Foresight:
    assert offline.bound is not None and offline.value is not None
    return Foresight.of(instance, offline.bound, offline.value)
