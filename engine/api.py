"""Solve, compare and generate, for any problem."""

from collections.abc import Iterable
from random import Random
from typing import Any

from engine.base.errors import InputError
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
    """The methods for this instance's problem and objective.

    Args:
        instance: From `read`, `from_dict` or `generate`.

    Returns:
        Each with a `name` for `solve`, a `label`, a `description`, and whether it `searches`.

    Example:
        >>> "exact" in [method.name for method in methods(generate("availability"))]
        True
    """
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
    threads: int | None = None,
) -> Result:
    """Run one method and check its schedule.

    Args:
        instance: From `read`, `from_dict` or `generate`.
        method: A name from `methods`, or your own function from an instance to an order.
        time_limit: Seconds of solving. Compiling does not count.
        order: Jobs or their names. This order is timed in place of a method.
        budget: A new `Budget`, to watch or stop the run from another thread. It replaces
            `time_limit` and `threads`.
        threads: The most cores that a search keeps busy; by default, all that it may use.

    Raises:
        InputError: The method is unknown, or the order does not fit.

    Example:
        >>> instance = from_dict({"jobs": [{"m1": 3, "m2": 5}, {"m1": 2, "m2": 1}]})
        >>> result = solve(instance, time_limit=5, threads=1)
        >>> result.status, result.value, result.order
        ('optimal', 13, ['J2', 'J1'])
    """
    if budget is not None and threads is not None:
        raise InputError("a budget has its own. Write Budget(time_limit, threads).", "threads")
    problem = problem_for(instance.variant)
    if order is not None:
        chosen = own_order(problem, order)
    elif callable(method):
        chosen = own_function(problem, method)
    else:
        chosen = problem.method(instance, method)
    return run_method(problem, instance, chosen, budget or Budget(time_limit, threads))


def compare(
    instance: AnyInstance,
    time_limit: float = DEFAULT_TIME_LIMIT,
    *,
    order: Order | None = None,
    extra: Iterable[OrderFunction] = (),
    threads: int | None = None,
) -> list[Result]:
    """Every method's result with its ratio. The ratio is to the optimum, or the best bound.

    Args:
        instance: From `read`, `from_dict` or `generate`.
        time_limit: Seconds for each method.
        order: Your own order, which competes too.
        extra: Your own functions from an instance to an order, which compete too.
        threads: The most cores that a search keeps busy.

    Example:
        >>> instance = from_dict({"jobs": [{"m1": 3, "m2": 5}, {"m1": 2, "m2": 1}]})
        >>> mine = compare(instance, order=["J1", "J2"])[-1]
        >>> mine.value, round(mine.ratio, 2)
        (17, 1.31)
    """
    own = [] if order is None else [solve(instance, order=order)]
    own += [solve(instance, function, time_limit) for function in extra]
    ours = [solve(instance, m.name, time_limit, threads=threads) for m in methods(instance)]
    return with_ratios(ours + own)


def generate(variant: str, *, seed: int = 0, **settings: Any) -> AnyInstance:
    """A random instance. The same seed and settings always give the same one.

    Args:
        variant: One of `VARIANTS`.
        seed: Any whole number.
        **settings: The problem's own, which `twoshop generate VARIANT --help` lists.

    Example:
        >>> len(generate("availability", jobs=12, seed=7).jobs)
        12
    """
    generator = validate(problem_for(variant).generator, settings)
    name = f"Generated, seed {seed}"
    return from_dict({"variant": variant, "name": name, **generator.build(Random(seed))})
