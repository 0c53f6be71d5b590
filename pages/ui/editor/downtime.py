"""The downtime table, and the form that adds single or repeating windows."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from engine.base.limits import MAX_WINDOWS
from engine.model.repeating import repeating_windows
from pages.ui.editor.tables import Draft, Editor, Entry, Table, change_draft, draft_of
from pages.ui.runtime.workspace import Workspace
from pages.ui.text import input_errors_shown

FLOW_MACHINE = Entry("machine", "Machine", "choice", choices={1: "1", 2: "2"})
WINDOW_TIMES = (Entry("start", "From"), Entry("end", "Until"))
CROSSABLE = Entry(
    "crossable",
    "Work may pause",
    "flag",
    "Whether an operation may start before this window and go on after it (crossable).",
    default=True,
    optional=True,
)
FLOW_DOWNTIME = Table("downtime", "Downtime", (FLOW_MACHINE, *WINDOW_TIMES, CROSSABLE))
REDO = Entry(
    "redo",
    "Share of work lost at a stop",
    help="0: an interrupted operation resumes. 1: it starts again. 0.5: half of it is done again.",
    default=0,
)


def window_form(
    machines: Callable[[Draft], Sequence[Any]] = lambda _: (1, 2),
) -> Callable[[Workspace, Editor], None]:
    """An editor's helper. `machines` gives the choices, from the draft."""

    def show(work: Workspace, editor: Editor) -> None:
        draft = draft_of(work, editor)
        with st.form(f"{work.problem.variant}-add-window", border=False):
            st.markdown("**Add downtime**, once or repeating, such as a daily break")
            with st.container(horizontal=True, vertical_alignment="bottom"):
                machine = st.selectbox("Machine", machines(draft), width=140)
                start = _time("From")
                end = _time("Until")
                times = st.number_input("Times", 1, MAX_WINDOWS, width=140)
                every = _time("Every", "From one start to the next. For a daily break: a day.")
                submitted = st.form_submit_button("Add downtime")
        if submitted:
            with input_errors_shown():
                windows = repeating_windows(machine, start, end, times, every)
                change_draft(work, editor, downtime=[*draft.get("downtime", []), *windows])

    return show


def _time(label: str, explanation: str | None = None) -> float | None:
    return st.number_input(label, 0.0, None, None, 1.0, "%.15g", help=explanation, width=140)
