"""The roles that a column can have, and the user's own choice of them."""

from collections.abc import Mapping, Sequence
from typing import Any

from engine.base.errors import InputError, nearest, quoted
from engine.files.reading.layout.table import Table
from engine.files.reading.options import find

ROLES = {
    "name": "Job name",
    "time": "Time",
    "piece": "Time per piece",
    "rate": "Pieces per hour",
    "setup": "Set-up time",
    "quantity": "Quantity",
    "m1": "Time on M1",
    "m2": "Time on M2",
    "weight": "Weight",
    "priority": "Priority",
    "due": "Due date",
    "release": "Release",
    "product": "Product",
    "family": "Family",
    "position": "Fixed position",
    "min": "Shortest time",
    "max": "Longest time",
    "deviation": "Overrun",
    "tolerance": "Tolerance (±)",
    "machine": "Machine",
    "step": "Step number",
    "route": "Route",
    "alternative": "Other machine",
    "tail": "Tail",
    "redo": "Share to redo",
    "splittable": "Splittable",
    "ignore": "Ignore",
}
TIMES = ("time", "m1", "m2", "min", "piece", "rate")
FACTS = ("due", "release", "weight", "priority", "quantity", "family", "position")


class Roles(list[str]):
    """A role for each column. `family` is a column that holds the families besides its role."""

    family: int | None = None

    def all(self, *roles: str) -> list[int]:
        return [column for column, role in enumerate(self) if role in roles]

    def first(self, role: str) -> int | None:
        return self.index(role) if role in self else None

    def change(self, columns: Sequence[int], role: str) -> None:
        for column in columns:
            self[column] = role


def role_mapping(given: Any) -> Mapping[Any, Any]:
    """The `columns` option, whether it came as text or as a mapping."""
    if isinstance(given, str):
        parts = [part.rpartition("=") for part in given.split(",") if part.strip()]
        given = {column.strip(): role for column, _, role in parts}
    if given is not None and (not isinstance(given, Mapping) or "" in given):
        raise InputError("write each as COLUMN=ROLE, such as A=name,B=m1,C=m2.", "--columns")
    return given or {}


def given_roles(table: Table, given: Any) -> dict[int, str]:
    """Where every column is named by its heading, "A" is a heading and not a letter."""
    given = role_mapping(given)
    keys = [table.key(column) for column in range(len(table.headings))] if given else []
    labels = [table.label(column) for column in range(len(keys))]
    roles = {}
    for column, wanted in given.items():
        if (role := str(wanted).strip().lower()) not in ROLES:
            raise InputError(
                f'{quoted(wanted)} is not a role. Did you mean "{nearest(role, ROLES)}"? '
                f"The roles are: {', '.join(ROLES)}.",
                "--columns",
            )
        use_key = column in keys and not all(other in labels for other in given)
        roles[keys.index(column) if use_key else find(column, labels, "columns", "column")] = role
    return roles
