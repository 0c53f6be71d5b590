"""From what a user asks for to the cases of a study."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any

from engine.api import generate
from engine.base.errors import InputError, quoted
from engine.model.instance import AnyInstance
from engine.model.record import validate
from engine.problems import problem_for
from engine.search.budget import DEFAULT_TIME_LIMIT, Budget
from engine.studies.case import AnyMethod, Case, Measure, name_of
from engine.studies.code_hash import code_hash

MAX_CASES = 100_000
REFERENCE = "exact"


def generated_cases(
    variant: str,
    methods: Sequence[AnyMethod] | None = None,
    *,
    settings: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    count: int = 20,
    seed: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    labels: Mapping[str, Any] | None = None,
    measures: Mapping[str, Measure] | None = None,
) -> list[Case]:
    """`count` instances for each combination of swept values, with seeds from `seed` upward.

    Each round covers all combinations, so a stopped study is balanced and a larger `count` only
    adds cases.
    """
    generator = problem_for(variant).generator
    axes = {name: list(values) for name, values in (sweep or {}).items()}
    total = count if type(count) is int else 0
    for values in axes.values():
        total *= len(values)
    if not 1 <= total <= MAX_CASES:
        raise InputError(
            f"a count of {quoted(count)} with these swept values gives {total:,} instances. "
            f"A study takes 1 to {MAX_CASES:,}."
        )
    checked = (
        validate(generator, {**(settings or {}), **dict(zip(axes, values, strict=True))})
        for values in product(*axes.values())
    )
    # A generator may leave out a setting at its default, but a swept one is always a column.
    points = [
        {**one.model_dump(), **{name: getattr(one, name) for name in axes}} for one in checked
    ]
    chosen = [_methods_for(probe(variant, point), methods) for point in points]
    limit, own_code = Budget(time_limit).time_limit, _own_code(methods)
    return [
        Case(
            variant,
            chosen[place % len(points)],
            limit,
            points[place % len(points)],
            seed + place,
            labels=labels or {},
            measures=measures or {},
            own_code=own_code,
        )
        for place in range(total)
    ]


def given_cases(
    instances: Iterable[AnyInstance],
    methods: Sequence[AnyMethod] | None = None,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> list[Case]:
    limit, own_code = Budget(time_limit).time_limit, _own_code(methods)
    cases = [
        Case(
            instance.variant,
            _methods_for(instance, methods),
            limit,
            given=instance,
            labels={"instance": place, "name": " ".join(instance.name.split())},
            own_code=own_code,
        )
        for place, instance in enumerate(instances, 1)
    ]
    if not cases:
        raise InputError("there are no instances. Give at least one.")
    return cases


def probe(variant: str, settings: Mapping[str, Any]) -> AnyInstance:
    """A tiny instance with these settings, which has the same methods as a large one."""
    return generate(variant, **{**settings, "jobs": 2})


def _own_code(methods: Sequence[AnyMethod] | None) -> str:
    functions = [method for method in methods or () if callable(method)]
    return code_hash(functions) if functions else ""


def _methods_for(instance: AnyInstance, wanted: Sequence[AnyMethod] | None) -> list[AnyMethod]:
    """The exact method always runs: the ratios need it. By default the other searches do not."""
    problem = problem_for(instance.variant)
    known = problem.methods(instance)
    chosen: dict[str, AnyMethod] = {REFERENCE: REFERENCE}
    for method in (
        [m.name for m in known if m.studied_by_default and not m.searches]
        if wanted is None
        else wanted
    ):
        if isinstance(method, str):
            chosen[problem.method(instance, method).name] = method
        elif (name := name_of(method)) in {*chosen, *(m.name for m in known)}:
            raise InputError(f"two methods are called {quoted(name)}. Rename your function.")
        else:
            chosen[name] = method
    return list(chosen.values())
