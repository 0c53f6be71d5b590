"""Horizontal bars on a time axis, drawn in the way that suits their number."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from engine.charts.style import CLEAR, LABEL_COLOUR
from engine.model.time import TICKS

ROW_PIXELS = 48
_THICKNESS = 0.76
_MOST_LABELLED = 600
_MOST_SHAPES = 2_000


class Bar(NamedTuple):
    """`start` and `end` are ticks. `label` and `hover` are Plotly text, already escaped."""

    row: float
    start: int
    end: int
    colour: str = ""
    label: str = ""
    hover: str = ""


def solid_bars(bars: Sequence[Bar], name: str) -> list[Any]:
    if len(bars) > _MOST_SHAPES:
        by_colour = defaultdict(list)
        for bar in bars:
            by_colour[bar.colour].append(bar)
        strokes = [_strokes(group, colour, name) for colour, group in by_colour.items()]
        return [*strokes, _hover_points(bars)]
    shapes = _shapes(bars, name)
    shapes.update(
        showlegend=False,
        marker={
            "color": [bar.colour for bar in bars],
            "line": {"color": "rgba(0,0,0,0.45)", "width": 1 if len(bars) <= 300 else 0},
        },
    )
    if len(bars) <= _MOST_LABELLED:
        shapes.update(
            text=[bar.label for bar in bars],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            insidetextfont={"color": LABEL_COLOUR, "size": 12},
        )
    return [shapes]


def hatched_bars(bars: Sequence[Bar], name: str, colour: str, pattern: str) -> list[Any]:
    """See-through marks with an entry in the legend."""
    if not bars:
        return []
    if len(bars) > _MOST_SHAPES:
        return [_strokes(bars, colour, name).update(showlegend=True, opacity=0.5, line_width=12)]
    hatch = {"shape": pattern, "fgcolor": colour, "bgcolor": CLEAR, "size": 7, "solidity": 0.25}
    marker = {"color": CLEAR, "pattern": hatch, "line": {"color": colour, "width": 1}}
    return [_shapes(bars, name).update(marker=marker, showlegend=True)]


def _shapes(bars: Sequence[Bar], name: str) -> go.Bar:
    return go.Bar(
        name=name,
        orientation="h",
        y=[bar.row for bar in bars],
        base=[bar.start / TICKS for bar in bars],
        x=[(bar.end - bar.start) / TICKS for bar in bars],
        width=_THICKNESS,
        hovertext=[bar.hover for bar in bars],
        hoverinfo="text",
    )


def _strokes(bars: Sequence[Bar], colour: str, name: str) -> go.Scatter:
    """Thick line segments make one path in the browser, however many there are."""
    return go.Scatter(
        name=name,
        x=np.array([(bar.start, bar.end, np.nan) for bar in bars]).ravel() / TICKS,
        y=np.repeat(np.array([bar.row for bar in bars], dtype=np.float32), 3),
        mode="lines",
        line={"color": colour, "width": ROW_PIXELS * _THICKNESS, "simplify": False},
        hoverinfo="skip",
        showlegend=False,
    )


def _hover_points(bars: Sequence[Bar]) -> go.Scatter:
    return go.Scatter(
        x=np.array([(bar.start + bar.end) / 2 for bar in bars]) / TICKS,
        y=np.array([bar.row for bar in bars], dtype=np.float32),
        mode="lines",
        line={"width": 0, "color": "#444444"},
        hovertext=np.array([bar.hover for bar in bars], dtype=object),
        hoverinfo="text",
        showlegend=False,
    )
