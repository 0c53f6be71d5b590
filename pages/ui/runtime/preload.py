"""What a first visit would wait for, done while the browser is still loading its scripts."""

import threading
from importlib import import_module

from engine.problems import VARIANTS, problem_for

_importing = threading.Lock()


def import_shared_parts() -> None:
    """One thread at a time: two that import numba or pandas at once can see half a module."""
    with _importing:
        for variant in VARIANTS:
            problem_for(variant)
        import_module("pages.ui.problem_page")


def preload() -> None:
    import_shared_parts()
    from engine import solve
    from engine.samples import load_sample

    # The first kernel that a process calls also starts numba itself.
    solve(load_sample(problem_for(VARIANTS[0]).samples[0]))
