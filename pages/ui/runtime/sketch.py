"""A still picture of a Gantt chart, for the seconds that a browser takes to load Plotly."""

from html import escape, unescape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

_MOST_BARS = 400
_DOWNTIME = "repeating-linear-gradient(135deg,#8a8f98 0 1px,transparent 1px 6px)"
# It lies over the chart's place until any chart is drawn. Its words are not text of the page, so
# that a search or a screen reader does not meet them twice.
_STYLES = """<style>
.stElementContainer:has(.twoshop-sketch) { position: absolute; z-index: 1; pointer-events: none; }
.stElementContainer:has(.twoshop-sketch) + * [data-testid=stSkeleton] { visibility: hidden; }
.stVerticalBlock:has(> .stElementContainer .twoshop-sketch) { position: relative; }
body:has(.js-plotly-plot .point) .twoshop-sketch { display: none; }
.twoshop-sketch { position: relative; font-size: 12px; white-space: nowrap; }
.twoshop-sketch div { position: absolute; display: grid; place-items: center; overflow: hidden; }
.twoshop-sketch div::after { content: attr(title); }
.twoshop-sketch .bar { color: #111; box-shadow: inset 0 0 0 0.5px #555; }
.twoshop-sketch .row { right: 100%; padding-right: 6px; opacity: 0.7; translate: 0 -50%; }
</style>"""


def show_sketch(figure: go.Figure) -> None:
    """Call it just before the chart. It always takes one place, so the chart keeps its own."""
    st.html(f"{_STYLES}{sketch(figure) or '<div class=twoshop-sketch></div>'}")


def sketch(figure: go.Figure) -> str:
    layout = figure.layout
    traces = [trace for trace in figure.data if trace.type == "bar" and trace.base is not None]
    if not 0 < sum(len(trace.x) for trace in traces) <= _MOST_BARS:
        return ""
    (first, last), (bottom, top) = layout.xaxis.range, layout.yaxis.range
    across, down = 100 / (last - first), 100 / (bottom - top)
    names = layout.yaxis.ticktext or ()
    parts = [
        _box("row", name, f"top:{(row - top) * down:.2f}%")
        for row, name in zip(layout.yaxis.tickvals or (), names, strict=False)
    ]
    for trace in traces:
        for k, (start, length, row) in enumerate(zip(trace.base, trace.x, trace.y, strict=True)):
            width = _at(trace.width, k) or 0.7
            fill = _DOWNTIME if trace.marker.pattern.shape else _at(trace.marker.color, k)
            style = (
                f"left:{(start - first) * across:.2f}%;width:{length * across:.2f}%;"
                f"top:{(row - width / 2 - top) * down:.2f}%;height:{width * down:.2f}%;"
                f"background:{fill}"
            )
            parts.append(_box("bar", _at(trace.text, k) or "", style))
    margin, left = layout.margin, 14 + 6 * max(map(len, names), default=0)
    frame = f"margin:{margin.t}px 8px 0 {left}px;height:{layout.height - margin.t - margin.b}px"
    return f'<div class="twoshop-sketch" aria-hidden="true" style="{frame}">{"".join(parts)}</div>'


def _at(values: Any, index: int) -> Any:
    """Plotly takes one value for all bars, or one for each."""
    return values if values is None or isinstance(values, str | int | float) else values[index]


def _box(kind: str, label: str, style: str) -> str:
    """A label in a figure is already escaped, but not for an attribute."""
    return f'<div class="{kind}" title="{escape(unescape(label))}" style="{escape(style)}"></div>'
