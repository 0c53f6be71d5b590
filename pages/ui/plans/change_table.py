"""The Change tab: what dragging does, from the keyboard."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from engine import InputError, Result
from engine.planning.moments import moment_text, now_of
from engine.planning.pins import begun_jobs, can_pin, pinned_steps
from engine.planning.progress import planned_progress
from pages.ui.plans.actions import Chosen, move_by_hand, refusals_kept, set_pin
from pages.ui.runtime.workspace import Workspace

Row = dict[str, Any]

_KEYS = (
    "Arrow keys go from cell to cell. Enter opens a cell and confirms it, and Space ticks a box."
)


def show_change(work: Workspace, result: Result) -> None:
    if not result.operations:
        st.write("This method has no schedule for this instance.")
        return
    is_line = result.order is not None
    make = _line_rows if is_line else _shop_rows
    rows = work.remembered("change-rows", lambda: make(work, result), result)
    # A new key forgets the edit, which is now either part of the plan or refused.
    key = work.key(f"change-{work.hand_edits}")

    def edited() -> None:
        work.hand_edits += 1
        with refusals_kept(work):
            for place, cells in st.session_state[key]["edited_rows"].items():
                _apply(work, rows[int(place)], cells)

    editable = {"Place", "Pinned"} | (set() if is_line else {"Machine"})
    places = "in the order" if is_line else "in its machine's queue"
    st.caption(f"Type a new place {places}{'' if is_line else ', or choose a machine'}. {_KEYS}")
    with st.container(key="change-table"):
        st.data_editor(
            pd.DataFrame(rows).drop(columns=[] if can_pin(work.instance) else ["Pinned"]),
            key=key,
            on_change=edited,
            hide_index=True,
            disabled=[column for column in rows[0] if column not in editable],
            column_config={
                "Place": st.column_config.NumberColumn(step=1, required=True),
                "Machine": st.column_config.SelectboxColumn(
                    options=list(_resources(work)), required=True
                ),
            },
        )
    if pinned_steps(work.instance):
        st.button("Unpin all", on_click=_unpin_all, args=(work, result))


def _apply(work: Workspace, row: Row, cells: Mapping[str, Any]) -> None:
    """Raises InputError."""
    if not (shown := work.shown()):
        raise InputError("The plan changed while you were typing. Try again.")
    job, step = row["Job"], row.get("Step")
    if "Pinned" in cells:
        set_pin(work, shown[0], Chosen(job, step), cells["Pinned"])
    elif "Machine" in cells:
        machine, copy = _resources(work)[cells["Machine"]]
        move_by_hand(work, shown[0], job, step=step, machine=machine, copy=copy)
    elif cells.get("Place") is not None:
        move_by_hand(work, shown[0], job, step=step, position=cells["Place"])


def _unpin_all(work: Workspace, result: Result) -> None:
    with refusals_kept(work):
        set_pin(work, result, None, False)


def _resources(work: Workspace) -> dict[str, tuple[str, int | None]]:
    """Each copy of each machine, by its label."""
    return {
        machine.name + (f" #{copy}" if copy else ""): (machine.name, copy)
        for machine in work.instance.shop_model.machines
        for copy in (range(1, machine.count + 1) if machine.count > 1 else [None])
    }


def _line_rows(work: Workspace, result: Result) -> list[Row]:
    instance, routes = work.instance, planned_progress(result, 0)
    fixed = {job for job, _ in pinned_steps(instance)} | begun_jobs(instance)
    return [
        {
            "Place": place,
            "Pinned": job in fixed,
            "Job": job,
            "Starts": moment_text(instance, routes[job].route[0].start_tick),
            "Ends": moment_text(instance, routes[job].route[-1].end_tick, end=True),
        }
        for place, job in enumerate(result.order or (), 1)
    ]


def _shop_rows(work: Workspace, result: Result) -> list[Row]:
    instance, pins, now = work.instance, pinned_steps(work.instance), now_of(work.instance)
    labels = {resource: label for label, resource in _resources(work).items()}
    rank = {resource: place for place, resource in enumerate(labels)}
    rows, places = [], Counter[str]()
    for one in sorted(result.operations, key=lambda one: rank[one.machine_name, one.copy]):
        places[machine := labels[one.machine_name, one.copy]] += 1
        rows.append(
            {
                "Place": places[machine],
                "Pinned": one[:2] in pins or one.start_tick < now,
                "Machine": machine,
                "Job": one.job,
                "Step": one.step,
                "Starts": moment_text(instance, one.start_tick),
                "Ends": moment_text(instance, one.end_tick, end=True),
            }
        )
    return rows
