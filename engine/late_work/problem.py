"""The late-work problem's declaration."""

from engine.core.flow_shop import flow_timetable
from engine.core.problem import Marker, Problem
from engine.core.result import Result
from engine.core.time import readable, to_ticks
from engine.late_work.check import check
from engine.late_work.early_share import share_column
from engine.late_work.generator import LateWorkSettings
from engine.late_work.instance import LateWorkInstance
from engine.late_work.methods import METHODS


def _due_date(instance: LateWorkInstance, _: Result) -> list[Marker]:
    return [Marker(f"Due {readable(instance.due)}", to_ticks(instance.due), deadline=True)]


PROBLEM = Problem(
    variant="late_work",
    title="Late work",
    question="Not everything fits before the due date. Which order gets the most valuable work "
    "done in time?",
    instance_type=LateWorkInstance,
    generator=LateWorkSettings,
    methods=lambda _: METHODS,
    value_label=lambda _: "Weighted late work",
    timetable=lambda instance, plan: flow_timetable(instance.line, instance.job_names, plan),
    check=check,
    markers=_due_date,
    columns=share_column,
    samples=("harvest_before_storm", "lab_before_courier", "sensor_frame"),
)
