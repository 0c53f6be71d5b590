"""Compile the kernels before anyone needs them: `python -m engine.warm_up`."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args

from engine.api import generate, methods, solve
from engine.base.cores import usable_cores
from engine.compiler import note_warm
from engine.model.instance import AnyInstance
from engine.problems import SHOP_VARIANTS, VARIANTS, problem_for
from engine.samples import load_sample

_SECONDS_EACH = 0.2
_ORDER = tuple(dict.fromkeys((*SHOP_VARIANTS, *VARIANTS)))
_LOST_WORK: dict[str, Any] = {"windows_m1": 3, "windows_m2": 3, "redo": 1}
# Some searches run only where work is lost at several windows.
_FURTHER_SETTINGS = {
    "availability": [_LOST_WORK, {**_LOST_WORK, "jobs": 60, "objective": "makespan"}],
}


def _samples(variant: str) -> list[AnyInstance]:
    return [load_sample(stem) for stem in problem_for(variant).samples]


def _generated(variant: str) -> Iterator[AnyInstance]:
    """Larger than the samples, and for each objective, since each has searches of its own."""
    field = problem_for(variant).generator.model_fields.get("objective")
    choices: list[dict[str, Any]] = [{}]
    if field is not None:
        choices = [{"objective": objective} for objective in get_args(field.annotation)]
    for settings in (*choices, *_FURTHER_SETTINGS.get(variant, ())):
        yield generate(variant, **settings)


def steps(variants: Sequence[str]) -> Iterator[tuple[AnyInstance, str]]:
    """What to solve, and by which method, starting with what a visitor meets first."""
    shops = [variant for variant in variants if variant in SHOP_VARIANTS]
    papers = [variant for variant in variants if variant not in SHOP_VARIANTS]
    yield from ((_samples(variant)[0], "exact") for variant in shops)
    yield from ((sample, "exact") for variant in shops for sample in _samples(variant)[1:])
    yield from ((_samples(variant)[0], "exact") for variant in papers)
    for variant in variants:
        for instance in (*_samples(variant), *_generated(variant)):
            yield from ((instance, method.name) for method in methods(instance))


def warm_up(variants: Sequence[str] = _ORDER) -> None:
    """Run what reaches the kernels of these problems, on one core."""
    for instance, method in steps(variants):
        solve(instance, method, _SECONDS_EACH, threads=1)


def main() -> None:
    """numba compiles on one core, so two problems at once need two processes."""
    from loky import ProcessPoolExecutor

    with ProcessPoolExecutor(min(usable_cores(), len(_ORDER))) as pool:
        list(pool.map(warm_up, [[variant] for variant in _ORDER]))
    note_warm()


if __name__ == "__main__":
    main()
