"""Changeovers, seen as one time, by product, as a from-to table, or as the list that they are."""

from collections.abc import Mapping, Sequence

import streamlit as st

from pages.ui.editor.draft import draft_of, edit_draft
from pages.ui.editor.grid import EDITED, edit_grid
from pages.ui.editor.parts import Draft, Editor, Entry, Row, Table
from pages.ui.editor.shop.jobs import machine_column
from pages.ui.editor.shop.names import machine_names
from pages.ui.runtime.workspace import Workspace

_MOST_FAMILIES = 100
_VIEWS = {
    "One time": "The same time between any two families.",
    "By product": "The time to change to each family, whatever ran before.",
    "From-to table": "The time to change from the family at the left to the one at the top.",
    "List": "Every entry. An empty From or To stands for any family.",
}
_RULE = (
    "A job's family is under Jobs; without one, it is its own. "
    "Where several entries fit, the most exact one counts."
)

Change = tuple[str | None, str | None, str | None]
"""An entry's machine, and the families from and to."""


def changeover_list(draft: Draft) -> Table:
    sides = (Entry(side, side.capitalize(), "text", optional=True) for side in ("from", "to"))
    columns = (machine_column(draft), *sides, Entry("time", "Time", "duration"))
    return Table("setups", "", "changeover", columns)


def show_changeovers(work: Workspace, editor: Editor) -> None:
    draft = draft_of(work, editor)
    view, machine = _choose_view(work, draft)
    st.caption(f"{_VIEWS[view]} {_RULE}")
    machines, families = machine_names(draft), _families(draft)
    if view == "One time":
        _edit_cells(work, editor, view, "Machine", {m: {"Time": (m, None, None)} for m in machines})
    elif view == "List" or len(families) > _MOST_FAMILIES:
        if view != "List":
            st.caption(f"There are over {_MOST_FAMILIES} families, so here is the list.")
        if (rows := edit_grid(work, changeover_list(draft), draft.get("setups", []))) is not None:
            edit_draft(work, editor, setups=rows)
    elif view == "By product":
        _edit_cells(
            work, editor, view, "To", {f: {m: (m, None, f) for m in machines} for f in families}
        )
    else:
        cells = {one: {other: (machine, one, other) for other in families} for one in families}
        _edit_cells(work, editor, f"{view}-{machine}", "From", cells)


def _choose_view(work: Workspace, draft: Draft) -> tuple[str, str | None]:
    """At first, the view that shows the first entry."""
    first: Row = next(iter(draft.get("setups", [])), {})
    sides = [side for side in ("from", "to") if side in first]
    usual = "List" if sides == ["from"] else list(_VIEWS)[len(sides)]
    key, machines = work.key("changeover-view"), machine_names(draft)
    st.session_state.setdefault(key, usual)
    if first.get("machine") in machines:
        st.session_state.setdefault(f"{key}-machine", first["machine"])
    with st.container(horizontal=True, vertical_alignment="center"):
        view = st.radio(
            "Show as", list(_VIEWS), key=key, horizontal=True, label_visibility="collapsed"
        )
        machine = None
        if view == "From-to table":
            machine = st.selectbox(
                "Machine", machines, key=f"{key}-machine", label_visibility="collapsed", width=200
            )
    # An edit that arrives with a change of view belongs to the view that it was typed into.
    if not st.session_state.get(EDITED) or f"{key}-shown" not in st.session_state:
        st.session_state[f"{key}-shown"] = view, machine
    shown: tuple[str, str | None] = st.session_state[f"{key}-shown"]
    return shown


def _families(draft: Draft) -> list[str]:
    named = (job.get("family") or job.get("name") for job in draft["jobs"])
    return [family for family in dict.fromkeys(named) if family]


def _edit_cells(
    work: Workspace,
    editor: Editor,
    view: str,
    corner: str,
    cells: Mapping[str, Mapping[str, Change]],
) -> None:
    """`cells` says which entry each row and column stands for. Other entries stay as they are."""
    entries = draft_of(work, editor).get("setups", [])
    times = {(e.get("machine"), e.get("from"), e.get("to")): e.get("time") for e in entries}
    headings: Sequence[str] = list(next(iter(cells.values()), ()))
    columns = [Entry(str(n), heading, "duration") for n, heading in enumerate(headings)]
    table = Table(f"setups-{view}", "", "", (Entry("row", corner, "text"), *columns), True, True)
    rows = [
        {"row": name} | {str(n): times.get(change) for n, change in enumerate(row.values())}
        for name, row in cells.items()
    ]
    if (edited := edit_grid(work, table, rows)) is None:
        return
    for typed, row in zip(edited, cells.values(), strict=True):
        times |= {change: typed[str(n)] for n, change in enumerate(row.values())}
    setups = [
        {
            k: v
            for k, v in zip(("machine", "from", "to", "time"), (*change, time), strict=True)
            if v is not None
        }
        for change, time in times.items()
        if time not in (None, "")
    ]
    edit_draft(work, editor, setups=setups)
