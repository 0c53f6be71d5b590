"""The columns of a route, and the order of rows that the user numbers."""

from collections.abc import Sequence

from pages.ui.editor.parts import Entry, Row

STEP = Entry("step", "Step", help="To put a row between steps 2 and 3, call it 2.5.", optional=True)
STEP_EXTRAS = (
    Entry("release", "Release", "moment", "The step cannot start before this.", optional=True),
    Entry(
        "tail",
        "Tail",
        "duration",
        "Time after the step that the makespan waits for, but no machine and no other step.",
        optional=True,
    ),
    Entry(
        "redo", "Share lost", help="This step's own share of work lost at a stop.", optional=True
    ),
    Entry(
        "splittable",
        "May pause",
        "flag",
        "Whether the step may start before downtime and go on after it (splittable).",
        default=True,
        optional=True,
    ),
)


def in_order(rows: Sequence[Row], key: str = "step") -> list[tuple[float, Row]]:
    """Each row with its number in this column. A row without one comes after all before it."""
    labelled, highest = [], 0.0
    for row in rows:
        label = row.get(key, highest // 1 + 1)
        labelled.append((label, row))
        highest = max(highest, label)
    return sorted(labelled, key=lambda pair: pair[0])
