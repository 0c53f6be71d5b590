"""From what stands in the editor to an instance. A wrong entry gets a message, and stays."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from engine import InputError
from engine.base.errors import quoted
from pages.ui.editor.cells import read_cell
from pages.ui.editor.parts import Draft, Editor, Entry, Row, Table
from pages.ui.runtime.workspace import Workspace


def draft_of(work: Workspace, editor: Editor) -> Draft:
    if work.draft is None:
        work.draft = editor.flatten(work.instance.to_dict())
    return work.draft


def edit_draft(work: Workspace, editor: Editor, **changes: Any) -> None:
    """Replace keys of the draft, and hand the workspace its instance or its error."""
    before = draft_of(work, editor)
    work.draft = editor.follow(before, {**before, **changes})
    try:
        work.accept(work.problem.instance_from(data_of(editor, work.draft)))
    except InputError as error:
        work.reject(_as_labelled(error, editor, work.draft))


def change_draft(work: Workspace, editor: Editor, **changes: Any) -> None:
    """The same for a change that the tables on screen do not know: draw the page again."""
    edit_draft(work, editor, **changes)
    work.revision += 1
    st.rerun()


def data_of(editor: Editor, draft: Draft) -> Draft:
    """The instance's JSON form. Raises InputError."""
    tables, settings = _contents(editor, draft)
    data = {key: value for key, value in draft.items() if key != "description"}
    for entry in settings:
        data.pop(entry.key, None)
    data |= _read(draft, settings, draft)
    for table in tables:
        # A row that was just added, and is still blank, is not an error yet.
        rows = [row for row in draft.get(table.key, []) if not _is_blank(row, table)]
        data[table.key] = [_read_row(row, n, table, draft) for n, row in enumerate(rows, 1)]
    return editor.nest(data)


def _contents(editor: Editor, draft: Draft) -> tuple[list[Table], list[Entry]]:
    parts = editor.parts(draft)
    tables = [table for part in parts for tables in part.tables for table in tables]
    return tables, [entry for part in parts for entry in part.settings]


def _is_blank(row: Row, table: Table) -> bool:
    return all(row.get(c.key) in (None, "", c.default, str(c.default)) for c in table.columns)


def _read_row(row: Row, number: int, table: Table, draft: Draft) -> Row:
    try:
        return _read(row, table.columns, draft)
    except InputError as error:
        name = row.get("name") or row.get("job")
        place = f"{table.noun} {number}" + (f" ({quoted(name)})" if name else "")
        raise error.within(place) from None


def _read(cells: Row, entries: Sequence[Entry], draft: Draft) -> Row:
    values = {}
    for entry in entries:
        try:
            value = read_cell(cells.get(entry.key, entry.default), entry.kind, draft)
        except InputError as error:
            raise InputError(error.reason, entry.label) from None
        if not (entry.optional and value in (None, "")):
            values[entry.key] = value
    return values


def _as_labelled(error: InputError, editor: Editor, draft: Draft) -> InputError:
    """Name the column or setting as the page does, not by its key in the file."""
    tables, settings = _contents(editor, draft)
    columns = {table.key: table.columns for table in tables}
    for entry in columns.get(str(error.location[0]), settings) if error.location else ():
        if error.location[-1] == entry.key and error.place.endswith(entry.key):
            return InputError(error.reason, error.place.removesuffix(entry.key) + entry.label)
    return error
