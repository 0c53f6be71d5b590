"""A plan to show while a search's kernels compile."""

import time
from contextlib import suppress

from engine.base.compiling import NeedsCompilerError, without_compiler
from engine.model.instance import AnyInstance
from engine.problems import problem_for
from engine.problems.solving import run_method
from engine.schedule.result import Result
from engine.search.budget import Budget

_SECONDS = 0.3


def first_plan(instance: AnyInstance) -> Result | None:
    """The best schedule of the rules that need no compiler, as many as fit in a moment."""
    problem, found = problem_for(instance.variant), []
    until = time.thread_time() + _SECONDS
    for method in problem.methods(instance):
        if method.searches or (found and time.thread_time() > until):
            continue
        with suppress(NeedsCompilerError), without_compiler():
            result = run_method(problem, instance, method, Budget(_SECONDS, threads=1))
            if result.operations:
                found.append(result)
    return min(found, key=lambda result: result.exact_value or 0, default=None)
