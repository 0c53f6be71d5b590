"""A pin names its step by number. Keep it on its operation when an edit renumbers the steps.

In the draft, a line's pin always names its machine. A route's pin has the number that its rows
show in the Step column, which edits of other rows leave alone.
"""

from collections import defaultdict

from pages.ui.editor.parts import Draft, Row
from pages.ui.editor.shop.names import time_key
from pages.ui.editor.steps import in_order

_ADDED = "machine was added"


def flat_pins(data: Draft) -> Draft:
    if "routes" in data or "pins" not in data:
        return data
    names = [machine["name"] for machine in data["machines"]]
    pins = [
        pin if "machine" in pin else pin | {"machine": names[pin["step"] - 1], _ADDED: True}
        for pin in data["pins"]
    ]
    return data | {"pins": pins}


def nested_pins(data: Draft) -> Draft:
    """A pin whose operation is gone has nothing left to hold."""
    if not data.get("pins"):
        return data
    column, numbers = (
        ("step", _route_steps(data)) if "routes" in data else ("machine", _line_steps(data))
    )
    pins = [
        _as_written(pin) | {"step": numbers[pin["job"], pin[column]]}
        for pin in data["pins"]
        if (pin["job"], pin[column]) in numbers
    ]
    return data | {"pins": pins}


def _as_written(pin: Row) -> Row:
    return {k: v for k, v in pin.items() if k not in (_ADDED, "machine")} if _ADDED in pin else pin


def _line_steps(data: Draft) -> dict[tuple[str, object], int]:
    return {
        (job.get("name", ""), machine["name"]): number
        for job in data["jobs"]
        for number, machine in enumerate(data["machines"], 1)
        if time_key(machine["name"]) in job
    }


def _route_steps(data: Draft) -> dict[tuple[str, object], int]:
    routes = defaultdict(list)
    for row in data["routes"]:
        routes[row["job"]].append(row)
    return {
        (job, label): number
        for job, rows in routes.items()
        for number, label in enumerate(dict.fromkeys(label for label, _ in in_order(rows)), 1)
    }
