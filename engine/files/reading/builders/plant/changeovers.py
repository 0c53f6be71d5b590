"""Changeovers from a table: a row for each, or a matrix from family to family."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from engine.base.errors import InputError, quoted
from engine.base.plurals import counted
from engine.files.reading.builders.context import Context, Data, on_sheet
from engine.files.reading.builders.plant.columns import (
    first,
    headed,
    holding,
    machines_in,
    note_unused,
)
from engine.files.reading.builders.plant.machine_names import Machines, means_all
from engine.files.reading.layout.header import Header
from engine.files.reading.layout.side_tables import matrix_header, side_table
from engine.files.reading.layout.table import Table, table_of
from engine.files.reading.layout.table_account import Described
from engine.files.reading.options import sample
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row, Sheet
from engine.files.reading.values.amounts import Amounts
from engine.files.reading.values.cells import is_missing, is_number
from engine.files.reading.values.headings import heading
from engine.files.reading.values.words import key_of


def mark_families(tables: Sequence[Described], sheets: Sequence[Sheet]) -> None:
    """Whatever its heading, the column whose values the changeovers name holds the families."""
    labels = {key_of(cell) for sheet in sheets for row in sheet.rows for cell in row.cells}
    best, most = None, 0.5
    for each in tables if labels else ():
        for column in each.roles.all("family", "ignore", "product", "name"):
            values = set(map(key_of, set(each.table.cells(column)))) - {""}
            words = each.table.words(column)
            if all(map(is_number, values)) and not words.says("family", "job"):
                continue
            share = len(values & labels) / max(len(values), 1)
            if share > most or (share == most and each.roles[column] == "family"):
                best, most = (each, column), share
    if best:
        each, column = best
        for other in tables:
            other.roles.change(other.roles.all("family"), "ignore")
        each.roles.family = (
            None if each.roles[column] == "name" and not _is_joined(each, tables) else column
        )
        if each.roles[column] == "ignore":
            each.roles[column] = "family"


def _is_joined(each: Described, tables: Sequence[Described]) -> bool:
    """Then the table's names may be those of products, and not the jobs' own."""
    return len(tables) > 1 and each is tables[0]


def read_changeovers(
    sheets: Sequence[Sheet], data: Data, machines: Machines, context: Context
) -> list[Data]:
    families = {
        key_of(name := str(job.get("family") or job.get("name"))): name for job in data["jobs"]
    }
    entries: dict[tuple[Any, ...], Data] = {}
    strangers: dict[str, None] = {}
    for sheet in sheets:
        with on_sheet(sheet):
            for table, row, column, meant, sides, time in _entries(
                sheet, data.get("unit", ""), machines, context
            ):
                named = {
                    side: families.get(key_of(cell))
                    for side, cell in sides.items()
                    if not is_missing(cell) and not means_all(cell)
                }
                if None in named.values():
                    strangers |= {sides[side]: None for side, name in named.items() if name is None}
                    continue
                for machine in meant if len(named) < 2 or named["from"] != named["to"] else ():
                    entry = {"machine": machine, **named, "time": time}
                    if entries.setdefault((machine, *named.items()), entry) != entry:
                        raise table.error(
                            row, column, "this changeover has another time above. Keep one of them."
                        )
    if strangers:
        context.account.note(
            f"Left out the changeovers of {sample(list(strangers))}, which is no job's family or "
            "name."
        )
    if entries:
        context.account.note(f"Read {counted(len(entries), 'changeover')}.")
    return list(entries.values())


Found = tuple[Table, Row, int, list[Any], dict[str, str], Any]


def _entries(sheet: Sheet, unit: str, machines: Machines, context: Context) -> Iterator[Found]:
    options, account = replace(context.options, unit=unit or None), context.account
    if (place := matrix_header(sheet.rows)) is not None:
        top = sheet.rows[place]
        table = table_of(
            sheet, Header((), top.cells, top.number, sheet.rows[place + 1 :]), account.aside()
        )
        side = table.rows[0].cells.index(table.rows[0].filled()[0])
        titles = [
            sheet.label,
            sheet.title,
            top.at(side),
            *(c for r in sheet.rows[:place] for c in r.filled()),
        ]
        table = replace(
            table,
            unit=next(filter(None, (heading(text).unit for text in titles)), ""),
            headings=[""] * len(table.headings),
        )
        columns = range(side + 1, len(top.cells))
        amounts = Amounts(table, columns, options, account)
        meant = _named_in(titles, machines, sheet, account)
        for row in table.rows:
            for column in columns:
                if not is_missing(row.at(column)):
                    yield (
                        table,
                        row,
                        column,
                        meant,
                        {"from": row.at(side), "to": top.at(column)},
                        amounts.time(row, column),
                    )
        return
    if (listed := side_table(sheet, account)) is None:
        return
    table = listed
    machine = first(headed(table, "machine"))
    before, after = (
        first(headed(table, "start")),
        first(headed(table, "end") or headed(table, "family", "job")),
    )
    after = None if after == before else after
    times = holding(table, is_number, but=(machine, before, after))
    time = first(
        [c for c in times if table.words(c).is_time or table.words(c).says("setup")] or times
    )
    if time is None:
        raise InputError(
            "changeovers need their times. Head the columns Machine, From, To and Time."
        )
    amounts = Amounts(table, [time], options, account)
    meant = (
        _named_in([sheet.label, sheet.title], machines, sheet, account)
        if machine is None
        else machines.every
    )
    for row in table.rows:
        if machine is not None and row.at(machine):
            meant = machines_in(table, row, machine, machines)
        sides = {side: row.at(c) for side, c in (("from", before), ("to", after)) if c is not None}
        yield table, row, time, meant, sides, amounts.time(row, time)
    note_unused(table, (machine, before, after, time), "changeovers", account)


def _named_in(
    titles: Sequence[str], machines: Machines, sheet: Sheet, account: Account
) -> list[Any]:
    """The machine in a title such as "Changeovers Paint"; else all."""
    for title in titles:
        words = title.replace("_", " ").replace(":", " ").replace(".", " ").split()[:12]
        parts = (
            " ".join(words[a:b]).strip("(),")
            for a in range(len(words))
            for b in range(len(words), a, -1)
        )
        for part in parts:
            if machines.knows(part) and not part.isdecimal():
                return machines.called(part, in_file=True)
    if len(machines.every) > 1:
        account.note(
            f"The changeovers in {quoted(sheet.label)} name no machine, so they hold on every one."
        )
    return machines.every
