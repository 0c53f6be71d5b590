"""From cells to exact numbers: one decimal mark and one unit for a whole table."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

from engine.base.errors import InputError, quoted
from engine.base.limits import MAX_NUMBER
from engine.files.reading.layout.table import Table
from engine.files.reading.options import ReadOptions, flag, one_of
from engine.files.reading.outcome import Account, Choice, ChoiceNeeded
from engine.files.reading.sources.sheet import Row, Stored
from engine.files.reading.values.cells import Written, range_parts, without_currency, written
from engine.files.reading.values.words import NO, SECONDS, YES, fold, known_unit
from engine.model.fields import NUMBER_REMEDY

Exact = int | Decimal

_MARKS = {"point": "point", ".": "point", "dot": "point", "comma": "comma", ",": "comma"}
_RANGE_AS_DATE = re.compile(r"\d\d?(?:-|\. )[A-Z][a-zä]{2}|[A-Z][a-z]{2}-\d\d")
_UNIT_CHOICE = Choice(
    "unit",
    "In which unit are the plain numbers?",
    ("seconds", "minutes", "hours", "days"),
    values=tuple(SECONDS),
)


def ask_unit(why: str, place: str = "") -> ChoiceNeeded:
    return ChoiceNeeded(f"{why}. Give their unit, such as --unit min.", _UNIT_CHOICE, place)


def note_clock_time(what: str, value: object, account: Account) -> None:
    """17:00 may be meant as a time of day."""
    if ":" in str(value):
        account.note(f"{what} is counted from the start of the work, which is 0:00.")


class Amounts:
    """Reads the numbers of one table. `unit` is what its times come out in.

    `texts` are the times, where they are only parts of the cells in the columns `times`.
    """

    def __init__(
        self,
        table: Table,
        times: Iterable[int],
        options: ReadOptions,
        account: Account,
        texts: Sequence[str] = (),
    ) -> None:
        self.table, self.account = table, account
        self._given_mark = one_of(options.decimal, _MARKS, "decimal")
        self._column_units = _units_of_headings(table, list(times))
        self._texts = texts or [cell for c in self._column_units for cell in table.cells(c)]
        self.unit = known_unit(options.unit) or self._common_unit()

    def time(self, row: Row, column: int, cell: str | None = None) -> Exact:
        """`cell` is a part of that cell, such as one end of a range."""
        value, unit = self._read(row, column, row.at(column) if cell is None else cell)
        unit = unit or self._unit_of_row(row) or self._column_units.get(column) or self.unit
        if unit == self.unit:
            return value
        if unit == "%" or not self.unit:
            raise self.table.error(
                row, column, f"{quoted(row.at(column))} is not a time. {NUMBER_REMEDY}"
            )
        converted = Decimal(value)
        if unit == "clock":
            in_minutes = (
                self.table.words(column).clock_in_minutes or self._column_units.get(column) == "s"
            )
            in_minutes = in_minutes and row.at(column).count(":") == 1
            converted /= 60 if in_minutes else 1
            form = "minutes:seconds" if in_minutes else "hours:minutes"
            self.account.note(f"Read times such as 1:30 as {form}, and gave them in {self.unit}.")
        else:
            converted *= SECONDS[unit]
            self.account.note(f"Converted times in {unit} to {self.unit}.")
        return converted / SECONDS[self.unit]

    def number(self, row: Row, column: int, cell: str | None = None) -> Exact:
        """A weight or a share."""
        cell = row.at(column) if cell is None else cell
        value, unit = self._read(row, column, without_currency(cell))
        if unit not in ("", "%"):
            raise self.table.error(
                row, column, f"{quoted(row.at(column))} is a time. {NUMBER_REMEDY}"
            )
        return Decimal(value) / 100 if unit else value

    def yes_or_no(self, row: Row, column: int) -> bool:
        word = fold(row.at(column))
        if word not in YES | NO:
            raise self.table.error(row, column, f"{quoted(word)} does not fit. Write yes or no.")
        return word in YES

    def _unit_of_row(self, row: Row) -> str:
        column = self.table.unit_column
        return "" if column is None else known_unit(row.at(column))

    def _read(self, row: Row, column: int, cell: str) -> tuple[Exact, str]:
        if len(cell) < 12 and cell.isdecimal() and not self.table.fault(row, column):
            return int(cell), ""
        number = written(cell)
        if number is None or self.table.fault(row, column):
            raise self.table.error(row, column, _why_not(cell))
        value = self._with_mark(number, cell, row, column)
        if value < 0:
            raise self.table.error(row, column, f"{quoted(cell)} is negative. {NUMBER_REMEDY}")
        if value > MAX_NUMBER:
            reason = f"{quoted(cell)} is too large: the limit is {MAX_NUMBER:,}. Use a larger unit."
            raise self.table.error(row, column, reason)
        return value, number.unit

    def _with_mark(self, number: Written, cell: str, row: Row, column: int) -> Decimal:
        mark = self._given_mark
        if mark is None and number.point != number.comma:
            if number.point is None or number.comma is None:
                mark = "comma" if number.point is None else "point"
            else:
                mark = self._mark_of_other_cells or self._likely_mark(number, cell, row, column)
        value = number.comma if mark == "comma" else number.point
        if value is None:
            reason = f"{quoted(cell)} does not fit a decimal {mark}. Correct it, or the mark."
            raise self.table.error(row, column, reason)
        return value

    @cached_property
    def _mark_of_other_cells(self) -> str | None:
        cells = set(self._texts)
        parts = (
            p for c in cells if not isinstance(c, Stored) for p in (range_parts(c) or (c,))[:2]
        )
        numbers = filter(None, map(written, map(str, parts)))
        marks = {"comma" if n.point is None else "point" for n in numbers if None in n[:2]}
        return marks.pop() if len(marks) == 1 else None

    def _likely_mark(self, number: Written, cell: str, row: Row, column: int) -> str:
        """For 1.234 or 1,234 alone. Commas between cells go with points, semicolons with commas."""
        separator = self.table.sheet.separator
        if separator == "," and "." in cell:
            return "point"
        mark = "point" if separator == "," else None
        if ("," in cell) == (separator == ";"):
            mark = "comma" if "," in cell else "point"
        if mark is None:
            readings = [f"{number.point:f}", f"{number.comma:f}"]
            raise ChoiceNeeded(
                f"{quoted(cell)} may be {' or '.join(readings)}. Give the decimal mark: "
                "--decimal point or --decimal comma.",
                Choice("decimal", "Which is meant?", readings, values=("point", "comma")),
                self.table.place(row, column),
            )
        example = "1,234" if "," in cell else "1.234"
        meant = "1234" if mark == "point" and "," in cell else "a little over 1"
        self.account.note(
            f"Read numbers such as {example} with a decimal {mark}, as {meant}; if not, set the "
            "decimal mark (--decimal)."
        )
        return mark

    def _common_unit(self) -> str:
        """The smallest unit of the headings, or else of the cells."""
        of_rows = () if self.table.unit_column is None else map(self._unit_of_row, self.table.rows)
        if headed := {*self._column_units.values(), *of_rows} - {""}:
            return min(headed, key=SECONDS.__getitem__)
        units: dict[str, str] = {}
        for cell in dict.fromkeys(self._texts):
            if cell.replace(".", "", 1).isdecimal():
                if cell.strip("0."):
                    units.setdefault("", cell)
                continue
            for number in filter(None, map(written, (range_parts(cell) or (cell,))[:2])):
                with_seconds = number.unit == "clock" and (number.point or 0) % 60
                units.setdefault("s" if with_seconds else number.unit, cell)
        units.pop("%", None)
        plain = units.pop("", None)
        if plain and ("clock" in units or len(units) > 1 or ":" in "".join(units.values())):
            other = next(iter(units.values()))
            raise ask_unit(
                f"times such as {quoted(other)} stand beside plain numbers such as {plain}"
            )
        if plain and units:
            self.account.note(f"Took numbers without a unit to be in {next(iter(units))} too.")
        if "clock" in units and any(
            self.table.words(c).clock_in_minutes for c in self._column_units
        ):
            return "s"
        found = ("min" if unit == "clock" else unit for unit in units)
        return min(found, key=SECONDS.__getitem__, default="")


def _units_of_headings(table: Table, columns: Sequence[int]) -> dict[int, str]:
    """Beside "Cut max", the "min" of "Cut min" is no unit."""
    words = {column: table.words(column) for column in columns}
    of_maxima = {each.unit for each in words.values() if each.says("max")}
    shared = of_maxima.pop() if len(of_maxima) == 1 else "min"
    return {
        column: (shared if each.unit == "min" and each.says("min") else each.unit) or table.unit
        for column, each in words.items()
    }


def _why_not(cell: str) -> str:
    if not cell:
        return f"the cell is empty. {NUMBER_REMEDY}"
    if cell in ("-", "–", "—"):
        return f"{quoted(cell)} is not a number. Write 0 for no time at all."
    if _RANGE_AS_DATE.fullmatch(cell):
        return (
            f"{quoted(cell)} is a date, perhaps made by a spreadsheet from what was typed. Type "
            "the time again, and a range as 3..5."
        )
    if range_parts(cell):
        return (
            f"{quoted(cell)} is a range. Give one number, or read the table as interval times "
            "(--variant interval)."
        )
    if sum(map(cell.count, "-/.")) == 2 and cell[:2].strip("-/.").isdecimal() and len(cell) > 7:
        return (
            f"{quoted(cell)} is a date. Give a duration, or the time since the start, such as 90."
        )
    return f"{quoted(cell)} is not a number. {NUMBER_REMEDY}"


def time_of_option(value: Any, unit: str, option: str) -> Any:
    """A time such as 90, 2,5 or 1:30 in the instance's unit. The instance checks all others."""
    number = written(value.strip()) if isinstance(value, str) else None
    if number is None or (number.unit == "%" and option != "redo"):
        return value
    if "," in value and None not in number[:2] and number.point != number.comma:
        raise InputError(
            f"{quoted(value)} may be {number.point:f} or {number.comma:f}. Write it without the "
            "comma.",
            flag(option),
        )
    exact = number.comma if number.point is None else number.point
    if not number.unit or exact is None:
        return exact
    if number.unit == "%":
        return exact / 100
    if not known_unit(unit):
        raise ask_unit(f"{quoted(value)} has a unit, but the jobs' times have none", flag(option))
    return exact * SECONDS.get(number.unit, 1) / SECONDS[known_unit(unit)]
