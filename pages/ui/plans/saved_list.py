"""Home's list of this browser's plans."""

import time
from html import escape

import streamlit as st

from engine import InputError
from engine.base.limits import MAX_NAME_LENGTH
from engine.base.plurals import counted
from engine.files.plans.shelf import MAX_PLANS, Listing, Shelf
from engine.problems import problem_for
from pages.ui.plans.address import open_saved
from pages.ui.plans.browser import own_shelf
from pages.ui.plans.keeper import Keeper
from pages.ui.text import input_errors_shown

_SHOWN_AT_FIRST = 5


def show_saved_plans() -> None:
    try:
        shelf = own_shelf()
    except InputError:
        return
    with input_errors_shown():
        if not (plans := shelf.plans()):
            return
        st.subheader("Your plans", anchor=False)
        with st.container(border=True, gap="xsmall", key="saved-plans"):
            everything = st.session_state.get("all-plans")
            for plan in plans if everything else plans[:_SHOWN_AT_FIRST]:
                with input_errors_shown():
                    _show_row(shelf, plan)
            if len(plans) > _SHOWN_AT_FIRST:
                st.toggle(f"Show all {len(plans)}", key="all-plans")
            st.caption(
                f"Only this browser sees them, up to {MAX_PLANS}, and only while it keeps its "
                "cookies. To take a plan elsewhere, use its Share tab."
            )


def _show_row(shelf: Shelf, plan: Listing) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key=f"plan-{plan.id}"):
        about = f"{problem_for(plan.variant).title}, {counted(plan.jobs, 'job')}, {_age(plan)}"
        st.html(
            f'<b class="twoshop-text">{escape(plan.name)}</b> '
            f'<span class="twoshop-note">&ensp;{about}</span>'
        )
        opens = st.button("Open", key=f"open-{plan.id}", type="primary")
        renames = st.button("Rename", key=f"rename-{plan.id}")
        copies = st.button("Copy", key=f"copy-{plan.id}")
        deletes = st.button("Delete", key=f"delete-{plan.id}")
    if opens:
        open_saved(plan.id, "home")
    if copies:
        shelf.copy(plan.id)
        st.rerun()
    if renames:
        _ask_name(shelf, plan)
    if deletes:
        _confirm_deletion(shelf, plan)


@st.dialog("Rename the plan")
def _ask_name(shelf: Shelf, plan: Listing) -> None:
    with st.form("rename", border=False), input_errors_shown():
        name = st.text_input("Name", plan.name, max_chars=MAX_NAME_LENGTH)
        if st.form_submit_button("Save the name", type="primary"):
            name = shelf.rename(plan.id, name)
            if (keeper := _showing(plan)) and keeper.slot.listing:
                keeper.slot.listing = keeper.slot.listing._replace(name=name)
                keeper.slot.loaded = False
            st.rerun()


@st.dialog("Delete the plan?")
def _confirm_deletion(shelf: Shelf, plan: Listing) -> None:
    st.text(f'"{plan.name}" and its versions go for good. Links to it keep working.')
    if st.button("Delete for good", type="primary"):
        with input_errors_shown():
            shelf.delete(plan.id)
            if _showing(plan):
                for part in ("keeper", "workspace"):
                    del st.session_state[f"{part}-{plan.variant}"]
            st.rerun()


def _showing(plan: Listing) -> Keeper | None:
    """The keeper of this tab's page, if that has the plan open."""
    keeper: Keeper | None = st.session_state.get(f"keeper-{plan.variant}")
    return keeper if keeper and keeper.slot.listing and keeper.slot.listing.id == plan.id else None


def _age(plan: Listing) -> str:
    seconds = time.time() - plan.saved
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= length:
            return f"saved {counted(int(seconds // length), unit)} ago"
    return "saved just now"
