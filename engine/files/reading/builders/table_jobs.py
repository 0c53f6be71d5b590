"""The jobs of each problem, from a table's cells to their JSON form."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from engine.base.errors import quoted
from engine.files.reading.builders.ranges import Ranges
from engine.files.reading.layout.roles import Roles
from engine.files.reading.layout.stages import SPREADS, Step, TableJob
from engine.files.reading.layout.table import Table
from engine.files.reading.outcome import Account
from engine.files.reading.values.amounts import Amounts, note_clock_time
from engine.files.reading.values.cells import rough

Data = dict[str, Any]


@dataclass(frozen=True)
class Cells:
    """A table with what it takes to read it."""

    table: Table
    roles: Roles
    amounts: Amounts
    account: Account

    def of_job(self, job: TableJob, role: str) -> Data:
        """A value that holds for a whole job. In long form, one of its rows is enough."""
        if (column := self.roles.first(role)) is None:
            return {}
        read = self.amounts.number if role == "weight" else self.amounts.time
        filled = [row for row in job.rows if row.at(column) or self.table.fault(row, column)]
        if not filled:
            default = 1 if role == "weight" else 0
            self.account.note(f"An empty {quoted(self.table.label(column))} counts as {default}.")
            return {}
        value = read(filled[0], column)
        for row in filled[1:]:
            if read(row, column) != value:
                reason = f"{quoted(row.at(column))} differs from the job's {value}. Give it once."
                raise self.table.error(row, column, reason)
        return {role: value}


def _flow_jobs(jobs: Sequence[TableJob], time: Callable[[TableJob, Step], Any]) -> list[Data]:
    return [{"name": j.name, "m1": time(j, j.steps[0]), "m2": time(j, j.steps[1])} for j in jobs]


def _two_times(cells: Cells, jobs: Sequence[TableJob]) -> Data:
    return {"jobs": _flow_jobs(jobs, lambda _, step: cells.amounts.time(step.row, step.time))}


def _weighted(cells: Cells, jobs: Sequence[TableJob]) -> Data:
    data = _two_times(cells, jobs)
    for entry, job in zip(data["jobs"], jobs, strict=True):
        entry.update(cells.of_job(job, "weight"))
    if (column := common_due_column(cells.table, cells.roles)) is not None:
        row = next(row for row in cells.table.rows if row.at(column))
        data["due"] = cells.amounts.time(row, column)
        note_clock_time("The due date", row.at(column), cells.account)
    return data


def common_due_column(table: Table, roles: Roles) -> int | None:
    """The column of due dates, if all that it holds is one and the same."""
    column = roles.first("due")
    dues = set() if column is None else set(table.cells(column)) - {""}
    sizes = set(map(rough, dues)) if len(dues) < 10 else set()
    return column if len(sizes) == 1 and None not in sizes else None


def _ranged(cells: Cells, jobs: Sequence[TableJob]) -> Data:
    ranges = Ranges(cells.table, cells.roles, cells.amounts, cells.account)
    return {"jobs": _flow_jobs(jobs, ranges.of)}


def _routed(cells: Cells, jobs: Sequence[TableJob]) -> Data:
    amounts, roles = cells.amounts, cells.roles
    readers: dict[str, Any] = {
        "tail": amounts.time,
        "redo": amounts.number,
        "splittable": amounts.yes_or_no,
    }
    # A release in a job's own row is the job's; in a step's row, that step's.
    row_is_step = len(roles.all("machine")) == 1
    if row_is_step:
        readers["release"] = amounts.time
    columns = {role: roles.index(role) for role in readers if role in roles}
    entries = []
    for job in jobs:
        operations = [
            {"machine": step.machine, "time": amounts.time(step.row, step.time)}
            | {
                role: readers[role](step.row, column)
                for role, column in columns.items()
                if step.row.at(column) and (row_is_step or role != "tail" or step is job.steps[-1])
            }
            for step in job.steps
        ]
        entry: Data = {"name": job.name, "operations": operations}
        if not row_is_step:
            entry |= cells.of_job(job, "release")
        elif operations and "release" in operations[0]:
            entry["release"] = operations[0].pop("release")
        entries.append(entry | cells.of_job(job, "due") | cells.of_job(job, "weight"))
    return {"jobs": entries}


@dataclass(frozen=True)
class Builder:
    """`roles` are the columns that a problem uses, besides names, machines and times."""

    build: Callable[[Cells, Sequence[TableJob]], Data]
    roles: tuple[str, ...] = ()
    routes: bool = False
    one_due: bool = False
    by_arrival: bool = False


BUILDERS = {
    "availability": Builder(_two_times),
    "semi_online": Builder(_two_times, by_arrival=True),
    "late_work": Builder(_weighted, ("weight", "due"), one_due=True),
    "interval": Builder(_ranged, ("min", *SPREADS)),
    "two_job": Builder(_routed, ("weight", "due", "release", "tail", "redo", "splittable"), True),
}
