"""A shop's plan: what is late and which machine is busiest, the chart, and how to draw it."""

import streamlit as st

from engine import Result
from pages.ui.answer.charts import MOST_JOBS_AS_ROWS, chart_choices, show_plan
from pages.ui.runtime.workspace import Workspace
from pages.ui.text import show_line
from pages.views.shop.facts import bottleneck_sentence, late_sentence


def show_shop_plan(work: Workspace, result: Result) -> None:
    if not result.operations:
        return
    instance = work.instance
    show_line(
        work.remembered(
            "facts",
            lambda: f"{late_sentence(instance, result)} {bottleneck_sentence(result)}".strip(),
            result,
        )
    )
    with st.container():
        show_plan(work, result)
    by, critical = chart_choices(work)
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(instance.jobs) <= MOST_JOBS_AS_ROWS:
            st.segmented_control(
                "Rows of the chart",
                ("machine", "job"),
                format_func="By {}".format,
                default="machine",
                required=True,
                key=by,
                label_visibility="collapsed",
                persist_state="session",
            )
        st.toggle(
            "Critical path",
            key=critical,
            help="The chain of operations that decides when everything is done.",
            persist_state="session",
        )
