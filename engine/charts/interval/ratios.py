"""Methods' ratios to hindsight over random scenarios."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from engine.charts.style import BLUE, literal, new_figure


def ratios_chart(ratios: Mapping[str, Sequence[float]]) -> go.Figure:
    """One box for each label. Its whiskers reach the smallest and the largest ratio."""
    figure = new_figure(
        34 * len(ratios) + 80,
        xaxis={"title": "Makespan over the best in hindsight", "showgrid": True},
        yaxis={"autorange": "reversed", "type": "category", "fixedrange": True},
        margin={"t": 8},
        showlegend=False,
    )
    if all(max(row) == 1 for row in ratios.values()):
        # Plotly would show 0 to 2, though no ratio is below 1.
        figure.update_xaxes(range=[0.999, 1.02])
    for label, row in ratios.items():
        figure.add_box(
            x=list(row),
            name=literal(label),
            marker_color=BLUE,
            boxpoints=False,
            boxmean=True,
            xhoverformat=".4f",
        )
    return figure
