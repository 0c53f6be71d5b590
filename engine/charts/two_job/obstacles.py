"""The plane's obstacles: pairs of steps on one machine, and what precedences forbid."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
import plotly.graph_objects as go

from engine.charts.gantt import machine_name, machines_in_order
from engine.charts.style import CLEAR, GREY, JOB_COLOURS, literal
from engine.charts.two_job.geometry import Plane, View
from engine.model.fields import MachineKey

MOST_OBSTACLES = 4_000
# The first two colours stand for the jobs.
_COLOURS = JOB_COLOURS[2:]

Box = tuple[int, int, int, int]


def _shared(plane: Plane, view: View) -> dict[MachineKey, tuple[list[int], list[int]]]:
    """For each machine that both jobs use in this view, their steps on it."""
    visits: dict[MachineKey, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for job, places in enumerate(view):
        for place in places:
            visits[plane.instance.model.tasks[job][place].machine][job].append(place)
    return {machine: steps for machine, steps in visits.items() if all(steps)}


def obstacle_count(plane: Plane, view: View) -> int:
    return sum(len(rows) * len(columns) for rows, columns in _shared(plane, view).values())


def obstacle_traces(plane: Plane, view: View) -> list[Any]:
    """A machine keeps its colour in every view. Too many obstacles to tell apart are left out."""
    traces = []
    if forbidden := list(_forbidden(plane, view)):
        hatch = {"shape": "x", "fgcolor": GREY, "bgcolor": CLEAR, "size": 9, "solidity": 0.1}
        traces.append(_boxes(plane, forbidden, "Precedence", CLEAR, 0).update(fillpattern=hatch))
    if obstacle_count(plane, view) > MOST_OBSTACLES:
        return traces
    tasks, shared = plane.instance.model.tasks, _shared(plane, view)
    groups: dict[int, list[MachineKey]] = defaultdict(list)
    for place, machine in enumerate(machines_in_order(t.machine for t in (*tasks[0], *tasks[1]))):
        if machine in shared:
            groups[place % len(_COLOURS)].append(machine)
    cells = {machine: list(product(*steps)) for machine, steps in shared.items()}
    for colour, machines in groups.items():
        boxes = [(i, i + 1, j, j + 1) for machine in machines for i, j in cells[machine]]
        names = [literal(machine_name(machine)[:20]) for machine in machines[:2]]
        name = ", ".join(names) + (", …" if len(machines) > 2 else "")
        traces.append(_boxes(plane, boxes, name, _COLOURS[colour], 1 if len(boxes) < 300 else 0))
    return [*traces, _hover_points(plane, [cell for own in cells.values() for cell in own])]


def _forbidden(plane: Plane, view: View) -> Iterator[Box]:
    """A job cannot be in or past a step until the other has done all that the step waits for."""
    for job, (places, others) in enumerate((view, view[::-1])):
        awaited = 0
        for place, task in enumerate(plane.instance.model.tasks[job][: places.stop]):
            reach = min(task.waits_for, others.stop)
            if reach > max(awaited, others.start):
                own = (max(place, places.start), places.stop)
                other = (max(awaited, others.start), reach)
                yield (*other, *own) if job else (*own, *other)
            awaited = max(awaited, reach)


def _boxes(plane: Plane, boxes: Sequence[Box], name: str, colour: str, line: int) -> go.Scatter:
    """One outline with gaps, which a browser draws far faster than as many shapes."""
    sides, gaps = np.array(boxes), np.full((len(boxes), 1), np.nan)
    return go.Scatter(
        name=name,
        x=np.hstack((plane.edges[0][sides[:, [0, 1, 1, 0, 0]]], gaps)).ravel(),
        y=np.hstack((plane.edges[1][sides[:, [2, 2, 3, 3, 2]]], gaps)).ravel(),
        mode="lines",
        fill="toself",
        fillcolor=colour + "70" if colour.startswith("#") else colour,
        line={"color": colour, "width": line},
        hoverinfo="skip",
    )


def _hover_points(plane: Plane, cells: Sequence[tuple[int, int]]) -> go.Scatter:
    first, second = plane.instance.model.tasks
    names = [literal(name) for name in plane.instance.job_names]
    return go.Scatter(
        x=plane.position(0, [row + 0.5 for row, _ in cells]),
        y=plane.position(1, [column + 0.5 for _, column in cells]),
        mode="lines",
        line={"width": 0, "color": "#444444"},
        hovertext=[
            f"<b>{literal(machine_name(first[row].machine))}</b><br>{names[0]}, step "
            f"{first[row].number}<br>{names[1]}, step {second[column].number}"
            for row, column in cells
        ],
        hoverinfo="text",
        showlegend=False,
    )
