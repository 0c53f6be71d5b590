"""The released import path of `experiments`."""

from engine.solvers.two_machine.total_completion.branch_and_bound import experiments

__all__ = ["experiments"]
