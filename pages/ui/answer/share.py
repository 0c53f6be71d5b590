"""The Share tab: a link, and downloads."""

import re
from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from engine import Result
from engine.files.exports import chart_file, comparison_file, schedule_endings, schedule_file
from engine.files.links import DEFAULT_BASE_URL, make_link, needs_store
from engine.model.instance import AnyInstance
from pages.ui.runtime.workspace import workspace
from pages.ui.text import input_errors_shown, show_notes

_FORMATS = {
    ".xlsx": ("Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ".csv": ("CSV", "text/csv"),
    ".json": ("JSON", "application/json"),
    ".html": ("HTML", "text/html"),
    ".ics": ("iCalendar", "text/calendar"),
}
_TABLES = (".xlsx", ".csv", ".json")


def share_panel(
    instance: AnyInstance, results: Sequence[Result], compared: Sequence[Result]
) -> None:
    """`results` are those on show, the chosen method's first; `compared` are all so far."""
    st.markdown("**Link**")
    with input_errors_shown():
        _show_link(instance, results)
    st.markdown("**Downloads**")
    with st.container(horizontal=True):
        _show_downloads(instance, results, compared)


def base_url(page: str) -> str:
    """The dashboard's address as this browser reaches it, through a proxy too."""
    return (st.context.url or "").rstrip("/").removesuffix(f"/{page}") or DEFAULT_BASE_URL


def _show_link(instance: AnyInstance, results: Sequence[Result]) -> None:
    work = workspace(instance.variant)
    # The page judges every schedule by the best bound that it knows, and so should the link.
    bound = work.best_bound() if (claim := work.senders_bound()) is None else claim
    bounds = {} if bound is None else {result.method: bound for result in results}
    content = (instance, results, base_url(instance.variant), bounds)
    stored = work.remembered(f"link-is-long-{bound}", lambda: needs_store(*content), *results)
    if stored and not work.memory.get("may-store"):
        # The store never forgets, so nothing goes into it unasked.
        st.caption("This is too much for an address. A link to it must be stored on this server.")
        st.button("Store it and make a link", on_click=work.memory.update, kwargs={"may-store": 1})
        return
    link = work.remembered(f"link-{bound}", lambda: make_link(*content), *results)
    st.code(link.url, language=None)
    count = sum(bool(result.operations) for result in results)
    schedules = {0: "", 1: " and this schedule"}.get(count, f" and these {count} schedules")
    how = "Point at the link, or tap it, for a copy button."
    show_notes(f"{how} Whoever has it sees the instance{schedules}.", *link.notes)


def _show_downloads(
    instance: AnyInstance, results: Sequence[Result], compared: Sequence[Result]
) -> None:
    offer = partial(_offer, instance)
    if results and results[0].operations:
        about = "When each operation starts and ends."
        offer("Schedule", about, _TABLES, partial(schedule_file, results[0]))
    if results and results[0].operations and results[0].shop:
        endings = [ending for ending in schedule_endings(instance) if ending not in _TABLES]
        offer(
            "Lists", "Orders and machines, to print.", endings, partial(schedule_file, results[0])
        )
    if compared:
        about = f"The {len(compared)} methods run so far."
        about = about if len(compared) > 1 else "One method so far: Compare runs the others."
        offer("Comparison", about, _TABLES, partial(comparison_file, instance, compared))
    if any(result.operations for result in results):
        offer("Chart", "Works offline.", [".html"], lambda _: chart_file(instance, results))
    offer("Instance", "To upload again.", [".json"], lambda _: f"{instance.to_json()}\n".encode())


def _offer(
    instance: AnyInstance,
    title: str,
    about: str,
    endings: Sequence[str],
    make: Callable[[str], bytes],
) -> None:
    """One card of buttons."""
    with st.container(border=True, width="content", gap="xsmall"):
        st.markdown(title)
        st.caption(about)
        with st.container(horizontal=True, gap="xsmall"):
            for ending in endings:
                download_button(instance, title.lower(), ending, make)


def download_button(
    instance: AnyInstance, content: str, ending: str, make: Callable[[str], bytes]
) -> None:
    """`content` is a word for the file's name. The file is made when the button is pressed."""
    stem = re.sub(r"\W+", "-", instance.name.lower())[:60].strip("-") or instance.variant
    label, mime = _FORMATS[ending]
    st.download_button(
        label,
        partial(make, ending),
        f"{stem}-{content}{ending}",
        mime,
        key=f"download-{content}-{ending[1:]}",
        on_click="ignore",
    )
