"""What late work costs: job by job, and against the due date."""

from collections.abc import Sequence

import plotly.graph_objects as go

from engine.charts.style import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    literal,
    new_figure,
    short_label,
    time_title,
)
from engine.model.time import readable
from engine.problems.late_work.insights.breakdown import LATE, PARTLY_LATE, JobOutcome
from engine.problems.late_work.insights.due_dates import DuePoint
from engine.problems.late_work.instance import LateWorkInstance

_VALUE = "Weighted late work"
_LONGEST_LABEL = 20
# The pattern tells the two apart without colour.
_MARKERS = {PARTLY_LATE: {"color": ORANGE, "pattern_shape": "/"}, LATE: {"color": RED}}


def cost_chart(outcomes: Sequence[JobOutcome]) -> go.Figure:
    """One bar a job, from top to bottom. Give it only jobs with late work."""
    figure = new_figure(
        26 * len(outcomes) + 110,
        barmode="overlay",
        showlegend=True,
        xaxis={"title": _VALUE, "fixedrange": True},
        yaxis={
            "tickvals": list(range(len(outcomes))),
            "ticktext": [short_label(outcome.job.name, _LONGEST_LABEL) for outcome in outcomes],
            "range": [len(outcomes) - 0.5, -0.5],
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
    )
    for state, marker in _MARKERS.items():
        rows = {row: outcome for row, outcome in enumerate(outcomes) if outcome.state == state}
        if rows:
            figure.add_bar(
                name=state,
                orientation="h",
                y=list(rows),
                x=[float(outcome.cost) for outcome in rows.values()],
                width=0.75,
                marker=marker,
                hovertext=[f"{literal(o.job.name)}: {readable(o.cost)}" for o in rows.values()],
                hoverinfo="text",
            )
    return figure


def due_date_chart(instance: LateWorkInstance, points: Sequence[DuePoint]) -> go.Figure:
    """The best late work at each due date, with the bound where it is not proven optimal."""
    figure = new_figure(
        340,
        xaxis={"title": time_title(instance.unit, "Due date"), "rangemode": "tozero"},
        yaxis={"title": _VALUE, "rangemode": "tozero"},
    )
    dues = [point.due for point in points]
    proven = all(point.value == point.bound for point in points)
    figure.add_scatter(
        name="Optimal" if proven else "Best found",
        x=dues,
        y=[float(point.value) for point in points],
        mode="lines+markers",
        line_color=BLUE,
        hovertext=[_hover(point) for point in points],
        hoverinfo="text",
    )
    if not proven:
        figure.add_scatter(
            name="Lower bound",
            x=dues,
            y=[float(point.bound) for point in points],
            mode="lines",
            line={"color": GREY, "dash": "dot"},
            hoverinfo="skip",
        )
    if instance.due <= max(dues, default=0):
        figure.add_vline(
            instance.due,
            line={"color": RED, "dash": "dash", "width": 2},
            annotation_text=f"Due {readable(instance.due)}",
            annotation_position="top",
        )
    return figure


def _hover(point: DuePoint) -> str:
    proof = "optimal" if point.value == point.bound else f"at least {readable(point.bound)}"
    return f"Due {readable(point.due)}: {readable(point.value)} ({proof})"
