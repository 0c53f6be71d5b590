"""Compile the kernels before anyone needs them: `python -m engine.warm_up`."""

from engine.api import generate, methods, solve
from engine.problems import VARIANTS, problem_for
from engine.samples import load_sample

_SECONDS_EACH = 0.2


def warm_up() -> None:
    """Run what reaches the kernels, starting with what a visitor meets first."""
    for variant in VARIANTS:
        solve(load_sample(problem_for(variant).samples[0]), "exact", _SECONDS_EACH)
    for variant in VARIANTS:
        for instance in (*map(load_sample, problem_for(variant).samples), generate(variant)):
            for method in methods(instance):
                solve(instance, method.name, _SECONDS_EACH)


if __name__ == "__main__":
    warm_up()
