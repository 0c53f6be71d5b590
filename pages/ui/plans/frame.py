"""Around every problem's page: bring the plan back before it, and save it after it."""

from collections.abc import Iterator
from contextlib import contextmanager
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import InputError
from engine.files.plans.shelf import Shelf
from pages.ui.plans.address import open_link_in_address, open_saved, restore, show_plan_in_address
from pages.ui.plans.browser import own_shelf
from pages.ui.plans.keeper import Keeper, keeper_of
from pages.ui.runtime.workspace import Workspace
from pages.ui.text import show_error, show_info

_ONE_LINE = "max-width:14rem;overflow:hidden;text-overflow:ellipsis;white-space:nowrap"


@contextmanager
def kept(work: Workspace, toolbar: DeltaGenerator) -> Iterator[None]:
    """Whatever the block changes is saved, even if it ends by drawing the page again."""
    keeper = keeper_of(work)
    open_link_in_address(work.problem.variant)
    restore(keeper)
    notices = st.container()
    try:
        shelf: Shelf | InputError = own_shelf()
    except InputError as error:
        shelf = error
    try:
        yield
    finally:
        keeper.record()
        keeper.save(shelf)
    with toolbar:
        _show_toolbar(keeper)
    with notices:
        _show_notices(keeper)
    show_plan_in_address(keeper)


def _show_toolbar(keeper: Keeper) -> None:
    listing = keeper.slot.listing
    state = "Not saved" if keeper.failure else f"Saved: {listing.name}" if listing else ""
    with st.container(key="saved", width="content"):
        st.html(f'<div class="twoshop-note" style="{_ONE_LINE}">{escape(state)}</div>')
    for label, direction in (("Undo", -1), ("Redo", 1)):
        st.button(
            label,
            key=label.lower(),
            on_click=keeper.step,
            args=(direction,),
            disabled=not keeper.can_step(direction),
        )


def _show_notices(keeper: Keeper) -> None:
    if keeper.failure:
        with st.container(horizontal=True, vertical_alignment="center"):
            show_error(f"Your latest changes are not saved. {keeper.failure}")
            st.button("Try again")
            instance = keeper.work.instance
            st.download_button(
                "Download the instance", instance.to_json, "instance.json", on_click="ignore"
            )
    elif keeper.slot.outdated:
        with st.container(horizontal=True, vertical_alignment="center"):
            show_info("Another tab has changed or deleted this plan. An edit here makes a copy.")
            st.button("Open the newer one", on_click=_open_newer, args=(keeper,))
    if keeper.notice:
        with st.container(horizontal=True, vertical_alignment="center"):
            show_info(keeper.notice)
            st.button("OK", on_click=setattr, args=(keeper, "notice", ""))


def _open_newer(keeper: Keeper) -> None:
    assert keeper.slot.listing is not None
    try:
        open_saved(keeper.slot.listing.id, keeper.work.problem.variant)
    except InputError as error:
        keeper.notice = str(error)
