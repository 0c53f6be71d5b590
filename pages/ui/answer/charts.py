"""Put Plotly figures on the page."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from engine import Result
from engine.charts.gantt import gantt
from engine.charts.gantt.rows import By
from pages.ui.plans.drag import allow_dragging
from pages.ui.runtime.sketch import show_sketch
from pages.ui.runtime.workspace import Workspace

MOST_JOBS_AS_ROWS = 400
_TOOLBAR = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}


def show_chart(figure: go.Figure, key: str, **options: Any) -> Any:
    """`key` also names the chart's element, as the class `st-key-<key>`."""
    return st.plotly_chart(figure, key=key, config=_TOOLBAR, **options)


def fetch_chart_script() -> None:
    """Have the browser load Plotly while the user reads. Streamlit waits for the first chart."""
    st.html("<style>.st-key-unseen { display: none; }</style>")
    show_chart(go.Figure(), "unseen")


def show_gantt(work: Workspace, results: Sequence[Result], key: str = "gantt") -> None:
    show_chart(work.remembered(key, lambda: gantt(work.instance, results), *results), key)


def chart_choices(work: Workspace) -> tuple[str, str]:
    """The keys of the widgets that choose the rows, and the critical path."""
    return f"{work.problem.variant}-rows", f"{work.problem.variant}-critical"


def plan_figure(work: Workspace, result: Result) -> go.Figure:
    """The main chart, as the user chose to see it."""
    by_key, critical_key = chart_choices(work)
    by_job = st.session_state.get(by_key) == "job" and len(work.instance.jobs) <= MOST_JOBS_AS_ROWS
    by: By = "job" if by_job else "machine"
    critical = st.session_state.get(critical_key, False)
    figure: go.Figure = work.remembered(
        f"gantt-{by}-{critical}",
        lambda: gantt(work.instance, [result], by=by, critical=critical),
        result,
    )
    return figure


def show_plan(work: Workspace, result: Result) -> None:
    if not result.operations:
        return
    figure = plan_figure(work, result)
    show_sketch(figure)
    show_chart(figure, "gantt")
    allow_dragging(work, result, figure)
