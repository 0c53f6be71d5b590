"""A schedule and a comparison as rows, for pages and exports alike."""

from collections.abc import Sequence
from typing import Any

from engine.api import method_label
from engine.model.instance import AnyInstance
from engine.model.time import decimal_text
from engine.problems import problem_for
from engine.schedule.result import Result

Row = dict[str, Any]


def schedule_rows(result: Result) -> list[Row]:
    """One row an operation. `Pieces` is filled where downtime splits it."""
    return [
        {
            "Job": operation.job,
            "Step": operation.step,
            "Machine": operation.machine,
            "Start": operation.start,
            "End": operation.end,
            "Pieces": "; ".join(
                f"{decimal_text(start)} to {decimal_text(end)}"
                for start, end in (operation.spans if len(operation.spans) > 1 else ())
            ),
        }
        for operation in result.operations
    ]


def comparison_rows(instance: AnyInstance, results: Sequence[Result]) -> list[Row]:
    """One row a method. The results have their ratios already."""
    further = problem_for(instance.variant).columns(instance, results)
    return [
        {
            "Method": method_label(instance, result.method),
            "Value": result.value,
            "Ratio": result.ratio,
            "Ratio is an upper bound": result.ratio_is_upper_bound,
            **{heading: entries[place] for heading, entries in further.items()},
            "Status": result.status,
            "Bound": result.bound,
            "Guarantee": result.guarantee,
            "Seconds": round(result.seconds, 6),
            "Notes": " ".join(result.notes),
        }
        for place, result in enumerate(results)
    ]
