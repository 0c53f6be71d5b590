"""The downtime table, and the form that adds single or repeating windows."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from engine import InputError
from engine.base.limits import MAX_WINDOWS
from engine.model.repeating import repeating_windows
from pages.ui.editor.cells import read_cell
from pages.ui.editor.draft import change_draft, draft_of
from pages.ui.editor.parts import Draft, Editor, Entry, Helper
from pages.ui.runtime.workspace import Workspace
from pages.ui.text import input_errors_shown

FLOW_MACHINE = Entry("machine", "Machine", "choice", choices={1: "1", 2: "2"})
WINDOW_TIMES = (Entry("start", "From", "moment"), Entry("end", "Until", "moment"))
CROSSABLE = Entry(
    "crossable",
    "Work may pause",
    "flag",
    "Whether an operation may start before this window and go on after it (crossable).",
    default=True,
    optional=True,
)
REDO = Entry(
    "redo",
    "Share of work lost at a stop",
    help="0: an interrupted operation resumes. 1: it starts again. 0.5: half of it is done again.",
    default=0,
)
_EVERY = Entry(
    "every", "Every", "duration", "From one start to the next. For a daily break: a day."
)


def window_form(machines: Callable[[Draft], Sequence[Any]] = lambda _: (1, 2)) -> Helper:
    """An editor's helper. `machines` gives the choices, from the draft."""

    def show(work: Workspace, editor: Editor) -> None:
        draft = draft_of(work, editor)
        if draft.get("calendar"):
            st.caption(
                "Type dates such as Tue 10:00 or 2027-01-05 10:00. Breaks that come every week "
                "belong under Working week."
            )
            return
        with st.form(f"{work.problem.variant}-add-window", border=False):
            st.markdown("**Add downtime**, once or repeating, such as a daily break")
            with st.container(horizontal=True, vertical_alignment="bottom"):
                machine = st.selectbox("Machine", machines(draft), width=160)
                typed = {entry.key: _time(entry) for entry in WINDOW_TIMES}
                times = st.number_input("Times", 1, MAX_WINDOWS, width=140)
                typed[_EVERY.key] = _time(_EVERY)
                submitted = st.form_submit_button("Add downtime")
        if submitted:
            with input_errors_shown():
                start, end, every = (_read(typed, e, draft) for e in (*WINDOW_TIMES, _EVERY))
                windows = repeating_windows(machine, start, end, times, every)
                change_draft(work, editor, downtime=[*draft.get("downtime", []), *windows])

    return show


def _time(entry: Entry) -> str:
    return st.text_input(entry.label, help=entry.help, width=140)


def _read(typed: dict[str, str], entry: Entry, draft: Draft) -> Any:
    try:
        return read_cell(typed[entry.key], entry.kind, draft)
    except InputError as error:
        raise InputError(error.reason, f"new downtime, {entry.label}") from None
