"""How a file was read, with a control for each thing that was detected."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from engine.files.reading import Choice
from engine.files.reading.sources.decoding import CODE_PAGES
from engine.files.reading.sources.delimited import SEPARATORS
from engine.files.reading.summary import left_out, summary
from engine.files.reading.values.words import known_unit
from engine.problems import VARIANTS, problem_for
from pages.ui.runtime.workspace import workspace
from pages.ui.source.upload_choices import WIDTH, show_answered, show_picks
from pages.ui.source.upload_state import Upload
from pages.ui.source.upload_table import show_tables
from pages.ui.text import show_notes

_UNITS = {"s": "Seconds", "min": "Minutes", "h": "Hours", "days": "Days"}
_ORIENTATIONS = {"rows": "A row", "columns": "A column"}
_MARKS = {None: "Detect", "point": "Point (2.5)", "comma": "Comma (2,5)"}
_TOTALS = {None: "Detect", "skip": "Skip", "keep": "Keep as jobs"}


def show_account(upload: Upload) -> None:
    account, title = upload.account, "How the file was read"
    if upload.instance:
        title += f": **{summary(upload.instance, account)}**. {left_out(account)}"
    # A new title makes a new box, which must stay open while the user changes things in it.
    with st.expander(title, expanded=upload.adjusted or not upload.is_read):
        show_tables(upload)
        with st.container(horizontal=True, gap="xsmall"):
            show_answered(upload)
            titles = {variant: problem_for(variant).title for variant in VARIANTS}
            _option(upload, "variant", "Problem", titles, account.variant)
            _picks(upload)
            if account.form in ("table", "workbook"):
                _table_options(upload)
            if account.encoding:
                pages = dict.fromkeys((account.encoding, "utf-8", "utf-16", *CODE_PAGES))
                _option(upload, "encoding", "Encoding", {p: p for p in pages}, account.encoding)
        recalled = "Your choices for an earlier file with these headings were used again."
        notes = () if upload.is_read else account.notes  # A plan shows them below its chart.
        show_notes(f"Read from {upload.name} ({account.form}).", recalled * upload.recalled, *notes)
        with st.container(horizontal=True, gap="xsmall"):
            if any(upload.answers.get(option) for option in upload.answers.keys() - {"variant"}):
                st.button("Forget my choices", on_click=upload.forget)
            if upload.is_read and upload.instance != workspace(upload.page).instance:
                st.button("Go back to the file", on_click=upload.show)


def _option(
    upload: Upload, option: str, label: str, labels: Mapping[Any, str], found: Any = None
) -> None:
    key, values = upload.key(option), list(labels)
    shown = found if upload.answers.get(option) is None else upload.answers[option]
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
    if len(account.machines) == len(account.used_machines) == 2:
        choices["machines"] = Choice("machines", "", account.machines, 2, account.used_machines)
    for choice in choices.values():
        show_picks(upload, choice)
    if sheets := choices.get("sheet"):
        names = {None: "Detect", 0: "None"} | {name: name for name in sheets.labels}
        _option(upload, "downtime_sheet", "Downtime sheet", names)
    if upload.answers.get("due"):
        _text_option(upload, "due", "Due date")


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
    if not any(question.option == "unit" for question in upload.questions):
        _option(
            upload, "unit", "Unit", _UNITS, known_unit(upload.instance and upload.instance.unit)
        )
    _option(upload, "orientation", "Each job is", _ORIENTATIONS, account.orientation)
    line = "Column" if account.orientation == "columns" else "Row"
    lines = {0: "None"} | {n: f"{line} {n}" for n in range(1, max(account.header, 30) + 1)}
    _option(upload, "header", "Headings", lines, account.header)
    _option(upload, "totals", "Total rows", _TOTALS)
    _option(upload, "decimal", "Decimal mark", _MARKS)
    if account.form == "table":
        signs = {sign: name.capitalize() for name, sign in SEPARATORS.items()}
        _option(upload, "separator", "Separator", signs, account.separator)
