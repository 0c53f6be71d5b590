"""An editable table. Numbers are typed as text, since a number cell turns 12:00 into 1200."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from pages.ui.editor.cells import cell_text
from pages.ui.editor.parts import Entry, Row, Table
from pages.ui.runtime.workspace import Workspace

EDITED = "edited"
_DTYPES = {"flag": "boolean", "choice": "object"}
_ROWS_IN_VIEW = 7


def note_edit() -> None:
    st.session_state[EDITED] = True


def edit_grid(work: Workspace, table: Table, rows: Sequence[Row]) -> list[Row] | None:
    """The rows as they now stand, in the run after an edit; otherwise None."""
    key, slot = work.key(table.key), (work.problem.variant, table.key)
    frames = st.session_state.setdefault("editor-frames", {})
    # The widget holds edits relative to its input, so the input stays fixed while it is on screen.
    if key not in st.session_state or slot not in frames:
        frames[slot] = _frame(rows, table.columns)
    if table.title:
        st.markdown(f"**{table.title}**")
    edited = st.data_editor(
        frames[slot],
        key=key,
        on_change=note_edit,
        num_rows="fixed" if table.fixed_rows else "dynamic",
        hide_index=True,
        height="auto" if len(frames[slot]) < _ROWS_IN_VIEW else 35 * (_ROWS_IN_VIEW + 2),
        column_config={
            column.key: _column(column, column is table.columns[0] and table.fixed_first)
            for column in table.columns
        },
        placeholder="",
    )
    return _rows(edited, table.columns) if st.session_state.get(EDITED) else None


def _frame(rows: Sequence[Row], columns: Sequence[Entry]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            column.key: pd.Series(
                [cell_text(row.get(column.key, column.default), column.kind) for row in rows],
                dtype=_DTYPES.get(column.kind, "string"),
            )
            for column in columns
        }
    )


def _rows(frame: pd.DataFrame, columns: Sequence[Entry]) -> list[Row]:
    cells = frame.astype(object).where(frame.notna(), None)
    return [
        {
            column.key: value
            for column, value in zip(columns, row, strict=True)
            if not (column.optional and value in (None, ""))
        }
        for row in cells.itertuples(index=False)
    ]


def _column(entry: Entry, is_heading: bool) -> Any:
    common: dict[str, Any] = {"label": entry.label, "help": entry.help, "disabled": is_heading}
    common["default"] = cell_text(entry.default, entry.kind)
    if entry.kind == "choice":
        return st.column_config.SelectboxColumn(options=list(entry.choices), **common)
    if entry.kind == "flag":
        return st.column_config.CheckboxColumn(**common)
    return st.column_config.TextColumn(
        alignment="left" if entry.kind == "text" else "right", **common
    )
