"""The best trade-offs between the two jobs' end times."""

from collections import defaultdict
from collections.abc import Sequence

import plotly.graph_objects as go

from engine.api import method_label
from engine.charts.style import BLUE, GREEN, GREY, ORANGE, RED, literal, new_figure, time_title
from engine.model.time import TICKS, decimal_text
from engine.problems.two_job.instance import TwoJobInstance
from engine.schedule.result import Result
from engine.schedule.summary import job_ends

_MARKS = (("circle", BLUE), ("square", ORANGE), ("diamond", GREEN), ("triangle-up", RED))
_MOST_LARGE_DOTS = 60


def trade_off_chart(
    instance: TwoJobInstance, pairs: Sequence[tuple[int, int]], results: Sequence[Result]
) -> go.Figure:
    """`pairs` are end ticks. Each result is marked where its own schedule ends the two jobs."""
    names = [literal(name[:40]) for name in instance.job_names]
    x_title, y_title = (time_title(instance.unit, f"{name} ends") for name in names)
    figure = new_figure(380, xaxis_title=x_title, yaxis_title=y_title, xaxis_showgrid=True)

    def points(ends: Sequence[tuple[int, ...]], name: str) -> go.Scatter:
        return go.Scatter(
            name=name,
            x=[first / TICKS for first, _ in ends],
            y=[second / TICKS for _, second in ends],
            hovertext=[
                f"<b>{name}</b><br>{names[0]} ends at {decimal_text(first)}<br>"
                f"{names[1]} ends at {decimal_text(second)}"
                for first, second in ends
            ],
            hoverinfo="text",
        )

    front = points(pairs, "Best trade-offs")
    front.update(mode="lines+markers", line={"shape": "hv", "color": GREY, "width": 1})
    figure.add_trace(front.update(marker_size=8 if len(pairs) <= _MOST_LARGE_DOTS else 3))
    methods_at = defaultdict(list)
    for result in results:
        label = literal(method_label(instance, result.method)[:40])
        methods_at[tuple(job_ends(instance.shop_model, result.operations))].append(label)
    for place, (ends, labels) in enumerate(methods_at.items()):
        symbol, colour = _MARKS[place % len(_MARKS)]
        marker = {"symbol": f"{symbol}-open", "color": colour, "size": 16, "line_width": 3}
        figure.add_trace(points([ends], ", ".join(labels)).update(mode="markers", marker=marker))
    return figure
