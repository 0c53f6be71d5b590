"""The plane with its obstacles, corners and paths."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from engine.charts.gantt import machine_name
from engine.charts.style import BLUE, GREY, literal, new_figure, time_title
from engine.charts.two_job.geometry import Plane, Trail, View
from engine.charts.two_job.moment import NOW_COLOUR
from engine.charts.two_job.obstacles import obstacle_traces
from engine.model.time import decimal_text
from engine.solvers.two_job.survey import Corner

_MOST_DATED_CORNERS = 70
_MOST_NAMED_STEPS = 12
_MOST_GRID_LINES = 32


class Path(NamedTuple):
    name: str
    trail: Trail


def plane_chart(
    plane: Plane, view: View, paths: Sequence[Path], corners: Sequence[Corner], tick: int
) -> go.Figure:
    """The first path is the one on show, and carries the mark for the time `tick`."""
    figure = new_figure(560, xaxis=_axis(plane, 0, view.rows), yaxis=_axis(plane, 1, view.columns))
    figure.add_traces(obstacle_traces(plane, view))
    for place, path in reversed(list(enumerate(paths))):
        line = {"color": GREY, "width": 2.5, "dash": "dash"} if place else {"color": BLUE}
        x, y = (plane.position(job, done) for job, done in enumerate(path.trail.done))
        figure.add_scatter(
            name=path.name, x=x, y=y, mode="lines", line={"width": 4, **line}, hoverinfo="skip"
        )
    if corners:
        figure.add_trace(_corner_trace(plane, corners, paths[0].trail))
    x, y = (plane.position(job, [done]) for job, done in enumerate(paths[0].trail.done_at(tick)))
    figure.add_scatter(
        name="Now",
        x=x,
        y=y,
        mode="markers",
        marker={"color": NOW_COLOUR, "size": 15, "line": {"color": "white", "width": 2}},
        hovertext=[f"Time {decimal_text(tick)}"],
        hoverinfo="text",
        showlegend=False,
    )
    return figure


def _axis(plane: Plane, job: int, steps: range) -> dict[str, Any]:
    edges, tasks = plane.edges[job], plane.instance.model.tasks[job]
    low, high = edges[steps.start], edges[steps.stop]
    margin, name = (high - low) * 0.03, literal(plane.instance.job_names[job][:40])
    title = (
        f"{name}: steps" if plane.unit_grid else time_title(plane.instance.unit, f"{name}: work")
    )
    axis: dict[str, Any] = {"title": title, "range": [low - margin, high + margin]}
    axis |= {"showgrid": False, "zeroline": False}
    if len(steps) <= _MOST_GRID_LINES:
        lines = edges[steps.start : steps.stop + 1]
        axis["minor"] = {"tickvals": lines, "showgrid": True, "gridcolor": "rgba(128,128,128,0.2)"}
    if plane.unit_grid and len(steps) <= _MOST_GRID_LINES:
        named = len(steps) <= _MOST_NAMED_STEPS
        axis["tickvals"] = [place + 0.5 for place in steps]
        axis["ticktext"] = [
            f"{task.number} {literal(machine_name(task.machine)[:12])}" if named else task.number
            for task in tasks[steps.start : steps.stop]
        ]
    return axis


def _free_side(plane: Plane, corner: Corner) -> str:
    """A north-west corner has its obstacle below and to the right, where a date is hard to read."""
    first, second = plane.instance.model.tasks
    inside = corner.row < len(first) and corner.column > 0
    blocked = inside and first[corner.row].machine == second[corner.column - 1].machine
    return "top left" if blocked else "bottom right"


def _corner_trace(plane: Plane, corners: Sequence[Corner], trail: Trail) -> go.Scatter:
    """Of many corners, only those on the path show their date unasked."""
    dates = [decimal_text(corner.tick) for corner in corners]
    few = len(corners) <= _MOST_DATED_CORNERS
    on_path = set(zip(*(done.tolist() for done in trail.done), strict=True))
    dated = [few or (corner.row, corner.column) in on_path for corner in corners]
    return go.Scatter(
        name="Earliest date",
        x=plane.position(0, [corner.row for corner in corners]),
        y=plane.position(1, [corner.column for corner in corners]),
        mode="markers+text",
        marker={"color": GREY, "size": 7 if few else 5},
        text=[date if shown else "" for date, shown in zip(dates, dated, strict=True)],
        textposition=[_free_side(plane, corner) for corner in corners],
        cliponaxis=False,
        hovertext=[f"Reached at {date} at the earliest" for date in dates],
        hoverinfo="text",
    )
