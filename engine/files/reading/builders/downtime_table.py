"""Downtime windows from a table: machine, start, and end or duration."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from engine.base.errors import InputError, quoted
from engine.base.limits import limit_windows
from engine.files.reading.builders.machines import Machines
from engine.files.reading.layout.header import Header, find_header
from engine.files.reading.layout.table import Table, note_skipped, table_of
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row, Sheet, trimmed
from engine.files.reading.values.amounts import Amounts, ask_unit, note_clock_time
from engine.files.reading.values.cells import is_number, written
from engine.files.reading.values.headings import heading
from engine.files.reading.values.words import known_unit

_LEADING_DIGIT = re.compile(r"^\d", re.MULTILINE)


def _columns(headings: Sequence[str]) -> dict[str, int]:
    """Where each part of a window stands, as far as the headings say."""
    found: dict[str, int] = {}
    for column, words in enumerate(map(heading, headings[:30])):
        parts = [
            part for part in ("crossable", "start", "end", "machine", "time") if words.says(part)
        ]
        if parts:
            found.setdefault(parts[0], column)
    return found


def heads_downtime(row: Row) -> bool:
    columns = _columns(row.cells) if len(row.cells) > 2 and not is_number(row.cells[-1]) else {}
    words = [heading(cell) for cell in row.cells[:30]] if columns else []
    about_jobs = any(
        (word.says("job") and not word.says("downtime")) or word.is_numbered_machine
        for word in words
    )
    return {"machine", "start"} <= set(columns) and len(columns) > 2 and not about_jobs


def is_downtime(sheet: Sheet) -> bool:
    """By its name, or by headings that stand above any numbers."""
    named = heading(sheet.name).says("downtime")
    for row in sheet.rows[:10]:
        if heads_downtime(row) and not _start_beside(row):
            return True
        if sum(map(is_number, row.cells[:30])) > 1:
            break
        if any(heading(cell).names_jobs and heading(cell).says("job") for cell in row.cells[:30]):
            return named and "start" in _columns(row.cells)  # A joiner's "Windows" are jobs.
    return named


def _start_beside(row: Row) -> int:
    """Where headings of downtime begin, to the right of others and an empty column; or 0."""
    for start in range(3, min(len(row.cells), 60)):
        if row.cells[start] and not row.cells[start - 1] and sum(map(bool, row.cells[:start])) > 1:
            return start if heads_downtime(Row(row.number, row.cells[start:])) else 0
    return 0


def split_off_downtime(sheet: Sheet) -> tuple[Sheet, Sheet | None]:
    """The jobs, and a table of windows that stands beside or below them."""
    if start := next(filter(None, map(_start_beside, sheet.rows[:10])), 0):
        left = (trimmed(row.number, row.cells[:start]) for row in sheet.rows)
        right = (
            Row(r.number, [""] * start + r.cells[start:]) for r in sheet.rows if r.cells[start:]
        )
        return replace(sheet, rows=[r for r in left if r.cells]), replace(sheet, rows=list(right))
    for place, row in enumerate(sheet.rows):
        if place > 1 and not row.cells[-1][0].isdigit() and _may_head(row) and heads_downtime(row):
            title = len(sheet.rows[place - 1].filled()) == 1
            title = title and heading(sheet.rows[place - 1].filled()[0]).says("downtime")
            return (
                replace(sheet, rows=sheet.rows[: place - title]),
                replace(sheet, rows=sheet.rows[place:]),
            )
    return sheet, None


def _may_head(row: Row) -> bool:
    return not _LEADING_DIGIT.search("\n".join(row.cells[:30]))


def read_windows(
    sheet: Sheet, unit: str, machines: Machines, options: ReadOptions, account: Account
) -> list[dict[str, Any]]:
    """The windows, in the instance's `unit`."""
    if sheet.refusal:
        raise InputError(sheet.refusal)
    header = _header(sheet.rows)
    if not header.body:
        return []
    limit_windows(len(header.body))
    table = table_of(sheet, header, account.aside())
    columns = _named_columns(table, account)
    start, end = columns["start"], columns.get("end", columns.get("time", 0))
    table = _without_last_remarks(table, columns["machine"], start, account)
    _refuse_units_without_a_match(table, (start, end), unit)
    if table.words(start).unit and not known_unit(unit):
        account.note(
            f"Took the jobs' times to be in {table.words(start).unit}, as the downtime is."
        )
    amounts = Amounts(table, (start, end), replace(options, unit=unit), account)
    windows, elsewhere, name = [], [], ""
    for row in table.rows:
        window: dict[str, Any] = {"start": amounts.time(row, start), "end": amounts.time(row, end)}
        window["end"] += 0 if "end" in columns else window["start"]
        if window["end"] < window["start"]:
            reason = f"it ends before its start, {quoted(row.at(start))}. Swap or correct them."
            raise table.error(row, end, reason)
        if "crossable" in columns and row.at(columns["crossable"]):
            window["crossable"] = amounts.yes_or_no(row, columns["crossable"])
        if name and not row.at(columns["machine"]):
            account.note("A window without a machine belongs to the machine above it.")
        if not (name := row.at(columns["machine"]) or name):
            raise table.error(row, columns["machine"], "the cell is empty. Name the machine.")
        try:
            meant = machines.called(name, in_file=True)
        except InputError as error:
            raise table.error(row, columns["machine"], error.reason) from None
        windows += [{"machine": machine, **window} for machine in meant]
        elsewhere += [] if meant else [row]
    note_skipped(table, elsewhere, "downtime of a machine that is not used", account)
    note_clock_time("Downtime", table.rows[0].at(start), account)
    return windows


def _without_last_remarks(table: Table, machine: int, start: int, account: Account) -> Table:
    """A total or a sentence below the windows has no start. A machine's name alone is a fault."""
    end = len(table.rows)
    while end > 1 and not (row := table.rows[end - 1]).at(start):
        label = row.filled()[0]
        is_remark = len(row.filled()) == 1 and label.count(" ") > 2
        if not (
            is_remark or heading(label).says("total") or (is_number(label) and not row.at(machine))
        ):
            break
        end -= 1
    note_skipped(table, table.rows[end:], "below the downtime", account)
    return table.with_rows(table.rows[:end])


def _header(rows: Sequence[Row]) -> Header:
    for place, row in enumerate(rows[:10]):
        if heads_downtime(row):
            return Header(rows[:place], row.cells, row.number, rows[place + 1 :])
    return find_header(rows) if rows else Header((), [], 0, ())


def _named_columns(table: Table, account: Account) -> dict[str, int]:
    columns = _columns(table.headings)
    if {"machine", "start"} <= set(columns) and {"end", "time"} & set(columns):
        return columns
    filled = [c for c in range(min(len(table.headings), 30)) if any(table.cells(c))]
    guess = dict(
        zip(("machine", "start", "time" if "time" in columns else "end"), filled, strict=False)
    )
    if len(guess) < 3 or any(guess.get(part, column) != column for part, column in columns.items()):
        raise InputError("downtime needs three columns. Head them Machine, Start and End.")
    last = "duration" if "time" in guess else "end"
    account.note(f"Read the first three columns of the downtime as machine, start and {last}.")
    return guess


def _refuse_units_without_a_match(table: Table, columns: Sequence[int], unit: str) -> None:
    if known_unit(unit):
        return
    for row in table.rows:
        for column in columns:
            cell = row.at(column)
            if not cell.isdecimal() and (number := written(cell)) and number.unit:
                why = f"{quoted(cell)} has a unit, but the jobs' times have none"
                raise ask_unit(why, table.place(row, column))
