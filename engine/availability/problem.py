"""The availability problem's declaration."""

from engine.availability.check import check
from engine.availability.generator import AvailabilitySettings
from engine.availability.instance import OBJECTIVE_LABELS, AvailabilityInstance
from engine.availability.makespan.methods import METHODS as MAKESPAN_METHODS
from engine.availability.total_completion.methods import METHODS as TOTAL_COMPLETION_METHODS
from engine.core.flow_shop import flow_timetable
from engine.core.problem import Problem

_METHODS = {"total_completion": TOTAL_COMPLETION_METHODS, "makespan": MAKESPAN_METHODS}

PROBLEM = Problem(
    variant="availability",
    title="Availability",
    question="In which order should the jobs run when a machine stops for maintenance or breaks?",
    instance_type=AvailabilityInstance,
    generator=AvailabilitySettings,
    methods=lambda instance: _METHODS[instance.objective],
    value_label=lambda instance: OBJECTIVE_LABELS[instance.objective],
    timetable=lambda instance, plan: flow_timetable(instance.shop, instance.job_names, plan),
    check=check,
    redo=lambda instance, _: instance.redo,
    samples=(
        "print_shop",
        "bakery_morning",
        "repair_bench",
        "pottery_kiln",
        "packing_before_closing",
        "coating_shifts",
        "gear_batches",
    ),
)
