"""The switch that solves a flow line as a job shop."""

import streamlit as st

from engine.problems.job_shop.from_line import as_job_shop
from pages.ui.runtime.workspace import Workspace, open_instance
from pages.ui.text import input_errors_shown

_ABOUT = (
    "Lets jobs overtake each other between machines, which can finish sooner. It opens a copy on "
    "the Job shop page, and this line stays as it is."
)


def offer_job_shop(work: Workspace) -> None:
    if st.button("Solve as a job shop", help=_ABOUT, type="tertiary", disabled=bool(work.error)):
        with input_errors_shown():
            open_instance(as_job_shop(work.instance))
