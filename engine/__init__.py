"""twoshop's public interface. See docs/reference/python.md.

Each name is imported on first use, so the commands start without the parts that they do not need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.api import compare, generate, methods, solve
    from engine.base.errors import InputError, ScheduleError
    from engine.charts.gantt import gantt
    from engine.files.exports import write_chart, write_comparison, write_schedule
    from engine.files.links import make_link, open_link
    from engine.files.source import read
    from engine.model.instance import Instance
    from engine.planning import (
        Version,
        carry_over,
        compare_plans,
        cost_against,
        move,
        pin,
        plan_again,
        unpin,
    )
    from engine.problems import VARIANTS, from_dict
    from engine.schedule.result import Result
    from engine.search.budget import Budget
    from engine.studies.running import study
    from engine.studies.worst_case import worst_case

_HOMES = {
    "api": ("compare", "generate", "methods", "solve"),
    "charts.gantt": ("gantt",),
    "search.budget": ("Budget",),
    "base.errors": ("InputError", "ScheduleError"),
    "model.instance": ("Instance",),
    "schedule.result": ("Result",),
    "files.exports": ("write_chart", "write_comparison", "write_schedule"),
    "files.links": ("make_link", "open_link"),
    "files.source": ("read",),
    "planning": (
        "Version",
        "carry_over",
        "compare_plans",
        "cost_against",
        "move",
        "pin",
        "plan_again",
        "unpin",
    ),
    "problems": ("VARIANTS", "from_dict"),
    "studies.running": ("study",),
    "studies.worst_case": ("worst_case",),
}

__all__ = [
    "VARIANTS",
    "Budget",
    "InputError",
    "Instance",
    "Result",
    "ScheduleError",
    "Version",
    "carry_over",
    "compare",
    "compare_plans",
    "cost_against",
    "from_dict",
    "gantt",
    "generate",
    "make_link",
    "methods",
    "move",
    "open_link",
    "pin",
    "plan_again",
    "read",
    "solve",
    "study",
    "unpin",
    "worst_case",
    "write_chart",
    "write_comparison",
    "write_schedule",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"engine.{module}"), name)
    raise AttributeError(f"module 'engine' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
