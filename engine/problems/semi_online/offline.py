"""The offline optimum: the makespan problem of availability, with work that always resumes."""

from dataclasses import replace

from engine.problems.semi_online.instance import SemiOnlineInstance
from engine.problems.semi_online.premise import Foresight, wrong_figure
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.solvers.two_machine.makespan.exact import solve_resumable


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
