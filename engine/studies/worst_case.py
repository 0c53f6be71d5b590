"""A seeded search for a small instance on which a heuristic does as badly as it can."""

from collections.abc import Iterator, Mapping
from random import Random
from typing import Any, Literal, NamedTuple, get_args

from engine.api import generate, solve
from engine.base.errors import InputError, quoted
from engine.model.instance import AnyInstance
from engine.problems import from_dict
from engine.problems.own_methods import OrderFunction
from engine.problems.solving import with_ratios
from engine.studies.mutation import Data, mutated

Premise = Literal["any", "inside", "outside"]

MOST_JOBS = 10
_SECONDS_A_SOLVE = 5.0
_PATIENCE = 500


class WorstCase(NamedTuple):
    """`ratio` is to the proven optimum. `guarantee` is the method's on this very instance."""

    step: int
    instance: AnyInstance
    ratio: float
    guarantee: float | None


def worst_case(
    variant: str,
    method: str | OrderFunction,
    *,
    premise: Premise = "any",
    jobs: int = 5,
    steps: int = 3000,
    seed: int = 0,
    settings: Mapping[str, Any] | None = None,
) -> WorstCase | None:
    """Search for the small instance on which a method does worst.

    Args:
        variant: One of `VARIANTS`.
        method: A name, or your own function from an instance to an order.
        premise: "inside" keeps to instances on which the method has a guarantee, and "outside"
            to those on which it has none.
        jobs: The most jobs of an instance, from 2 to 10.
        steps: How many instances to try.
        seed: The same seed gives the same search.
        settings: The generator's, for the instances that the search starts at.

    Returns:
        The `instance`, its `ratio` and the method's `guarantee` on it. None if no instance met
        `premise`.

    Example:
        >>> worst_case("availability", "spt", jobs=3, steps=100).ratio > 1
        True
    """
    climb = worst_case_steps(variant, method, premise, jobs, seed, settings or {})
    return [None, *(best for _, best in zip(range(steps), climb, strict=False))][-1]


def worst_case_steps(
    variant: str,
    method: str | OrderFunction,
    premise: Premise,
    jobs: int,
    seed: int,
    settings: Mapping[str, Any],
) -> Iterator[WorstCase | None]:
    """The worst case so far, after each step of an endless climb that restarts when it stalls."""
    if premise not in get_args(Premise):
        raise InputError(f"{quoted(premise)} is unknown. Use any, inside or outside.", "premise")
    if not 2 <= jobs <= MOST_JOBS:
        raise InputError(f"{quoted(jobs)} does not fit. Use 2 to {MOST_JOBS}.", "jobs")
    random, best, step = Random(seed), None, 0
    while True:
        size = random.randint(2, jobs)
        start = generate(variant, seed=random.getrandbits(32), **{**settings, "jobs": size})
        data, height, stalled = _anonymous(start), 0.0, 0
        while stalled < _PATIENCE:
            step, stalled = step + 1, stalled + 1
            candidate = mutated(data, random, jobs)
            found = _measure(candidate, method, step)
            if found is not None:
                fits = premise == "any" or (found.guarantee is not None) == (premise == "inside")
                ratio = found.ratio if fits else 0.0
                if ratio > height * 1.0001:
                    stalled = 0
                if ratio >= height:
                    data, height = candidate, ratio
                if fits and (best is None or ratio > best.ratio):
                    best = found
            yield best


def _anonymous(instance: AnyInstance) -> Data:
    """Without names, so that jobs can be copied and moved."""
    data = instance.to_dict()
    data["name"] = "Worst case found"
    for job in data["jobs"]:
        job.pop("name", None)
    return data


def _measure(data: Data, method: str | OrderFunction, step: int) -> WorstCase | None:
    try:
        instance = from_dict(data)
    except InputError:
        return None
    runs = [solve(instance, name, _SECONDS_A_SOLVE, threads=1) for name in (method, "exact")]
    result = with_ratios(runs)[0]
    if result.ratio is None or result.ratio_is_upper_bound:
        return None
    return WorstCase(step, instance, result.ratio, result.guarantee)
