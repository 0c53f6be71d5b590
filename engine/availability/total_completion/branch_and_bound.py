"""The released import path of `experiments`."""

from engine.problems.availability import experiments

__all__ = ["experiments"]
