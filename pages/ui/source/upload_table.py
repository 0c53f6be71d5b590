"""The user's own tables, with each column's role in a menu above it."""

from html import escape

import streamlit as st

from engine.base.plurals import counted
from engine.files.reading.layout.roles import FACTS, ROLES
from engine.files.reading.outcome import ColumnView, TableView
from pages.ui.source.upload_state import Upload
from pages.ui.text import show_notes

_COLUMNS_OFFERED = 40
_WIDTH = 148
_ONE_COLUMN_ONLY = ("name", "m1", "m2", "product", *FACTS)
_PURPOSES = {"times": "the times", "orders": "the orders", "details": "more about the jobs"}
_STYLES = """<style>
[class*="st-key-upload-table-"] {
  flex-wrap: nowrap !important; overflow-x: auto; padding: 0 0 0.5rem;
}
[class*="st-key-upload-table-"] > * { flex: none !important; }
.twoshop-column { font-size: 0.875rem; font-variant-numeric: tabular-nums; }
.twoshop-column div {
  padding: 0.15rem 0.6rem; white-space: nowrap; overflow: hidden; text-overflow: ellipsis;
  height: 1.75rem; border-bottom: 1px solid rgba(128, 128, 128, 0.25);
}
.twoshop-column div:first-child { font-weight: 600; }
.twoshop-ignored { opacity: 0.5; }
</style>"""


def show_tables(upload: Upload) -> None:
    st.html(_STYLES)
    for number, table in enumerate(upload.account.tables):
        turned = table.purpose == "times" and upload.account.orientation == "columns"
        size = counted(table.rows, "column" if turned else "row")
        shown = ", turned on its side" * turned
        if len(table.columns) > _COLUMNS_OFFERED:
            shown += f", of which the first {_COLUMNS_OFFERED} columns are shown"
        purpose = f" gives {_PURPOSES[table.purpose]}" * (len(upload.account.tables) > 1)
        show_notes(
            f"{table.label or upload.name}{purpose}: {size}{shown}. A menu changes how its column "
            "is read."
        )
        with st.container(horizontal=True, gap="xxsmall", key=f"upload-table-{number}"):
            for column in table.columns[:_COLUMNS_OFFERED]:
                _column(upload, number, table, column, "Row" if turned else "Column")


def _column(upload: Upload, number: int, table: TableView, column: ColumnView, line: str) -> None:
    key = upload.key(f"role-{number}-{column.place}")

    def change() -> None:
        role = st.session_state[key]
        taken = role if role in _ONE_COLUMN_ONLY else None
        # The other columns keep the roles on show, so that one change changes one thing.
        freed = {(table.label, c.place): "ignore" for c in table.columns if c.role == taken}
        upload.answer("columns", upload.roles() | freed | {(table.label, column.place): role})

    with st.container(width=_WIDTH, gap="xxsmall"):
        st.selectbox(
            f"{line} {column.key}",
            list(ROLES),
            list(ROLES).index(column.role),
            ROLES.__getitem__,
            key=key,
            on_change=change,
            label_visibility="collapsed",
        )
        texts = (
            escape(" ".join(text[:200].split())) for text in (column.heading, *column.first_values)
        )
        cells = "".join(f'<div title="{text}">{text}</div>' for text in texts)
        style = "twoshop-column" + " twoshop-ignored" * (column.role == "ignore")
        st.html(f'<div class="{style}">{cells}</div>')
