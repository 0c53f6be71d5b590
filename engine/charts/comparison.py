"""The methods of one instance, side by side."""

from collections.abc import Sequence

import plotly.graph_objects as go

from engine.api import method_label
from engine.charts.style import BLUE, GREEN, literal, new_figure
from engine.model.instance import AnyInstance
from engine.model.time import readable
from engine.problems import problem_for
from engine.schedule.result import Result


def ratio_text(result: Result) -> str:
    """A ratio to four decimals. Only an optimal schedule reads as 1."""
    if result.ratio is None:
        return ""
    shown = "1" if result.ratio == 1 else f"{max(result.ratio, 1.0001):.4f}"
    return f"≤ {shown}" if result.ratio_is_upper_bound else shown


def comparison_chart(instance: AnyInstance, results: Sequence[Result]) -> go.Figure:
    """Each method's value as a bar, with its ratio. The best are green."""
    solved = [(r, r.exact_value) for r in results if r.exact_value is not None]
    best = min((value for _, value in solved), default=0)
    figure = new_figure(
        28 * len(solved) + 90,
        xaxis={"title": problem_for(instance.variant).value_label(instance), "fixedrange": True},
        yaxis={"autorange": "reversed", "type": "category", "fixedrange": True},
        margin={"t": 8},
    )
    figure.update_xaxes(rangemode="nonnegative" if best >= 0 else "normal")
    figure.add_bar(
        orientation="h",
        y=[literal(method_label(instance, result.method)) for result, _ in solved],
        x=[float(value) for _, value in solved],
        text=[
            readable(value) + (f" · ratio {ratio_text(result)}" if result.ratio else "")
            for result, value in solved
        ],
        marker_color=[GREEN if value == best else BLUE for _, value in solved],
        textposition=["auto" if value else "outside" for _, value in solved],
        insidetextfont_color="white",
        textangle=0,
        cliponaxis=False,
        hoverinfo="y+text",
    )
    return figure
