"""What a table says about a whole job: its dates, weight, quantity and family."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import time, timedelta
from functools import cached_property
from typing import Any

from engine.base.errors import quoted
from engine.files.reading.builders.context import Context, Data
from engine.files.reading.layout.roles import FACTS, Roles
from engine.files.reading.layout.table import Table
from engine.files.reading.options import one_of
from engine.files.reading.outcome import Choice
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.amounts import Amounts, Exact, note_clock_time
from engine.files.reading.values.cells import is_missing, is_number, rough, without_pieces
from engine.files.reading.values.dates import number_as_date, time_of_day, written_date
from engine.files.reading.values.moments import DATE_REMEDY, iso, midnight
from engine.files.reading.values.words import LEVEL, fold, known_unit

_PRIORITY = {"rank": "rank", "weight": "weight"}
_PRIORITY_CHOICE = Choice(
    "priority",
    "Which priority is the most urgent?",
    ("The lowest", "The highest"),
    values=("rank", "weight"),
)
_LEVEL_NUMBER = re.compile(r"[pP]?(\d{1,6})\b.*")


class Facts:
    """Reads the `wanted` roles of one table. Numbers come out in the jobs' `unit`."""

    def __init__(
        self,
        table: Table,
        roles: Roles,
        unit: str,
        context: Context,
        wanted: Collection[str] = FACTS,
    ) -> None:
        self.table, self.context = table, context
        self.columns = {role: roles.index(role) for role in wanted if role in roles}
        if roles.family is not None and "family" in wanted:
            self.columns["family"] = roles.family
        moments = [c for role, c in self.columns.items() if role in ("due", "release")]
        self._counts_days = {c: _counts_days(table, c) for c in moments}
        numeric = [
            c
            for c in moments
            if any(map(is_number, table.cells(c)[:200])) and not self._counts_days[c]
        ]
        options = replace(context.options, unit=unit or None)
        self._clocked = [c for c in numeric if context.dates.start and _is_times_of_day(table, c)]
        self.amounts = Amounts(
            table, [c for c in numeric if c not in self._clocked], options, context.account
        )
        if not known_unit(unit) and self.amounts.unit:
            context.account.note(
                f"Took the jobs' times to be in {self.amounts.unit}, as their dates are."
            )
        self._seen: dict[tuple[int, str], Any] = {}

    def of(self, rows: Sequence[Row]) -> Data:
        """In long form, one of the job's rows is enough. Its first step's release is the job's."""
        facts: Data = {}
        for role, column in self.columns.items():
            filled = [
                r for r in (rows[:1] if role == "release" else rows) if self._is_filled(r, column)
            ]
            if not filled:
                if role == "quantity" and rows:
                    reason = "the times are per piece, so each job needs its quantity. Fill it in."
                    raise self.table.error(rows[0], column, reason)
                if role in ("weight", "priority"):
                    self.context.account.note(
                        f"An empty {quoted(self.table.label(column))} counts as 1."
                    )
                continue
            value = self.value(role, filled[0])
            for row in filled[1:]:
                if (other := self.value(role, row)) != value:
                    value = self._of_two(role, value, other, row)
            facts["weight" if role == "priority" else role] = value
        return facts

    def _is_filled(self, row: Row, column: int) -> bool:
        cell = row.at(column)
        is_value = (
            cell.isdecimal() or not is_missing(cell) or cell.startswith("#")
        )  # As #REF! does.
        return is_value or bool(self.table.fault(row, column))

    def _of_two(self, role: str, value: Any, other: Any, row: Row) -> Any:
        column = self.columns[role]
        if role == "due" and isinstance(value, str) == isinstance(other, str):
            self.context.account.note("Where a job's steps have due dates, the last is the job's.")
            return max(value, other)
        if role == "quantity":
            return value  # Each step has its own, as after scrap.
        reason = f"{quoted(row.at(column))} differs from the job's {value}. Give it once."
        raise self.table.error(row, column, reason)

    def value(self, role: str, row: Row) -> Any:
        column = self.columns[role]
        key = column, row.at(column)
        if key not in self._seen or self.table.sheet.faults or self.table.unit_column is not None:
            self._seen[key] = self._read(role, row, column)
        return self._seen[key]

    def _read(self, role: str, row: Row, column: int) -> Any:
        cell = row.at(column)
        if role in ("due", "release"):
            return self._moment(row, column)
        if role == "family":
            return self.table.name(row, column)
        if role == "priority":
            return self._weight_of_priority(row, column)
        if role == "position":
            if not re.fullmatch(r"-?\d{1,7}", cell):
                reason = f"{quoted(cell)} is not a place. Count from 1, or write -1 for the last."
                raise self.table.error(row, column, reason)
            return int(cell)
        return self.amounts.number(
            row, column, without_pieces(cell) if role == "quantity" else cell
        )

    def _moment(self, row: Row, column: int) -> Any:
        cell, (_, account, dates) = row.at(column), self.context
        written = number_as_date(cell) if self._counts_days[column] else written_date(cell)
        if written and (self._counts_days[column] or not is_number(cell)):
            if self._counts_days[column]:
                account.note(f"Read the numbers under {quoted(self.table.label(column))} as dates.")
            if written.clock == time.min and column in self._bare_dates:
                written = written._replace(clock=None, offset="")
            return iso(dates.read(written, cell, self.table.place(row, column)))
        if column in self._clocked and dates.start and (minutes := time_of_day(cell)) is not None:
            account.note(f"Read {quoted(self.table.label(column))} as times on the first day.")
            return iso(midnight(midnight(dates.start).date()) + timedelta(minutes=minutes))
        if not is_number(cell) and not self.table.fault(row, column):
            reason = f"{quoted(cell)} is neither a date nor a number. {DATE_REMEDY}"
            raise self.table.error(row, column, reason)
        note_clock_time(quoted(self.table.label(column)), cell, account)
        return self.amounts.time(row, column)

    @cached_property
    def _bare_dates(self) -> set[int]:
        """The columns in which a program has put 00:00 behind every date."""
        written = {c: map(written_date, set(self.table.cells(c))) for c in self._counts_days}
        return {
            c
            for c, each in written.items()
            if all(not w or w.clock in (None, time.min) for w in each)
        }

    def _weight_of_priority(self, row: Row, column: int) -> Exact:
        cell = row.at(column)
        if fold(cell) in LEVEL:
            self.context.account.note(
                "Priorities count as weights: low 1, normal 2, high 3 and urgent 4."
            )
            return LEVEL[fold(cell)]
        number = self.amounts.number(row, column, _level(cell))
        return number if self._rank_sum is None else max(self._rank_sum - number, 0)

    @cached_property
    def _rank_sum(self) -> int | None:
        """What a rank and its weight add up to; None if the priorities are weights."""
        column, (options, account, _) = self.columns["priority"], self.context
        sizes = {
            rough(_level(cell)) or 0.0
            for cell in set(self.table.cells(column))
            if is_number(_level(cell))
        }
        given = one_of(options.priority, _PRIORITY, "priority")
        counted = all(size.is_integer() for size in sizes) and min(sizes) <= 1
        counted = counted and max(sizes) <= max(10, len(self.table.rows))
        is_rank = given == "rank" if given else counted or self.table.words(column).says("rank")
        label = quoted(self.table.label(column))
        if is_rank:
            note = (
                f"Read {label} as a rank, where the lowest comes first and weighs most "
                "(--priority weight turns it round)."
            )
        else:
            note = (
                f"Read {label} as a weight, where a larger one counts more (--priority rank turns "
                "it round)."
            )
        if given is None and len(sizes) > 1:
            account.doubt(_PRIORITY_CHOICE, not is_rank, note)
        return int(max(sizes)) + 1 if is_rank else None


def _level(cell: str) -> str:
    """The 1 in "P1" and in "1 - urgent"."""
    found = None if is_number(cell) else _LEVEL_NUMBER.fullmatch(cell)
    return found[1] if found else cell


def _counts_days(table: Table, column: int) -> bool:
    """Whether numbers such as 20270104 or 46391 are dates that have lost their format."""
    words, cells = table.words(column), [cell for cell in table.cells(column)[:200] if cell]
    if words.unit or not cells or not all(map(number_as_date, cells)):
        return False
    sizes = list(map(float, cells))
    return len(cells[0]) == 8 or (min(sizes) > 42000 and max(sizes) - min(sizes) < 400)


def _is_times_of_day(table: Table, column: int) -> bool:
    cells = [cell for cell in table.cells(column)[:200] if cell]
    return not table.words(column).unit and all(
        ":" in c and time_of_day(c) is not None for c in cells
    )
