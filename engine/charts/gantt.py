"""The Gantt chart: one or more schedules of an instance, stacked on one time axis."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import ceil
from typing import Any, NamedTuple

import plotly.graph_objects as go

from engine.api import method_label
from engine.charts.bars import ROW_PIXELS, Bar, hatched_bars, solid_bars
from engine.charts.style import GREY, RED, job_colour, literal, new_figure, short_label, time_title
from engine.model.fields import MachineKey
from engine.model.instance import AnyInstance
from engine.model.time import TICKS, decimal_text, readable, to_ticks
from engine.problems import problem_for
from engine.problems.problem import Marker
from engine.schedule.plan import Operation, Span
from engine.schedule.result import Result
from engine.search.windows import make_calendar

_HEADING_ROWS = 0.55
_LONGEST_ROW_LABEL = 24
_LABEL_PIXELS = 16


class Panel(NamedTuple):
    """One schedule in the chart. `title` is plain text."""

    title: str
    operations: Sequence[Operation]
    markers: Sequence[Marker] = ()


def gantt(instance: AnyInstance, results: Sequence[Result]) -> go.Figure:
    """The results that have a schedule. Several get a title each, and zoom together."""
    panels = [panel_of(instance, result) for result in results if result.operations]
    if len(results) == 1:
        panels = [panel._replace(title="") for panel in panels]
    return draw_panels(instance, panels)


def panel_of(instance: AnyInstance, result: Result) -> Panel:
    title = method_label(instance, result.method)
    if result.exact_value is not None:
        title += f": {readable(result.exact_value)}"
    return Panel(title, result.operations, problem_for(instance.variant).markers(instance, result))


def draw_panels(
    instance: AnyInstance,
    panels: Sequence[Panel],
    machines: Sequence[MachineKey] = (),
    until: int = 0,
) -> go.Figure:
    """`machines` and `until` (a tick) keep rows and axis still for a part of a schedule."""
    operations = [operation for panel in panels for operation in panel.operations]
    machines = machines or row_machines(operations)
    end = max([until, *(operation.end_tick for operation in operations)]) or TICKS
    # A far-off due date would squeeze the work into a sliver.
    end = max([end, *(m.tick for panel in panels for m in panel.markers if m.tick <= 3 * end)])
    pixels = _row_pixels(len(machines))
    step = len(machines) + _HEADING_ROWS * ROW_PIXELS / pixels * max(
        (bool(panel.title) + bool(panel.markers) for panel in panels), default=0
    )
    rows = [
        {machine: place * step + row for row, machine in enumerate(machines)}
        for place in range(len(panels))
    ]
    top = len(machines) - step - 0.5
    labelled = machines[:: ceil(_LABEL_PIXELS / pixels)]
    figure = new_figure(
        round(max(1, len(panels)) * step * pixels) + 90,
        barmode="overlay",
        uniformtext={"minsize": 11, "mode": "hide"},
        xaxis={"title": time_title(instance.unit), "range": [0, end * 1.01 / TICKS]},
        xaxis_showgrid=True,
        yaxis={
            "tickvals": [row_of[machine] for row_of in rows for machine in labelled],
            "ticktext": [_row_label(machine) for machine in labelled] * len(panels),
            "range": [top + max(1, len(panels)) * step, top],
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
    )
    figure.add_traces(_traces(instance, panels, rows, end))
    for stroke in figure.select_traces({"type": "scatter", "hoverinfo": "skip"}):
        stroke.line.width = max(2, stroke.line.width * pixels / ROW_PIXELS)
    for place, panel in enumerate(panels):
        _annotate(figure, panel, place * step - 0.5, len(machines), end)
    return figure


def redone_spans(operation: Operation, redo: int) -> Iterator[Span]:
    """The stretches that repeat lost work. `redo` is the share lost at a window, in millionths."""
    progress = furthest = 0
    for start, end in operation.spans:
        if furthest > progress:
            yield start, min(end, start + furthest - progress)
        progress += end - start
        furthest = max(furthest, progress)
        progress = progress * (TICKS - redo) // TICKS


def _row_pixels(machines: int) -> float:
    """Rows get thinner with many machines, so that a schedule stays within one screen."""
    count = max(1, machines)
    return min(ROW_PIXELS, max(_LABEL_PIXELS, 6 * ROW_PIXELS / count), 800 / count)


def row_machines(operations: Iterable[Operation]) -> list[MachineKey]:
    """Rows follow the routes, so that they stay put from one method to the next."""
    visits = {(each.step, str(each.machine)): each.machine for each in operations}
    return machines_in_order(visits[visit] for visit in sorted(visits))


def machines_in_order(machines: Iterable[MachineKey]) -> list[MachineKey]:
    """Each once, in natural order: M2 stands before M10."""
    used = dict.fromkeys(machines)
    stems = {machine: str(machine).rstrip("0123456789") for machine in used}
    first_seen = {stem: place for place, stem in enumerate(dict.fromkeys(stems.values()))}
    return sorted(used, key=lambda m: (first_seen[stems[m]], len(str(m)), str(m)))


def machine_name(machine: MachineKey) -> str:
    return f"Machine {machine}" if str(machine).isdecimal() else str(machine)


def _row_label(machine: MachineKey) -> str:
    return short_label(machine_name(machine), _LONGEST_ROW_LABEL)


def _traces(
    instance: AnyInstance,
    panels: Sequence[Panel],
    rows: Sequence[dict[MachineKey, float]],
    end: int,
) -> list[Any]:
    problem = problem_for(instance.variant)
    colours = {name: job_colour(index) for index, name in enumerate(instance.job_names)}
    windows = _windows(instance, end)
    work: list[Bar] = []
    down: list[Bar] = []
    redone: list[Bar] = []
    late: list[Bar] = []
    for panel, row_of in zip(panels, rows, strict=True):
        deadline = min((m.tick for m in panel.markers if m.deadline), default=end)
        for machine, row in row_of.items():
            down += [
                Bar(row, *span, hover=_hover("Down", machine, *span)) for span in windows[machine]
            ]
        for operation in panel.operations:
            row, name = row_of[operation.machine], literal(operation.job)
            heading = name if problem.has_order else f"{name}, step {operation.step}"
            hover = _hover(heading, operation.machine, operation.start_tick, operation.end_tick)
            for start, stop in operation.spans:
                work.append(Bar(row, start, stop, colours[operation.job], name, hover))
                if stop > deadline:
                    late.append(Bar(row, max(start, deadline), stop, hover=f"{hover}<br>Late"))
            if len(operation.spans) > 1:
                again = redone_spans(operation, to_ticks(problem.redo(instance, operation)))
                redone += [Bar(row, *span, hover=f"{hover}<br>Done again") for span in again]
    return [
        *hatched_bars(down, "Downtime", GREY, "/"),
        *solid_bars(work, "Work"),
        *hatched_bars(redone, "Done again", "rgba(90,40,140,0.7)", "."),
        *hatched_bars(late, "Late", "rgba(190,30,30,0.55)", "\\"),
    ]


def _windows(instance: AnyInstance, end: int) -> dict[MachineKey, list[Span]]:
    """Each machine's merged downtime that begins before `end`."""
    given = defaultdict(list)
    for window in getattr(instance, "downtime", ()):
        given[window.machine].append(window)
    merged: dict[MachineKey, list[Span]] = defaultdict(list)
    for machine, windows in given.items():
        calendar = make_calendar(windows)
        spans = zip(calendar.starts.tolist(), calendar.ends.tolist(), strict=True)
        merged[machine] = [span for span in spans if span[0] <= end]
    return merged


def _hover(heading: str, machine: MachineKey, start: int, end: int) -> str:
    return (
        f"<b>{heading}</b><br>{literal(machine_name(machine))}<br>"
        f"{decimal_text(start)} to {decimal_text(end)}"
    )


def _annotate(figure: go.Figure, panel: Panel, top: float, rows: int, end: int) -> None:
    above = {"y": top, "yanchor": "bottom", "showarrow": False}
    if panel.title:
        title = f"<b>{literal(panel.title)}</b>"
        lift = 20 if panel.markers else 0
        figure.add_annotation(text=title, x=0, xref="paper", xanchor="left", yshift=lift, **above)
    for marker in panel.markers:
        if marker.tick <= end:
            x, colour = marker.tick / TICKS, RED if marker.deadline else GREY
            line = {"color": colour, "dash": "dash", "width": 2}
            figure.add_shape(type="line", x0=x, x1=x, y0=top, y1=top + rows, line=line)
            side = "right" if marker.tick > 0.9 * end else "center" if marker.tick else "left"
            figure.add_annotation(text=literal(marker.label), x=x, xanchor=side, **above)
