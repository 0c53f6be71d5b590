"""A table of machines: their names, their copies, and the groups that routings refer to."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from engine.base.errors import nearest, quoted
from engine.base.limits import MAX_MACHINES
from engine.files.reading.builders.context import Data, on_sheet
from engine.files.reading.builders.plant.columns import filled_columns, first, headed
from engine.files.reading.builders.plant.machine_names import machine_names, set_on_machine
from engine.files.reading.layout.other_rows import is_remark
from engine.files.reading.layout.side_tables import side_table
from engine.files.reading.layout.stages import Layout, machine_labels, time_columns
from engine.files.reading.layout.table import Table
from engine.files.reading.options import sample
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row, Sheet
from engine.files.reading.values.cells import is_missing, is_number
from engine.files.reading.values.words import key_of


@dataclass
class MachineList:
    """`rows` holds each machine's row, by its name in the instance."""

    table: Table
    key: int
    used: set[int | None]
    rows: dict[str, Row] = field(default_factory=dict)
    aliases: dict[str, list[str]] = field(default_factory=dict)
    groups: dict[str, list[str]] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)

    @property
    def has_copies(self) -> bool:
        return bool(self.groups) or max(self.counts.values(), default=1) > 1


def _name_columns(table: Table) -> list[int]:
    """Those that may name a machine or its group."""
    named = headed(table, "machine", "name", "serial")
    counted = headed(table, "quantity", "capacity", "time", "setup", "shift", "other")
    texts = [c for c in filled_columns(table) if not is_number(table.rows[0].at(c))]
    return [
        c for c in dict.fromkeys([*named, *texts]) if c not in counted and c != _count_column(table)
    ]


def _count_column(table: Table) -> int | None:
    def counts(column: int) -> bool:
        words, cells = table.words(column), [c for c in table.cells(column) if not is_missing(c)]
        said = (
            words.says("quantity", "count", "capacity", "unit")
            or (column > 0 and words.only_says("name"))
            or (words.only_says("serial", "machine") and len(set(cells)) < len(cells))
            or (words.only_says("serial", "machine") and " of " in table.headings[column])
        )
        small = all(cell.isdecimal() and len(cell) < 4 and int(cell) <= 50 for cell in cells)
        return (
            said
            and small
            and not (
                words.unit or words.says("rate", "time", "shift") or "%" in table.headings[column]
            )
        )

    return first(filter(counts, filled_columns(table)))


def listed_machines(sheets: Sequence[Sheet]) -> set[str]:
    tables = filter(None, (side_table(sheet, Account()) for sheet in sheets))
    return {cell for table in tables for c in _name_columns(table) for cell in table.cells(c)} - {
        ""
    }


def check_machines(layout: Layout, sheets: Sequence[Sheet], known: Collection[str]) -> None:
    """Where machines are listed, a step on any other is a slip."""
    keys = {key_of(name) for name in known}
    seen = set[str]()
    for step in (step for job in layout.jobs for step in job.steps) if keys else ():
        if step.machine not in seen and key_of(step.machine) not in keys:
            by_lower = {name.lower(): name for name in known}
            column = first(c for c in layout.roles.all("machine") if step.machine in step.row.at(c))
            reason = (
                f"there is no machine {quoted(step.machine)} in {quoted(sheets[0].label)}. Add it "
                "there, or correct the name (the nearest is "
                f"{quoted(by_lower[nearest(step.machine, by_lower)])})."
            )
            raise layout.table.error(step.row, step.time if column is None else column, reason)
        seen.add(step.machine)


def lists_copies(layout: Layout, sheets: Sequence[Sheet]) -> bool:
    """Whether some machine of the jobs has copies or is a group, which makes them a job shop."""
    if not sheets:
        return False
    names = list({step.machine for job in layout.jobs for step in job.steps})
    names = names or machine_labels(layout.table, time_columns(layout.table, layout.roles))
    lists = (read_machine_list(sheet, names, Account()) for sheet in sheets)
    return any(found and found.has_copies for found in lists)


def read_machine_list(sheet: Sheet, names: Sequence[str], account: Account) -> MachineList | None:
    """`names` are the machines that the jobs use."""
    with on_sheet(sheet):
        table = side_table(sheet, account)
        if table is None or not (columns := _name_columns(table)):
            return None
        table = table.with_rows([row for row in table.rows if not is_remark(row)] or table.rows)
        by_key = {key_of(name): name for name in names}
        key = max(columns, key=lambda c: len(by_key.keys() & set(map(key_of, table.cells(c)))))
        distinct = [c for c in columns if len(set(table.cells(c))) == len(table.rows)]
        member = (
            first(c for c in distinct if table.words(c).says("machine", "name"))
            if key not in distinct
            else None
        )
        count = _count_column(table)
        found = MachineList(table, key, {key, count, member, *distinct})
        idle = []
        for row in table.rows:
            name = by_key.get(key_of(row.at(key)))
            if name is None:
                idle.append(row.at(key))
                found.aliases |= {key_of(row.at(c)): [] for c in distinct}
                continue
            if member is not None:
                found.groups.setdefault(name, []).append(name := table.name(row, member))
            if (earlier := found.rows.setdefault(name, row)) is not row:
                reason = (
                    f"{quoted(row.at(key))} stands in row {earlier.number} too. Remove one, and "
                    "give the copies under Count."
                )
                raise table.error(row, key, reason)
            for column in {key, *distinct}:
                found.aliases.setdefault(key_of(row.at(column)), []).append(name)
            if count is not None and not is_missing(row.at(count)):
                if not 1 <= int(row.at(count)) <= MAX_MACHINES:
                    raise table.error(
                        row, count, "a machine in use has at least one copy. Give 1 or more."
                    )
                found.counts[name] = int(row.at(count))
        if idle:
            account.note(f"No job uses {sample(idle)} of {quoted(sheet.label)}.")
        return found


def with_copies(data: Data, found: MachineList, account: Account) -> Data:
    """A job shop with the copies of its machines, and a choice among the members of a group."""
    data = dict(data)
    if groups := found.groups:
        account.note("A step on a group of machines may run on any of its members.")
        data["machines"] = [m for name in machine_names(data) for m in groups.get(name, [name])]
        data["jobs"] = [
            {**job, "operations": [_on_members(s, groups) for s in job["operations"]]}
            for job in data["jobs"]
        ]
    if several := {name: count for name, count in found.counts.items() if count > 1}:
        account.note(
            f"Read the number of identical machines, such as {next(iter(several.values()))} of "
            f"{quoted(next(iter(several)))}."
        )
    for name, count in several.items():
        set_on_machine(data, name, "count", count)
    return data


def _on_members(step: Data, groups: dict[str, list[str]]) -> Data:
    options = step.get("choices") or [{key: step[key] for key in ("machine", "time")}]
    choices = [
        {**o, "machine": m} for o in options for m in groups.get(o["machine"], [o["machine"]])
    ]
    rest = {key: value for key, value in step.items() if key not in ("choices", "machine", "time")}
    return rest | (choices[0] if len(choices) == 1 else {"choices": choices})
