"""An upload box that never misses a file."""

from collections.abc import Callable

import streamlit as st

NamedBytes = tuple[str, bytes]


def file_box(
    label: str, key: str, take: Callable[[NamedBytes | None], None], hint: str | None = None
) -> None:
    """Call `take` with each new file, or with None when the user removes it.

    Not `on_change`: replacing a file starts two runs at once, and Streamlit stops the first in the
    middle of its callback, after which no run sees a change. So each run compares the file in the
    box with the last one that was taken to the end.
    """
    if key not in st.session_state:
        # Streamlit empties a box that was off the page. That is not the user removing the file.
        st.session_state.pop(f"{key}-taken", None)
    file = st.file_uploader(label, key=key, help=hint)
    file_id = file.file_id if file else None
    if file_id != st.session_state.get(f"{key}-taken"):
        with st.spinner("Reading the file…", show_time=True):
            take((file.name, file.getvalue()) if file else None)
        st.session_state[f"{key}-taken"] = file_id
        st.rerun()


def files_box(
    label: str, key: str, take: Callable[[list[NamedBytes]], None], hint: str, labelled: bool
) -> None:
    """Call `take` with the files that were dropped together, and then empty the box.

    A box for several files would otherwise add the next drop to them, not replace them.
    """
    turn = st.session_state.get(f"{key}-turn", 0)
    files = st.file_uploader(
        label,
        accept_multiple_files=True,
        key=f"{key}-{turn}",
        help=hint,
        label_visibility="visible" if labelled else "collapsed",
    )
    if files:
        with st.spinner("Reading the file…", show_time=True):
            take([(file.name, file.getvalue()) for file in files])
        st.session_state[f"{key}-turn"] = turn + 1
        st.rerun()
