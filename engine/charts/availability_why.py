"""The ladder of lower bounds, and the objective against a window's start."""

from collections.abc import Sequence
from fractions import Fraction

import plotly.graph_objects as go

from engine.charts.style import BLUE, GREEN, GREY, ORANGE, new_figure, time_title
from engine.model.time import Number, readable
from engine.problems.availability.insights.ladder import Rung
from engine.problems.availability.insights.maintenance import Trial, best_trial


def ladder_chart(rungs: Sequence[Rung], top: Rung, objective: str) -> go.Figure:
    """The bounds under `top`, the best value, strongest first. A line shows each one's gap."""
    rows = [top, *sorted(rungs, key=lambda rung: -rung.bound)]
    value, span = float(top.bound), float(top.bound - rows[-1].bound) or 1.0
    figure = new_figure(
        46 * len(rows) + 60,
        xaxis={
            "title": objective,
            "range": [value - 1.04 * span, value + 0.04 * span],
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
        yaxis={"visible": False, "range": [len(rows) - 0.7, -0.7], "fixedrange": True},
        margin={"t": 0},
        showlegend=False,
    )
    for place, rung in enumerate(rows):
        colour = GREEN if rung.bound == top.bound else BLUE
        figure.add_scatter(
            x=[float(rung.bound), value],
            y=[place, place],
            mode="lines+markers",
            line={"color": colour, "width": 3},
            marker={"size": [12, 0]},
            hoverinfo="text",
            hovertext=[f"{rung.label}<br>{_shortfall(rung.bound, top.bound)}", ""],
        )
        figure.add_annotation(
            text=f"<b>{readable(rung.bound)}</b>  {rung.label}",
            xref="paper",
            x=0,
            xanchor="left",
            y=place,
            yshift=16,
            showarrow=False,
            font_size=12,
        )
        figure.add_shape(
            type="line",
            xref="paper",
            x0=0,
            x1=1,
            y0=place,
            y1=place,
            layer="below",
            line={"color": GREY, "width": 1, "dash": "dot"},
            opacity=0.4,
        )
    return figure


def _shortfall(bound: Fraction, value: Fraction) -> str:
    if bound == value:
        return readable(bound)
    return f"{readable(value - bound)} below ({float(1 - bound / value):.2%})"


def maintenance_chart(
    trials: Sequence[Trial], present: Number, objective: str, unit: str
) -> go.Figure:
    """A start that is not proven is hollow, with a line down to its bound."""
    trials = sorted(trials)
    figure = new_figure(
        xaxis={"title": time_title(unit, "Start of the window"), "zeroline": False},
        yaxis={"title": objective},
        showlegend=True,
    )
    line = {"color": GREY, "width": 1}
    figure.add_scatter(
        **_points(trials), mode="lines", line=line, showlegend=False, hoverinfo="skip"
    )
    marks = {
        "Proven": ([t for t in trials if t.proven], BLUE, "circle", 9),
        "Not proven": ([t for t in trials if not t.proven], ORANGE, "circle-open", 9),
        "Best": ([best_trial(trials, present)] if trials else [], GREEN, "diamond-open", 17),
    }
    for name, (marked, colour, symbol, size) in marks.items():
        if marked:
            marker = {
                "color": colour,
                "symbol": symbol,
                "size": size,
                "line_width": 2 * ("open" in symbol),
            }
            figure.add_scatter(
                **_points(marked),
                name=name,
                mode="markers",
                marker=marker,
                hoverinfo="text",
                hovertext=list(map(_hover, marked)),
            )
    gaps = [float(trial.value - trial.bound) for trial in trials if not trial.proven]
    down = {"array": [0] * len(gaps), "arrayminus": gaps, "symmetric": False, "thickness": 1}
    figure.update_traces(error_y={**down, "color": ORANGE}, selector={"name": "Not proven"})
    if trials and trials[0].start <= present <= trials[-1].start:
        figure.add_vline(present, line={**line, "dash": "dash"}, annotation_text="now")
    return figure


def _points(trials: Sequence[Trial]) -> dict[str, list[float]]:
    return {"x": [t.start for t in trials], "y": [float(t.value) for t in trials]}


def _hover(trial: Trial) -> str:
    proof = "proven optimal" if trial.proven else f"the optimum is at least {readable(trial.bound)}"
    return f"Start at {readable(trial.start)}: {readable(trial.value)}<br>{proof}"
