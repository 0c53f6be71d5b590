"""Upload a file or paste cells, on Home and on each problem's page."""

import streamlit as st

from engine.files.reading import ChoiceNeeded, template, template_name
from engine.files.reading.options import without_flags
from engine.problems import problem_for
from pages.ui.runtime.workspace import workspace
from pages.ui.source.file_box import NamedBytes, file_box
from pages.ui.source.upload_account import show_account
from pages.ui.source.upload_choices import ask
from pages.ui.source.upload_state import HOME, Upload, current_upload, take_file
from pages.ui.text import show_error, show_notes

_FORMATS = (
    "CSV, TSV, text, xlsx, xls, ods, instance JSON, and Taillard, OR-Library, VRF or JSPLIB files."
)


def upload_panel(variant: str) -> None:
    _follow_upload()
    upload_box, paste_box = st.columns(2)
    with upload_box:
        _file_input(variant, "Upload a file")
        _file_buttons(variant)
    with paste_box:
        st.text_area(
            "Or paste cells from a spreadsheet",
            key=f"{variant}-paste",
            height=68,
            on_change=_take_paste,
            args=(variant,),
        )
        st.button("Read the pasted cells", on_click=_take_paste, args=(variant,))
    _show_outcome(variant)


def home_drop() -> None:
    _follow_upload()
    _file_input(HOME, "Drop a job list here: a spreadsheet, a CSV or a benchmark file")
    _show_outcome(HOME)


def _follow_upload() -> None:
    """A callback cannot change the page, so it leaves word."""
    if variant := st.session_state.pop("upload-goes-to", None):
        st.switch_page(f"{variant}.py")


def _file_input(page: str, label: str) -> None:
    key = f"{page}-upload"

    def take(file: NamedBytes | None) -> None:
        if file:
            _take_jobs(page, *file)
        else:
            st.session_state.pop(f"upload-of-{page}", None)

    file_box(label, key, take, _FORMATS)


def _file_buttons(variant: str) -> None:
    with st.container(horizontal=True):
        st.download_button(
            "Download a template",
            lambda: template(variant),
            template_name(variant),
            on_click="ignore",
        )
        if "downtime" in problem_for(variant).instance_type.model_fields:
            _downtime_input(variant)
        upload = current_upload(variant)
        if upload and upload.instance not in (None, workspace(variant).instance):
            st.button("Go back to the file", on_click=upload.show)


def _take_jobs(page: str, name: str, data: bytes) -> None:
    """A downtime file that is still on show goes with the new jobs too."""
    take_file(page, name, data)
    upload, downtime = current_upload(page), st.session_state.get(f"{page}-downtime-upload")
    if upload and upload.data is data and downtime:
        upload.answer("downtime", (downtime.name, downtime.getvalue()))


def _take_paste(variant: str) -> None:
    if (text := st.session_state[f"{variant}-paste"]).strip():
        _take_jobs(variant, "Pasted cells", text.encode(errors="replace"))


def _downtime_input(variant: str) -> None:
    """Windows go with the uploaded jobs, or else with the jobs that the page shows."""
    key = f"{variant}-downtime-upload"

    def take(file: NamedBytes | None) -> None:
        shown = workspace(variant).instance
        st.session_state[f"{key}-close"] = True  # It would cover an error about the file.
        upload = current_upload(variant)
        if upload is None or upload.instance not in (None, shown):
            if file is None:
                return
            upload = Upload("Your jobs", shown.to_json().encode(), variant)
        upload.answer("downtime", file)

    label = "Your downtime file" if st.session_state.get(key) else "Add a downtime file"
    if st.session_state.pop(f"{key}-close", False):
        st.session_state[f"{key}-open"] = False
    with st.popover(label, key=f"{key}-open", on_change="rerun"):
        file_box("A table with the columns Machine, Start and End", key, take)


def _show_outcome(page: str) -> None:
    upload = current_upload(page)
    if upload is None:
        return
    if isinstance(upload.error, ChoiceNeeded):
        ask(upload, upload.error)
    elif upload.error:
        show_error(without_flags(str(upload.error)))
    if upload.error and page != HOME:
        show_notes("Until the file is read, the page shows the jobs that it had before.")
    if upload.account.form:
        show_account(upload)
