"""The list of problems. Each is imported on first use, which keeps start-up short."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from engine.base.errors import InputError, nearest, quoted
from engine.base.limits import FORMAT
from engine.model.instance import AnyInstance
from engine.problems.problem import Problem

VARIANTS: tuple[str, ...] = (
    "availability",
    "late_work",
    "interval",
    "two_job",
    "semi_online",
    "job_shop",
)
# The two kinds of shop that planners come for. Both have format 2.
SHOP_VARIANTS = ("availability", "job_shop")


def problem_for(variant: object) -> Problem[Any]:
    """The declaration in engine/problems/<variant>/problem.py."""
    if variant not in VARIANTS:
        raise InputError(
            f'{quoted(variant)} is not a problem. Did you mean "{nearest(str(variant), VARIANTS)}"'
            f"? The problems are: {', '.join(VARIANTS)}.",
            "variant",
        )
    problem: Problem[Any] = import_module(f"engine.problems.{variant}.problem").PROBLEM
    return problem


def from_dict(data: Any) -> AnyInstance:
    """An instance from its JSON form. Raises InputError.

    Args:
        data: The keys of an instance file, as `json.load` gives them.

    Example:
        >>> import engine
        >>> jobs = [{"name": "Doors", "times": [30, 10]}, {"name": "Stairs", "times": [10, 30]}]
        >>> line = engine.from_dict({"machines": ["Saw", "Paint"], "jobs": jobs})
        >>> len(line.jobs)
        2
    """
    if not isinstance(data, Mapping):
        raise InputError('an instance is an object with keys, such as {"jobs": [...]}. Give one.')
    version = data.get("format", FORMAT)
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"this is format {version}, and this twoshop reads up to format {FORMAT}. "
            "Upgrade twoshop.",
            "format",
        )
    instance: AnyInstance = problem_for(data.get("variant", VARIANTS[0])).instance_from(data)
    return instance
