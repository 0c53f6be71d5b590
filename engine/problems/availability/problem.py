"""The availability problem's declaration."""

from collections.abc import Sequence
from typing import Any

from engine.model.objectives import OBJECTIVES
from engine.problems.availability.check import check
from engine.problems.availability.formats import AnyLine, parse_line
from engine.problems.availability.generator import AvailabilitySettings
from engine.problems.availability.instance import AvailabilityInstance
from engine.problems.availability.line_methods import line_methods
from engine.problems.availability.makespan_methods import METHODS as MAKESPAN_METHODS
from engine.problems.availability.total_completion_methods import (
    METHODS as TOTAL_COMPLETION_METHODS,
)
from engine.problems.problem import Problem
from engine.search.method import Method

_METHODS = {"total_completion": TOTAL_COMPLETION_METHODS, "makespan": MAKESPAN_METHODS}


def _methods(instance: AnyLine) -> Sequence[Method[Any]]:
    if instance.format > 1:
        return line_methods(len(instance.machines or ()))
    return _METHODS[instance.objective]


PROBLEM: Problem[Any] = Problem(
    variant="availability",
    title="Flow line",
    question="Every job passes the machines in the same order. Which job should go first?",
    instance_type=AvailabilityInstance,
    generator=AvailabilitySettings,
    methods=_methods,
    unlisted_methods=lambda instance: line_methods(2) if instance.format == 1 else (),
    value_label=lambda instance: OBJECTIVES[instance.objective].label,
    check=check,
    parse=parse_line,
    redo=lambda instance, _: instance.redo,
    samples=(
        "print_shop",
        "joinery_week",
        "bicycle_frames",
        "bindery_deadlines",
        "one_laser",
        "bakery_morning",
        "repair_bench",
        "pottery_kiln",
        "packing_before_closing",
        "coating_shifts",
        "gear_batches",
    ),
)
