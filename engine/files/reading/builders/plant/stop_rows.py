"""The rows of a table of stops: machine, start, and end or duration, perhaps dated or repeated."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from engine.base.errors import InputError, quoted
from engine.base.limits import limit_windows
from engine.files.reading.builders.context import Context
from engine.files.reading.builders.plant.columns import (
    holding,
    machines_in,
    note_unused,
)
from engine.files.reading.builders.plant.machine_names import Machines
from engine.files.reading.builders.plant.stop import StopRow
from engine.files.reading.builders.plant.stop_columns import stop_columns
from engine.files.reading.layout.other_rows import is_remark
from engine.files.reading.layout.side_tables import HOURS, side_table
from engine.files.reading.layout.table import Table, note_skipped
from engine.files.reading.sources.sheet import Row, Sheet
from engine.files.reading.values import vocabulary
from engine.files.reading.values.amounts import Amounts, Exact, ask_unit
from engine.files.reading.values.cells import is_missing, is_number, written
from engine.files.reading.values.dates import hour_of_day, is_date, time_of_day, written_date
from engine.files.reading.values.headings import heading
from engine.files.reading.values.moments import DATE_REMEDY, midnight
from engine.files.reading.values.weekdays import weekdays
from engine.files.reading.values.words import NO, SECONDS, fold, folded, known_unit

_PERIODS = {word: s for s, words in vocabulary.PERIODS.items() for word in folded(words)}
_ONCE = NO | folded("once never einmalig one-off")


class StopTable:
    def __init__(self, table: Table, unit: str, machines: Machines, context: Context) -> None:
        self.table, self.unit, self.context = table, known_unit(unit), context
        self.machines = machines
        self.columns = columns = stop_columns(table, machines, context.account)
        timed = [columns[part] for part in ("start", "end", "time", "repeat") if part in columns]
        numeric = [c for c in timed if c in holding(table, is_number)]
        self.amounts = Amounts(
            table, numeric, replace(context.options, unit=unit or "min"), context.account
        )
        if not self.unit and (
            stated := next(filter(None, (table.words(c).unit for c in numeric)), "")
        ):
            context.account.note(f"Took the jobs' times to be in {stated}, as the downtime is.")
            self.amounts = Amounts(
                table, numeric, replace(context.options, unit=stated), context.account
            )
        self._is_break = any(
            heading(text).says("break") for text in (*table.headings, table.sheet.label)
        )

    def rows(self) -> Iterator[StopRow]:
        machines = self.machines
        table, columns, account = self.table, self.columns, self.context.account
        column, name, elsewhere = columns.get("machine"), "", []
        if column is None:
            account.note(
                f"{quoted(table.sheet.label or 'The downtime')} names no machine, so it holds for "
                "all."
            )
        for row in self._without_remarks():
            meant = machines.every
            if column is not None:
                if not row.at(column):
                    account.note(
                        "A window without a machine belongs to the machine above it."
                        if name
                        else "A first window without a machine holds for all."
                    )
                if name := row.at(column) or name:
                    meant = machines_in(table, row, column, machines, name)
            stop = self._stop(row, meant)
            if meant:
                yield stop
            else:
                elsewhere.append(row)
        note_skipped(table, elsewhere, "downtime of a machine that is not used", account)
        note_unused(table, columns.values(), "downtime", account)

    def _without_remarks(self) -> list[Row]:
        """A total or a sentence below has no start. A machine's name alone is a fault."""
        rows, start = list(self.table.rows), self.columns.get("start", self.columns.get("date", 0))
        while len(rows) > 1 and (not rows[-1].at(start) or (start == 0 and is_remark(rows[-1]))):
            label = rows[-1].filled()[0]
            unlabelled = is_number(label) and not rows[-1].at(self.columns.get("machine", start))
            if not (is_remark(rows[-1]) or label.count(" ") > 2 or unlabelled):
                break
            rows.pop()
        note_skipped(
            self.table, self.table.rows[len(rows) :], "below the downtime", self.context.account
        )
        return rows

    def _cell(self, row: Row, part: str) -> str:
        cell = row.at(self.columns[part]) if part in self.columns else ""
        return "" if is_missing(cell) and part != "crossable" else cell

    def _date(self, row: Row, part: str, counts: bool = True) -> date | None:
        if not (cell := self._cell(row, part)):
            return None
        if (found := written_date(cell)) is None:
            raise self.table.error(
                row, self.columns[part], f"{quoted(cell)} is not a date. {DATE_REMEDY}"
            )
        return self.context.dates.read(
            found, cell, self.table.place(row, self.columns[part]), counts
        )

    def _time(self, row: Row, part: str, cell: str | None = None) -> Exact:
        column = self.columns[part]
        number = written(row.at(column) if cell is None else cell)
        if number and number.unit and not self.unit:
            why = f"{quoted(row.at(column))} has a unit, but the jobs' times have none"
            raise ask_unit(why, self.table.place(row, column))
        return self.amounts.time(row, column, cell)

    def _span(self, row: Row, amount: Exact) -> timedelta:
        if not self.unit:
            raise ask_unit(
                "the stops have dates, but the jobs' times have no unit", f"row {row.number}"
            )
        return timedelta(seconds=min(round(amount * SECONDS[self.unit]), 10**10))

    def _edges(self, row: Row) -> tuple[str, str]:
        hours = HOURS.fullmatch(self._cell(row, "hours"))
        return (hours[1], hours[2]) if hours else (self._cell(row, "start"), self._cell(row, "end"))

    def _stop(self, row: Row, meant: list[Any]) -> StopRow:
        table, columns = self.table, self.columns
        begins, ends = self._edges(row)
        stop = StopRow(meant, None, None, f"row {row.number}", is_break=self._is_break)
        day = self._date(row, "date") or (self._date(row, "start") if is_date(begins) else None)
        if day is not None:
            self._set_dates(stop, row, day, begins, ends)
        else:
            self._set_times(stop, row, begins, ends)
        if stop.end < stop.start:
            reason = f"it ends before its start, {quoted(begins)}. Swap or correct them."
            raise table.error(row, columns.get("end", 0), reason)
        if "movable" in columns:
            stop.movable = self._time(row, "time")
        if self._cell(row, "crossable"):
            stop.keys["crossable"] = self.amounts.yes_or_no(row, columns["crossable"])
        if self._cell(row, "redo"):
            stop.keys["redo"] = self.amounts.number(row, columns["redo"])
        if cell := self._cell(row, "weekday"):
            stop.days = weekdays(cell, (other.at(columns["weekday"]) for other in table.rows[:30]))
            if not stop.days:
                raise table.error(
                    row, columns["weekday"], f"{quoted(cell)} is no day. Write Mon, or Mon-Fri."
                )
        self._set_repeats(stop, row)
        return stop

    def _at(self, row: Row, part: str, day: date, cell: str) -> datetime:
        if is_date(cell):
            return midnight(self._date(row, part) or day)
        read = hour_of_day if "date" in self.columns else time_of_day
        if (minutes := read(cell) if cell else 0) is None:
            reason = (
                f"{quoted(cell)} is not a time of day, though the start is a date. Write it as "
                "14:30."
            )
            raise self.table.error(row, self.columns.get(part, 0), reason)
        return (
            midnight(midnight(day).date()) + timedelta(minutes=minutes) if cell else midnight(day)
        )

    def _set_dates(self, stop: StopRow, row: Row, day: date, begins: str, ends: str) -> None:
        stop.start = start = self._at(row, "start", day, begins)
        last = self._date(row, "end date")
        if not (ends or last):
            length = self._span(row, self._time(row, "time")) if self._cell(row, "time") else None
            if length is None and begins and start != midnight(start.date()):
                raise self.table.error(
                    row,
                    self.columns.get("end", self.columns.get("time", 0)),
                    "the cell is empty. Give the stop's end.",
                )
            stop.end = start + (timedelta(1) if length is None else length)
            return
        stop.end = self._at(row, "end", last or start, ends)
        if (start.tzinfo is None) != (stop.end.tzinfo is None):
            stop.end = stop.end.replace(tzinfo=start.tzinfo)
        bare = written_date(ends or self._cell(row, "end date"))
        if bare and bare.clock is None:
            if stop.end <= start < stop.end + timedelta(1):
                stop.end += timedelta(1)
            else:
                self.context.account.note(
                    "A stop whose end is a bare date is over when that day begins."
                )
        elif stop.end < start and not (last or is_date(ends)):
            stop.end += timedelta(1)  # Past midnight.

    def _set_times(self, stop: StopRow, row: Row, begins: str, ends: str) -> None:
        columns = self.columns
        start_part, end_part = ("hours", "hours") if "hours" in columns else ("start", "end")
        if start_part not in columns:
            raise self.table.error(row, columns["date"], f"the cell is empty. {DATE_REMEDY}")
        clock = [
            None if self.table.words(columns[start_part]).unit and ":" not in c else time_of_day(c)
            for c in (begins, ends)
        ]
        if "weekday" in columns or "hours" in columns:
            clock = [hour_of_day(begins), hour_of_day(ends)]
        texts = [
            cell if at is None else f"{at // 60}:{at % 60:02}"
            for cell, at in zip((begins, ends), clock, strict=True)
        ]
        texts = [
            cell if is_number(cell) and ":" in cell else text
            for cell, text in zip((begins, ends), texts, strict=True)
        ]
        stop.start = self._time(row, start_part, texts[0] or None)
        if end_part in columns and (ends or not self._cell(row, "time")):
            stop.end = self._time(row, end_part, texts[1] or None)
        else:
            stop.end = stop.start + self._time(row, "time")
        if clock[0] is not None and self.unit:
            whole_day = Decimal(86400) / SECONDS[self.unit]
            stop.end += whole_day * (
                clock[1] is not None and clock[1] < clock[0] and clock[0] - clock[1] >= 720
            )
            stop.hours = (
                clock[0],
                clock[0] + round((stop.end - stop.start) * SECONDS[self.unit] / 60),
            )
            if cell := self._cell(row, "day number"):
                later = (self.amounts.number(row, columns["day number"], cell) - 1) * whole_day
                stop.start, stop.end, stop.hours = stop.start + later, stop.end + later, None
                self.context.account.note("Day 1 of the downtime begins at time 0.")

    def _set_repeats(self, stop: StopRow, row: Row) -> None:
        cell = self._cell(row, "repeat")
        if not cell or fold(cell) in _ONCE:
            return
        dated, last_word = isinstance(stop.start, datetime), fold(cell).split()[-1]
        if days := weekdays(cell):
            stop.days = stop.days or days
            last_word = "daily"
        if last_word in _PERIODS and not any(map(str.isdigit, cell)):
            if not self.unit:
                raise ask_unit(
                    f"the stop repeats {quoted(cell)}, but the jobs' times have no unit", stop.place
                )
            stop.every = Decimal(_PERIODS[last_word]) / SECONDS[self.unit]
        else:
            stop.every = self._time(
                row, "repeat", cell.removeprefix("every ").removeprefix("Every ")
            )
        if dated:
            stop.every = self._span(row, stop.every)
        if stop.every <= stop.end - stop.start:
            reason = (
                f"at {quoted(cell)}, the stops leave no time between them. Give the time from one "
                "start to the next."
            )
            raise self.table.error(row, self.columns["repeat"], reason)
        if self._cell(row, "until"):
            until = self._date(row, "until", counts=False) if dated else None
            stop.until = midnight(until) + timedelta(1) if until else self._time(row, "until")
        if self._cell(row, "times"):
            stop.times = int(self.amounts.number(row, self.columns["times"]))


def stop_table(sheet: Sheet, unit: str, machines: Machines, context: Context) -> StopTable | None:
    if sheet.refusal:
        raise InputError(sheet.refusal)
    if (table := side_table(sheet, context.account)) is None:
        return None
    limit_windows(len(table.rows))
    return StopTable(table, unit, machines, context)
