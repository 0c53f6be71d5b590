"""Upload files or paste cells, on Home and on each problem's page."""

from collections.abc import Sequence

import streamlit as st

from engine.files.reading import template, template_name
from engine.files.reading.options import without_flags
from engine.problems import problem_for
from pages.ui.runtime.workspace import workspace
from pages.ui.source.file_box import NamedBytes, file_box, files_box
from pages.ui.source.upload_account import show_account
from pages.ui.source.upload_choices import ask
from pages.ui.source.upload_state import HOME, current_upload, take_files, upload_on_show
from pages.ui.text import show_error, show_notes

_FORMATS = (
    "xlsx, xls, ods, CSV, text, instance JSON, and Taillard, OR-Library, VRF, JSPLIB or .fjs "
    "files. Orders, routings, shifts and stops may be sheets of one workbook, or several files."
)
_PASTE = "Or paste cells from a spreadsheet"
_TEMPLATES = {
    "availability": "Template for a line",
    "job_shop": "Template for orders with routings",
}


def upload_panel(variant: str) -> None:
    _read_what_waits(variant)
    upload_box, paste_box, buttons = st.columns([5, 4, 4], gap="xsmall")
    with upload_box:
        _file_input(variant, "Upload a file", labelled=False)
    with paste_box:
        _paste_input(variant, labelled=False)
    with buttons, st.container(horizontal=True, gap="xxsmall"):
        _read_button(variant)
        _template_button(variant, "Template")
        if "downtime" in problem_for(variant).instance_type.model_fields:
            _downtime_input(variant)
    _show_outcome(variant)


def home_drop() -> None:
    _read_what_waits(HOME)
    upload_box, paste_box = st.columns(2)
    with upload_box:
        _file_input(HOME, "Drop a job list here: a spreadsheet, a CSV or a benchmark file")
        with st.container(horizontal=True, gap="xsmall"):
            for variant, label in _TEMPLATES.items():
                _template_button(variant, label)
    with paste_box:
        _paste_input(HOME)
        _read_button(HOME)
    _show_outcome(HOME)


def _read_what_waits(page: str) -> None:
    """A callback can neither show progress nor change the page, so it leaves word."""
    upload, pasted = current_upload(page), st.session_state.get(f"{page}-pasted")
    if pasted or (upload and upload.waiting):
        with st.spinner("Reading the file…", show_time=True):
            if pasted:
                _take_jobs(page, [("Pasted cells", pasted.encode(errors="replace"))])
                del st.session_state[f"{page}-pasted"]
            elif upload:
                upload.read_again()
        st.rerun()
    if variant := st.session_state.pop("upload-goes-to", None):
        st.switch_page(f"{variant}.py")


def _file_input(page: str, label: str, labelled: bool = True) -> None:
    files_box(label, f"{page}-upload", lambda files: _take_jobs(page, files), _FORMATS, labelled)


def _paste_input(page: str, labelled: bool = True) -> None:
    st.text_area(
        _PASTE,
        key=f"{page}-paste",
        height=68,
        placeholder="Job\tSaw\tPaint\nDoor\t12\t9" if labelled else _PASTE,
        on_change=_note_paste,
        args=(page,),
        label_visibility="visible" if labelled else "collapsed",
    )


def _read_button(page: str) -> None:
    st.button("Read the pasted cells", on_click=_note_paste, args=(page,))


def _note_paste(page: str) -> None:
    if (text := st.session_state[f"{page}-paste"]).strip():
        st.session_state[f"{page}-pasted"] = text


def _template_button(variant: str, label: str) -> None:
    st.download_button(
        label,
        lambda: template(variant),
        template_name(variant),
        help="Download a template: a workbook with an example to overwrite.",
        on_click="ignore",
        icon=":material/download:",
    )


def _take_jobs(page: str, files: Sequence[NamedBytes]) -> None:
    """A downtime file that is still on show goes with the new jobs too."""
    downtime = st.session_state.get(f"{page}-downtime-upload")
    take_files(page, files, {"downtime": (downtime.name, downtime.getvalue())} if downtime else {})


def _downtime_input(variant: str) -> None:
    """Windows go with the uploaded jobs, or else with the jobs that the page shows."""
    key = f"{variant}-downtime-upload"

    def take(file: NamedBytes | None) -> None:
        # Left open, the box would cover an error about the file. But a replacement begins as a
        # removal, and closing the box then would cancel the new file's upload.
        st.session_state[f"{key}-close"] = file is not None
        upload = upload_on_show(variant)
        if upload and (file or upload is current_upload(variant)):
            upload.answer("downtime", file)
            upload.read_again()

    if st.session_state.pop(f"{key}-close", False):
        st.session_state[f"{key}-open"] = False
    # The label is part of the box's identity, so a new label would close it too.
    with st.popover("Downtime file", key=f"{key}-open", on_change="rerun"):
        file_box("A table with the columns Machine, Start and End", key, take)


def _show_outcome(page: str) -> None:
    upload = current_upload(page)
    if upload is None or (upload.is_read and upload.loads != workspace(page).loads):
        return
    if upload.questions:
        ask(upload)
    elif upload.error:
        show_error(without_flags(str(upload.error)))
    if not upload.is_read and page != HOME:
        show_notes("Until the file is read, the page shows the jobs that it had before.")
    if upload.account.form:
        show_account(upload)
