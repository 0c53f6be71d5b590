"""Buttons beside the choice of instance: start an empty shop, or solve a line as a job shop."""

import streamlit as st

from engine import from_dict
from engine.model.instance import AnyInstance
from engine.problems.job_shop.from_line import as_job_shop
from pages.ui.editor.panel import open_editor
from pages.ui.runtime.workspace import Workspace, open_instance
from pages.ui.text import input_errors_shown

_ONE_JOB = {
    "name": "New shop",
    "objective": "makespan",
    "unit": "min",
    "jobs": [{"m1": 1, "m2": 1}],
}
_OVERTAKING = (
    "Lets jobs overtake each other between machines, which can finish sooner. It opens a copy on "
    "the Job shop page, and this line stays as it is."
)


def line_actions(work: Workspace) -> None:
    st.button("Start empty", on_click=_start, args=(work, from_dict(_ONE_JOB)))
    if st.button("Solve as a job shop", help=_OVERTAKING, disabled=bool(work.error)):
        with input_errors_shown():
            open_instance(as_job_shop(work.instance))


def job_shop_actions(work: Workspace) -> None:
    st.button("Start empty", on_click=_start, args=(work, as_job_shop(from_dict(_ONE_JOB))))


def _start(work: Workspace, instance: AnyInstance) -> None:
    work.load(instance)
    open_editor(work)
