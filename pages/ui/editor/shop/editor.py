"""The parts of a shop's editor, and the way from an instance to its tables and back."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from engine import InputError
from engine.base.errors import quoted
from engine.model.calendar import shifts_text
from engine.model.objectives import OBJECTIVES
from engine.problems.availability.formats import as_format_2
from pages.ui.editor.downtime import CROSSABLE, REDO, WINDOW_TIMES, window_form
from pages.ui.editor.parts import UNIT, Draft, Editor, Entry, Helper, Part, Row, Table
from pages.ui.editor.shop import jobs
from pages.ui.editor.shop.changeovers import changeover_list, show_changeovers
from pages.ui.editor.shop.names import follow_names, machine_names, with_known_names
from pages.ui.editor.shop.pins import flat_pins, nested_pins
from pages.ui.editor.shop.week import shifts_of, show_week
from pages.ui.editor.steps import in_order
from pages.ui.runtime.workspace import Workspace
from pages.ui.text import show_info

_ALL_DAY = "all day"
_MACHINE_NAME = Entry("name", "Machine", "text")
_PLACE = Entry(
    "place",
    "Place in the line",
    help="To put a machine between places 2 and 3, type 2.5.",
    optional=True,
)
_COUNT = Entry("count", "Copies", help="How many such machines work side by side.", optional=True)
_SHIFTS = Entry(
    "shifts",
    "Its own shifts",
    "text",
    f'Such as "Mon-Fri 22:00-06:00" or "{_ALL_DAY}". Empty means the working week.',
    optional=True,
)
_OWN_REDO = Entry("redo", "Share lost", help="In place of the share above.", optional=True)
_TASK = (
    Entry("duration", "Takes", "duration"),
    Entry("earliest", "Earliest start", "moment", optional=True),
    Entry("latest", "Latest end", "moment"),
)
_ROWS = "Type in the last row to add one. To remove a row, tick its left edge and press Delete."


def _hint(text: str) -> Helper:
    """Our own words, and what the last edit removed from other tables."""

    def show(work: Workspace, _: Editor) -> None:
        st.caption(text)
        for removed in (work.draft or {}).get("removed", ()):
            show_info(removed)

    return show


def _parts(draft: Draft) -> list[Part]:
    is_line, machine = "routes" not in draft, jobs.machine_column(draft)
    machines = Table(
        "machines", "", "machine", (_MACHINE_NAME, _PLACE if is_line else _COUNT, _SHIFTS)
    )
    windows = Table(
        "downtime", "", "downtime window", (machine, *WINDOW_TIMES, CROSSABLE, _OWN_REDO)
    )
    tasks = Table("maintenance", "", "maintenance task", (machine, *_TASK))
    if is_line:
        hint = _hint(f"An empty time skips that machine. {_ROWS}")
        first = [Part("Jobs", [[jobs.line_jobs(draft)]], (UNIT,), [hint])]
    else:
        hint = _hint(f"Rows with the same job and step are a choice of machines. {_ROWS}")
        first = [
            Part("Routes", [[jobs.routes(draft)]], (UNIT,), [hint]),
            Part("Jobs", [[jobs.ROUTED_JOBS]], helpers=[_hint(_ROWS)]),
        ]
    return [
        *first,
        Part("Machines", [[machines]], helpers=[_hint(_ROWS)]),
        Part("Working week", helpers=[show_week]),
        Part("Downtime", [[windows]], (REDO,), [window_form(machine_names)]),
        Part("Changeovers", [[changeover_list(draft)]], (), [show_changeovers], True),
        Part("Maintenance", [[tasks]], (), [_hint("The solver finds each task its best time.")]),
    ]


def _flatten(data: Draft) -> Draft:
    is_line = "operations" not in data["jobs"][0]
    data = as_format_2(data) if is_line else data
    machines: list[Row] = [{"name": m} if isinstance(m, str) else dict(m) for m in data["machines"]]
    for place, machine in enumerate(machines, 1):
        if "shifts" in machine:
            machine["shifts"] = shifts_text(machine["shifts"]) or _ALL_DAY
        if is_line:
            machine["place"] = place
    return with_known_names(flat_pins(jobs.flat_jobs(data | {"machines": machines})))


def _nest(draft: Draft) -> Draft:
    data = {k: v for k, v in draft.items() if k not in ("known", "removed") and v is not None}
    if not data["machines"]:
        raise InputError("there are no machines. Add at least one.", "Machines")
    _require_names(draft)
    rows = in_order(data["machines"], _PLACE.key)
    data["machines"] = [_machine(row, "calendar" in data) for _, row in rows]
    # The goal is chosen beside the answer, and an error would hide both.
    if OBJECTIVES[data["objective"]].dues and not any("due" in job for job in data["jobs"]):
        data["objective"] = "makespan"
    return jobs.nested_jobs(nested_pins(data))


def _require_names(draft: Draft) -> None:
    """Other tables find a machine, and routes find a job, by a name that is its own."""
    for key in ("machines", "jobs") if "routes" in draft else ("machines",):
        seen = set()
        for number, row in enumerate(draft[key], 1):
            name, place = row.get("name"), f"{key.removesuffix('s')} {number}"
            if not name:
                raise InputError("it has no name. Type one, or remove the row.", place)
            if name in seen:
                raise InputError(f"another one is called {quoted(name)} too. Rename one.", place)
            seen.add(name)


def _machine(row: Row, has_calendar: bool) -> Row:
    machine = {key: value for key, value in row.items() if key != _PLACE.key}
    if "shifts" in row:
        place = f"machine {quoted(row['name'])}"
        if not has_calendar:
            raise InputError("shifts need dates. Set a working week first, or clear them.", place)
        try:
            all_day = row["shifts"].strip().lower() == _ALL_DAY
            machine["shifts"] = [] if all_day else shifts_of(row["shifts"])
        except InputError as error:
            raise error.within(place) from None
    return machine


def _follow(before: Draft, after: Draft) -> Draft:
    routes_were_edited = after.get("routes") is not before.get("routes")
    draft = follow_names(before, after)
    return jobs.follow_routes(draft) if routes_were_edited else draft


def _goals(instance: Any) -> Mapping[str, str]:
    has_dues = any(getattr(job, "due", None) is not None for job in instance.jobs)
    return {name: goal.label for name, goal in OBJECTIVES.items() if has_dues or not goal.dues}


SHOP_EDITOR = Editor("Edit the shop", _parts, _flatten, _nest, _follow, _goals)
