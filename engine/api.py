"""Solve, compare and generate, for any problem."""

from collections.abc import Iterable
from random import Random
from typing import Any

from engine.model.instance import AnyInstance
from engine.model.record import validate
from engine.problems import from_dict, problem_for
from engine.problems.own_methods import (
    OWN_ORDER,
    OWN_ORDER_LABEL,
    Order,
    OrderFunction,
    own_function,
    own_order,
)
from engine.problems.solving import run_method, with_ratios
from engine.schedule.result import Result
from engine.search.budget import DEFAULT_TIME_LIMIT, Budget
from engine.search.method import Method


def methods(instance: AnyInstance) -> list[Method[Any]]:
    """The methods for this instance's problem and objective."""
    return list(problem_for(instance.variant).methods(instance))


def method_label(instance: AnyInstance, name: str) -> str:
    """What people call a method. A user's own function goes by its name."""
    labels = {method.name: method.label for method in methods(instance)}
    return {**labels, OWN_ORDER: OWN_ORDER_LABEL}.get(name, name)


def solve(
    instance: AnyInstance,
    method: str | OrderFunction = "exact",
    time_limit: float = DEFAULT_TIME_LIMIT,
    *,
    order: Order | None = None,
    budget: Budget | None = None,
) -> Result:
    """Run one method and check its schedule.

    `method` is a name, or your own function from an instance to an order. `order` times that
    order instead. Pass a new `budget`, in place of `time_limit`, to watch or stop the run from
    another thread.
    """
    problem = problem_for(instance.variant)
    if order is not None:
        chosen = own_order(problem, order)
    elif callable(method):
        chosen = own_function(problem, method)
    else:
        chosen = problem.method(instance, method)
    return run_method(problem, instance, chosen, budget or Budget(time_limit))


def compare(
    instance: AnyInstance,
    time_limit: float = DEFAULT_TIME_LIMIT,
    *,
    order: Order | None = None,
    extra: Iterable[OrderFunction] = (),
) -> list[Result]:
    """Every method's result with its ratio. Each method has `time_limit` to itself.

    Your own `order` and your `extra` functions compete too.
    """
    own = [] if order is None else [solve(instance, order=order)]
    own += [solve(instance, function, time_limit) for function in extra]
    return with_ratios([solve(instance, m.name, time_limit) for m in methods(instance)] + own)


def generate(variant: str, *, seed: int = 0, **settings: Any) -> AnyInstance:
    """A random instance. The same seed and settings always give the same one."""
    generator = validate(problem_for(variant).generator, settings)
    name = f"Generated, seed {seed}"
    return from_dict({"variant": variant, "name": name, **generator.build(Random(seed))})
