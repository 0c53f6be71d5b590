"""The late-work problem's declaration."""

from engine.model.time import readable, to_ticks
from engine.problems.late_work.check import check
from engine.problems.late_work.generator import LateWorkSettings
from engine.problems.late_work.insights.early_share import share_column
from engine.problems.late_work.instance import LateWorkInstance
from engine.problems.late_work.methods import METHODS
from engine.problems.problem import Marker, Problem
from engine.schedule.result import Result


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
    check=check,
    markers=_due_date,
    columns=share_column,
    samples=("harvest_before_storm", "lab_before_courier", "sensor_frame"),
)
