"""The precedence graph with its conflicts: arcs for a few jobs, a grid for many."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from engine.base.arrays import Ints
from engine.charts.style import BLUE, CLEAR, ORANGE, job_colour, literal, new_figure, short_label
from engine.problems.interval.instance import IntervalInstance
from engine.solvers.interval.precedences.relation import Precedences

MOST_ARC_JOBS = 20
MOST_GRID_JOBS = 300
_LONGEST_LABEL = 18
_ARC = np.linspace(0, np.pi, 21)


def precedence_chart(instance: IntervalInstance, precedences: Precedences) -> go.Figure:
    """Jobs stand in an order that keeps all precedences. Beyond the grid's size, the first."""
    jobs = precedences.order[:MOST_GRID_JOBS]
    names = [instance.job_names[job] for job in jobs]
    draw = _arcs if len(jobs) <= MOST_ARC_JOBS else _grid
    return draw(jobs, names, precedences.among(jobs))


def _arcs(jobs: Ints, names: list[str], conditions: Ints) -> go.Figure:
    before = conditions > 0
    direct = np.argwhere(before & ~(before @ before)).tolist()
    conflicts = np.argwhere(np.triu(~before, 1)).tolist()
    reach = max((last - first for first, last in direct + conflicts), default=1) ** 0.7
    figure = new_figure(
        max(220, 60 + 36 * len(jobs)),
        xaxis={"visible": False, "fixedrange": True, "range": [-1.1 * reach, 1.1 * reach]},
        yaxis={
            "tickvals": list(range(len(jobs))),
            "ticktext": [short_label(name, _LONGEST_LABEL) for name in names],
            "range": [len(jobs) - 0.5, -0.5],
            "fixedrange": True,
            "zeroline": False,
        },
        showlegend=True,
    )
    shown = [literal(name) for name in names]
    texts = [f"{shown[u]} before {shown[v]}, by condition ({conditions[u, v]})" for u, v in direct]
    heads = [12 * (point == len(_ARC) * 2 // 3) for point in range(len(_ARC) + 1)] * len(direct)
    figure.add_scatter(
        **_curves(direct, texts, -1),
        name="Precedes",
        mode="lines+markers",
        line={"color": BLUE, "width": 1.5},
        marker={"symbol": "arrow", "angleref": "previous", "size": heads, "opacity": 1},
    )
    texts = [f"{shown[u]} and {shown[v]} are in conflict" for u, v in conflicts]
    line = {"color": ORANGE, "width": 1.5, "dash": "dash"}
    figure.add_scatter(**_curves(conflicts, texts, 1), name="In conflict", mode="lines", line=line)
    figure.add_scatter(
        x=[0] * len(jobs),
        y=list(range(len(jobs))),
        mode="markers",
        marker={"size": 18, "color": [job_colour(job) for job in jobs], "line": {"width": 1}},
        hovertext=shown,
        hoverinfo="text",
        showlegend=False,
    )
    return figure


def _curves(pairs: list[list[int]], texts: list[str], side: int) -> dict[str, Any]:
    """Half ellipses from row to row, on one side of the jobs."""
    x: list[float | None] = []
    y: list[float | None] = []
    for first, last in pairs:
        x += [*(side * (last - first) ** 0.7 * np.sin(_ARC)), None]
        y += [*((first + last - (last - first) * np.cos(_ARC)) / 2), None]
    hover = [text for text in texts for _ in range(len(_ARC) + 1)]
    return {"x": x, "y": y, "hovertext": hover, "hoverinfo": "text"}


def _grid(jobs: Ints, names: list[str], conditions: Ints) -> go.Figure:
    above = np.triu(np.ones_like(conditions, dtype=bool), 1)
    ticks = list(range(0, len(jobs), -(-len(jobs) // 24)))
    axis = {
        "tickvals": ticks,
        "ticktext": [short_label(names[t], _LONGEST_LABEL) for t in ticks],
        "showgrid": False,
    }
    axis["zeroline"] = False
    figure = new_figure(480, xaxis=axis, yaxis=axis | {"autorange": "reversed"}, showlegend=True)
    figure.add_heatmap(
        z=(above * (1 + (conditions == 0))).astype(np.int8),
        zmin=0,
        zmax=2,
        colorscale=[[0, CLEAR], [0.5, BLUE], [1, ORANGE]],
        showscale=False,
        hoverinfo="skip",
    )
    for name, colour in (("Row precedes column", BLUE), ("In conflict", ORANGE)):
        marker = {"color": colour, "symbol": "square", "size": 12}
        figure.add_scatter(x=[None], y=[None], mode="markers", marker=marker, name=name)
    return figure
