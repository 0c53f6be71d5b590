"""A plan to show while a search's kernels compile."""

import time
from contextlib import suppress

from engine.base.compiling import NeedsCompilerError, without_compiler
from engine.base.errors import InputError
from engine.model.instance import AnyInstance
from engine.problems import problem_for
from engine.problems.solving import run_method
from engine.schedule.result import Result
from engine.search.budget import Budget

_SECONDS = 0.3
_MOST_JOBS_INTERPRETED = 100


def first_plan(instance: AnyInstance) -> Result | None:
    """The best schedule of the rules that need no compiler, as many as fit in a moment."""
    found = _rules(instance, interpret=False)
    if not found and len(instance.jobs) <= _MOST_JOBS_INTERPRETED:
        found = _rules(instance, interpret=True)
    return min(found, key=lambda result: result.exact_value or 0, default=None)


def _rules(instance: AnyInstance, interpret: bool) -> list[Result]:
    problem, found = problem_for(instance.variant), list[Result]()
    until = time.thread_time() + _SECONDS
    for method in problem.methods(instance):
        if method.searches or (found and time.thread_time() > until):
            continue
        # Bad input is for the solve itself to report.
        with suppress(NeedsCompilerError, InputError), without_compiler(interpret):
            result = run_method(problem, instance, method, Budget(_SECONDS, threads=1))
            if result.operations:
                found.append(result)
    return found
