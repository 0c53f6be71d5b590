"""Which cells hold each job's time on each machine."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.limits import MAX_OPERATIONS, limit_jobs
from engine.files.reading.layout.roles import Roles
from engine.files.reading.layout.table import Table
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.headings import machine_order

SPREADS = ("max", "deviation", "tolerance")


class Step(NamedTuple):
    """One operation. `time` is the column of its time, or of its shortest time."""

    machine: str
    row: Row
    time: int


class TableJob(NamedTuple):
    """`rows` hold what belongs to the whole job, such as its weight."""

    name: str
    rows: Sequence[Row]
    steps: Sequence[Step]


def limit_operations(count: int) -> None:
    if count > MAX_OPERATIONS:
        raise InputError(
            f"a job has {count:,} operations: the limit is {MAX_OPERATIONS:,}. Join or remove some."
        )


def time_columns(table: Table, roles: Roles) -> list[int]:
    """A wide table's machines, in the order of the work."""
    times = roles.all("time", "min")
    order = machine_order([table.headings[column] for column in times])
    return [*roles.all("m1"), *(times[place] for place in order), *roles.all("m2")]


def machine_labels(table: Table, columns: Sequence[int]) -> list[str]:
    labels = [table.label(column) for column in columns]
    if len(set(labels)) == len(labels):
        return labels
    return [f"{label} ({table.key(c)})" for label, c in zip(labels, columns, strict=True)]


def wide_jobs(table: Table, roles: Roles, columns: Sequence[int]) -> list[TableJob]:
    limit_jobs(len(table.rows))
    name, machines = (
        roles.first("name"),
        list(zip(machine_labels(table, columns), columns, strict=True)),
    )
    return [
        TableJob(
            "" if name is None else table.name(row, name),
            (row,),
            [Step(label, row, column) for label, column in machines],
        )
        for row in table.rows
    ]
