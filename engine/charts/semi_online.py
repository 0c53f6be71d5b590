"""Each online method's ratio over many orders of arrival."""

from collections.abc import Sequence
from random import Random

import plotly.graph_objects as go

from engine.charts.style import BLUE, RED, new_figure
from engine.problems.semi_online.premise import RATIO
from engine.problems.semi_online.problem import METHODS
from engine.problems.semi_online.replay import Trial
from engine.problems.semi_online.runs import ONLINE_RUNS


def arrival_ratios_chart(trials: Sequence[Trial], proven: bool) -> go.Figure:
    """A row a method and a dot an order. Dots scatter upward and downward only to be seen."""
    labels = {method.name: method.label for method in METHODS if method.name in ONLINE_RUNS}
    figure = new_figure(
        300,
        showlegend=False,
        xaxis_title="Makespan over the offline optimum" if proven else "Makespan over the bound",
        yaxis={
            "tickvals": list(range(len(labels))),
            "ticktext": list(labels.values()),
            "range": [len(labels) - 0.5, -0.5],
            "zeroline": False,
            "fixedrange": True,
        },
    )
    scatter, largest = Random(0), float(RATIO)
    for row, name in enumerate(labels):
        ratios = [ratio for trial in trials if (ratio := trial.ratios[name]) is not None]
        largest = max([largest, *ratios])
        figure.add_scatter(
            x=ratios,
            y=[row + scatter.uniform(-0.25, 0.25) for _ in ratios],
            mode="markers",
            marker={"color": BLUE, "opacity": 0.5, "size": 7},
            hovertemplate="Ratio %{x:.4f}<extra></extra>",
        )
    figure.add_vline(float(RATIO), line={"color": RED, "dash": "dash"})
    figure.add_annotation(
        text="3/2", x=float(RATIO), y=1, yref="paper", yanchor="bottom", showarrow=False
    )
    return figure.update_xaxes(range=[0.98, largest * 1.03])
