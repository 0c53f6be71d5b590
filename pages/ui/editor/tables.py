"""Editable tables and settings. A wrong entry gets a message, and every entry stays."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import pandas as pd
import streamlit as st

from engine import InputError
from pages.ui.runtime.workspace import Workspace
from pages.ui.text import EVERY_DIGIT

Draft = dict[str, Any]

_DTYPES = {"number": "float64", "text": "string", "flag": "boolean", "choice": "object"}
_ROWS_IN_VIEW = 8


class Entry(NamedTuple):
    """A table's column, or a single setting.

    `default` fills new rows, and keys that the instance leaves out. An empty `optional` entry is
    left out of the instance. `choices` maps values to their labels.
    """

    key: str
    label: str
    kind: Literal["number", "text", "flag", "choice"] = "number"
    help: str | None = None
    default: Any = None
    optional: bool = False
    choices: Mapping[Any, str] = {}


class Table(NamedTuple):
    key: str
    title: str
    columns: Sequence[Entry]
    fixed_rows: bool = False


def _same(data: Draft) -> Draft:
    return data


@dataclass(frozen=True)
class Editor:
    """How a page edits its instance. `tables` holds rows of tables that stand side by side.

    The draft is the instance's JSON form, with a list of flat rows under each table's key. Where
    the JSON nests deeper, `flatten` and `nest` convert; `nest` may raise InputError. `helpers`
    draw further controls, which call `change_draft`.
    """

    label: str
    tables: Sequence[Sequence[Table]]
    settings: Sequence[Entry] = ()
    helpers: Sequence[Callable[[Workspace, "Editor"], None]] = ()
    flatten: Callable[[Draft], Draft] = _same
    nest: Callable[[Draft], Draft] = _same


JOB_NAME = Entry("name", "Job", "text", optional=True)
FLOW_TIMES = (
    Entry("m1", "Machine 1", help="How long the job takes on the first machine."),
    Entry("m2", "Machine 2", help="How long the job then takes on the second machine."),
)
UNIT = Entry("unit", "Unit of time", "text", "Only a label, such as min or h.", optional=True)


def show_editor(work: Workspace, editor: Editor) -> None:
    key = f"{work.problem.variant}-editor"
    st.session_state.setdefault(key, work.editing)
    box = st.expander(editor.label, key=key, on_change="rerun")
    work.editing = bool(box.open)
    if not box.open and not st.session_state.get("edited"):
        return
    with box:
        draft = draft_of(work, editor)
        with st.container(horizontal=True):
            changes = {entry.key: _setting(work, entry, draft) for entry in editor.settings}
        for tables in editor.tables:
            for column, table in zip(st.columns(len(tables)), tables, strict=True):
                with column:
                    changes[table.key] = _table(work, table, draft)
        if st.session_state.pop("edited", False):
            _validate(work, editor, {**draft, **changes})
        for helper in editor.helpers:
            helper(work, editor)


def draft_of(work: Workspace, editor: Editor) -> Draft:
    if work.draft is None:
        work.draft = editor.flatten(work.instance.to_dict())
    return work.draft


def change_draft(work: Workspace, editor: Editor, **changes: Any) -> None:
    """Replace keys of the draft, and draw the page again."""
    _validate(work, editor, {**draft_of(work, editor), **changes})
    work.revision += 1
    st.rerun()


def _validate(work: Workspace, editor: Editor, draft: Draft) -> None:
    work.draft = draft
    # A row that was just added, and is still blank, is not an error yet.
    filled = {
        table.key: [row for row in draft.get(table.key, []) if not _is_blank(row, table)]
        for tables in editor.tables
        for table in tables
    }
    left_out = {e.key for e in editor.settings if e.optional and draft.get(e.key) in (None, "")}
    data = {key: value for key, value in (draft | filled).items() if key not in left_out}
    data.pop("description", None)
    try:
        work.accept(work.problem.instance_from(editor.nest(data)))
    except InputError as error:
        work.reject(_as_labelled(error, editor))


def _as_labelled(error: InputError, editor: Editor) -> InputError:
    """Name the column or setting as the page does, not by its key in the file."""
    tables = {table.key: table.columns for tables in editor.tables for table in tables}
    entries = tables.get(str(error.location[0]), editor.settings) if error.location else ()
    for entry in entries:
        if error.location[-1] == entry.key and error.place.endswith(entry.key):
            return InputError(error.reason, error.place.removesuffix(entry.key) + entry.label)
    return error


def _is_blank(row: Mapping[str, Any], table: Table) -> bool:
    return all(row.get(column.key) in (None, "", column.default) for column in table.columns)


def _note_edit() -> None:
    st.session_state["edited"] = True


def _setting(work: Workspace, entry: Entry, draft: Draft) -> Any:
    value = draft.get(entry.key, entry.default)
    common: dict[str, Any] = {"key": work.key(entry.key), "help": entry.help, "width": 230}
    common["on_change"] = _note_edit
    if entry.kind == "choice":
        options = list(entry.choices)
        index = options.index(value)
        return st.selectbox(entry.label, options, index, entry.choices.__getitem__, **common)
    if entry.kind == "flag":
        return st.checkbox(entry.label, value, **common)
    # A text box keeps every digit, may be empty, and leaves the judging to the instance.
    text = st.text_input(entry.label, "" if value is None else str(value), **common)
    return text if entry.kind == "text" else text.strip()


def _table(work: Workspace, table: Table, draft: Draft) -> list[dict[str, Any]]:
    key, rows = work.key(table.key), draft.get(table.key, [])
    frames = st.session_state.setdefault("editor-frames", {})
    slot = (work.problem.variant, table.key)
    # The widget holds edits relative to its input, so the input stays fixed while it is on screen.
    if key not in st.session_state or slot not in frames:
        frames[slot] = _frame(rows, table.columns)
    st.markdown(f"**{table.title}**")
    edited = st.data_editor(
        frames[slot],
        key=key,
        on_change=_note_edit,
        num_rows="fixed" if table.fixed_rows else "dynamic",
        hide_index=True,
        height="auto" if len(frames[slot]) < _ROWS_IN_VIEW else 35 * (_ROWS_IN_VIEW + 1),
        column_config={column.key: _column(column) for column in table.columns},
        placeholder="",
    )
    return _rows(edited, table.columns) if st.session_state.get("edited") else rows


def _frame(rows: Sequence[Mapping[str, Any]], columns: Sequence[Entry]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            column.key: pd.Series(
                [row.get(column.key, column.default) for row in rows], dtype=_DTYPES[column.kind]
            )
            for column in columns
        }
    )


def _rows(frame: pd.DataFrame, columns: Sequence[Entry]) -> list[dict[str, Any]]:
    cells = frame.astype(object).where(frame.notna(), None)
    return [
        {
            column.key: value
            for column, value in zip(columns, row, strict=True)
            if not (column.optional and value in (None, ""))
        }
        for row in cells.itertuples(index=False)
    ]


def _column(entry: Entry) -> Any:
    common: dict[str, Any] = {"label": entry.label, "help": entry.help, "default": entry.default}
    if entry.kind == "number":
        return st.column_config.NumberColumn(format=EVERY_DIGIT, **common)
    if entry.kind == "choice":
        return st.column_config.SelectboxColumn(options=list(entry.choices), **common)
    if entry.kind == "flag":
        return st.column_config.CheckboxColumn(**common)
    return st.column_config.TextColumn(**common)
