"""The editor on the page: its switch, its parts, and their settings and tables."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from pages.ui.editor.cells import cell_text
from pages.ui.editor.draft import draft_of, edit_draft
from pages.ui.editor.grid import EDITED, edit_grid, note_edit
from pages.ui.editor.parts import Draft, Editor, Entry, Part
from pages.ui.runtime.workspace import Workspace


def editor_switch(work: Workspace, editor: Editor) -> None:
    key = f"{work.problem.variant}-editor"
    st.session_state.setdefault(key, work.editing)
    work.editing = st.toggle(editor.label, key=key)


def open_editor(work: Workspace) -> None:
    """For a button's callback."""
    work.editing = st.session_state[f"{work.problem.variant}-editor"] = True


def show_editor(work: Workspace, editor: Editor) -> None:
    """An edit arrives with the click that leaves its cell. So that part is drawn once more."""
    edited, shown = st.session_state.get(EDITED), f"{work.problem.variant}-part-shown"
    if not work.editing and not edited:
        return
    with st.container(border=True, key="editor"):
        parts = editor.parts(draft_of(work, editor))
        chosen = _choose_part(work, parts)
        last = next((part for part in parts if part.name == st.session_state.get(shown)), chosen)
        part = last if edited else chosen
        st.session_state[shown] = part.name
        _show_part(work, editor, part)
    if part is not chosen or not work.editing:
        st.rerun()


def _choose_part(work: Workspace, parts: Sequence[Part]) -> Part:
    names, key = [part.name for part in parts], f"{work.problem.variant}-part"
    if len(parts) == 1:
        return parts[0]
    name = st.segmented_control(
        "Part of the shop",
        names,
        default=names[0],
        required=True,
        key=key,
        label_visibility="collapsed",
        persist_state="session",
    )
    return parts[names.index(name)]


def _show_part(work: Workspace, editor: Editor, part: Part) -> None:
    draft, changes = draft_of(work, editor), {}
    if part.settings:
        with st.container(horizontal=True):
            changes = {entry.key: _setting(work, entry, draft) for entry in part.settings}
    for tables in () if part.drawn_by_helpers else part.tables:
        for column, table in zip(st.columns(len(tables)), tables, strict=True):
            with column:
                if (rows := edit_grid(work, table, draft.get(table.key, []))) is not None:
                    changes[table.key] = rows
    if st.session_state.get(EDITED) and not part.drawn_by_helpers:
        edit_draft(work, editor, **changes)
        del st.session_state[EDITED]
    for helper in part.helpers:
        helper(work, editor)
    st.session_state.pop(EDITED, None)


def _setting(work: Workspace, entry: Entry, draft: Draft) -> Any:
    # A text box keeps every digit, may be empty, and leaves the judging to the instance.
    return st.text_input(
        entry.label,
        cell_text(draft.get(entry.key, entry.default), entry.kind) or "",
        key=work.key(entry.key),
        help=entry.help,
        on_change=note_edit,
        width=230,
    )
