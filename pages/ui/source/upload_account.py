"""How a file was read, with a control for each thing that was detected."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from engine.files.reading import Choice, ChoiceNeeded
from engine.files.reading.layout.roles import ROLES
from engine.files.reading.outcome import ColumnView
from engine.files.reading.sources.decoding import CODE_PAGES
from engine.files.reading.sources.delimited import SEPARATORS
from engine.problems import VARIANTS, problem_for
from pages.ui.source.upload_choices import WIDTH, show_picks
from pages.ui.source.upload_state import Upload
from pages.ui.text import show_notes

_COLUMNS_OFFERED = 30
_CELL_LENGTH = 18
_ONE_COLUMN_ONLY = ("name", "m1", "m2", "weight", "due")
_ORIENTATIONS = {"rows": "A row", "columns": "A column"}
_MARKS = {None: "Detect", "point": "Point (2.5)", "comma": "Comma (2,5)"}
_TOTALS = {None: "Detect", "skip": "Skip", "keep": "Keep as jobs"}


def show_account(upload: Upload) -> None:
    account = upload.account
    failed = upload.error is not None and not isinstance(upload.error, ChoiceNeeded)
    with st.expander("How the file was read", expanded=failed):
        size = f", {len(upload.instance.jobs):,} jobs" if upload.instance else ""
        show_notes(f"{upload.name}: {account.form}{size}.")
        with st.container(horizontal=True, gap="xsmall"):
            titles = {variant: problem_for(variant).title for variant in VARIANTS}
            _option(upload, "variant", "Problem", titles, account.variant)
            _picks(upload)
            if account.form in ("table", "workbook"):
                _table_options(upload)
            if account.encoding:
                pages = dict.fromkeys((account.encoding, "utf-8", "utf-16", *CODE_PAGES))
                _option(upload, "encoding", "Encoding", {p: p for p in pages}, account.encoding)
        with st.container(horizontal=True, gap="xsmall"):
            for column in account.columns[:_COLUMNS_OFFERED]:
                _role(upload, column)


def _option(
    upload: Upload, option: str, label: str, labels: Mapping[Any, str], found: Any = None
) -> None:
    key, values = upload.key(option), list(labels)
    shown = upload.answers.get(option, found)
    st.selectbox(
        label,
        range(len(values)),
        values.index(shown) if shown in values else None,
        lambda place: labels[values[place]],
        key=key,
        on_change=lambda: upload.answer(option, values[st.session_state[key] or 0]),
        placeholder="Detect",
        width=WIDTH,
    )


def _picks(upload: Upload) -> None:
    account = upload.account
    choices = dict(account.choices)
    if len(account.machines) == 2:
        choices["machines"] = Choice("machines", "", account.machines, 2, account.used_machines)
    for choice in choices.values():
        show_picks(upload, choice)
    if sheets := choices.get("sheet"):
        names = {None: "Detect", 0: "None"} | {name: name for name in sheets.labels}
        _option(upload, "downtime_sheet", "Downtime sheet", names)
    for option, label in (("due", "Due date"), ("unit", "Unit")):
        if upload.answers.get(option):
            _text_option(upload, option, label)


def _text_option(upload: Upload, option: str, label: str) -> None:
    key = upload.key(option)
    st.text_input(
        label,
        upload.answers[option],
        key=key,
        on_change=lambda: upload.answer(option, st.session_state[key].strip() or None),
        width=WIDTH,
    )


def _table_options(upload: Upload) -> None:
    account = upload.account
    _option(upload, "orientation", "Each job is", _ORIENTATIONS, account.orientation)
    line = "Column" if account.orientation == "columns" else "Row"
    lines = {0: "None"} | {n: f"{line} {n}" for n in range(1, max(account.header, 30) + 1)}
    _option(upload, "header", "Headings", lines, account.header)
    _option(upload, "totals", "Total rows", _TOTALS)
    _option(upload, "decimal", "Decimal mark", _MARKS)
    if account.form == "table":
        signs = {sign: name.capitalize() for name, sign in SEPARATORS.items()}
        _option(upload, "separator", "Separator", signs, account.separator)


def _cut(cell: str) -> str:
    """A cell on one line."""
    return " ".join(cell[:_CELL_LENGTH].split()) + "…" * (len(cell) > _CELL_LENGTH) or "–"


def _role(upload: Upload, column: ColumnView) -> None:
    key = upload.key(f"role-{column.place}")

    def change() -> None:
        role = st.session_state[key]
        taken = role if role in _ONE_COLUMN_ONLY else None
        # The other columns keep the roles on show, so that one change changes one thing.
        roles = {c.place: "ignore" if c.role == taken else c.role for c in upload.account.columns}
        upload.answer("columns", roles | {column.place: role})

    line = "Row" if upload.account.orientation == "columns" else "Column"
    with st.container(width=WIDTH, gap="xsmall"):
        st.selectbox(
            f"{line} {column.key}",
            list(ROLES),
            list(ROLES).index(column.role),
            ROLES.__getitem__,
            key=key,
            on_change=change,
        )
        show_notes(column.heading[:60] or "(no heading)", *map(_cut, column.first_values))
