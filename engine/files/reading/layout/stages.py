"""Which cells hold each job's time on each machine."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.limits import MAX_OPERATIONS
from engine.files.reading.layout.roles import Roles
from engine.files.reading.layout.shop_roles import is_plain_time
from engine.files.reading.layout.table import Table
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.headings import machine_name, machine_order

SPREADS = ("max", "deviation", "tolerance")


class Step(NamedTuple):
    """One operation. `time` is the column of its time, or of its shortest time.

    `text` is the time, where it is only a part of that cell. A step that is an `alternative` is
    another machine for the step before it.
    """

    machine: str
    row: Row
    time: int
    text: str | None = None
    alternative: bool = False


class TableJob(NamedTuple):
    """`rows` hold what belongs to the whole job, such as its weight."""

    name: str
    rows: Sequence[Row]
    steps: Sequence[Step]


class Layout(NamedTuple):
    """Where the jobs of a table are. `form` is "wide", "long" or "routes"."""

    table: Table
    roles: Roles
    jobs: Sequence[TableJob]
    form: str


def limit_operations(count: int) -> None:
    if count > MAX_OPERATIONS:
        raise InputError(
            f"a job has {count:,} operations: the limit is {MAX_OPERATIONS:,}. Join or remove some."
        )


def time_columns(table: Table, roles: Roles) -> list[int]:
    """A wide table's machines, in the order of the work."""
    times = roles.all("time", "min", "piece", "rate")
    order = machine_order([table.headings[column] for column in times])
    return [*roles.all("m1"), *(times[place] for place in order), *roles.all("m2")]


def machine_labels(table: Table, columns: Sequence[int]) -> list[str]:
    if len(columns) == 1 and is_plain_time(table.words(columns[0])):
        return ["Machine"]
    labels = [machine_name(table.label(column)) for column in columns]
    if len(set(labels)) < len(labels):
        labels = [table.label(column) for column in columns]
    if len(set(labels)) == len(labels):
        return labels
    return [f"{label} ({table.key(c)})" for label, c in zip(labels, columns, strict=True)]
