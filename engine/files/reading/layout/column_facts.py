"""What one column's heading and first cells suggest on their own."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.files.reading.layout.header import ROWS_JUDGED
from engine.files.reading.layout.table import Table
from engine.files.reading.values.cells import (
    is_missing,
    is_number,
    step_number,
    without_currency,
    without_pieces,
)
from engine.files.reading.values.dates import is_date, number_as_date
from engine.files.reading.values.headings import Heading

# In the order in which a heading with several meanings is decided: "Due (min)" is a due date.
_MEASURES = ("due", "weight", "release", "tail", "redo", "tolerance", "deviation")


class Column(NamedTuple):
    """`cells` are the first that are not missing; `numbers` counts the numbers among them."""

    text: str
    words: Heading
    cells: list[str]
    numbers: int

    @property
    def is_numeric(self) -> bool:
        return self.numbers > 0 and 2 * self.numbers >= len(self.cells)

    @property
    def is_dates(self) -> bool:
        dates = sum(map(is_date, self.cells))
        return 2 * dates > len(self.cells) and 2 * dates > self.numbers

    @property
    def numbers_steps(self) -> bool:
        return self.is_numeric or (bool(self.cells) and None not in map(step_number, self.cells))

    @property
    def is_codes(self) -> bool:
        """As 007 is: a time has no leading zeros."""
        return any(cell.isdecimal() and len(cell) > 2 and cell[0] == "0" for cell in self.cells)


def describe(table: Table) -> list[Column]:
    columns = []
    for index, text in enumerate(table.headings):
        first = (row.at(index) for row in table.rows[:ROWS_JUDGED])
        cells = [cell for cell in first if not is_missing(cell)]
        words = table.words(index)
        if words.says("weight", "priority"):
            cells = list(map(without_currency, cells))
        elif words.says("quantity"):
            cells = list(map(without_pieces, cells))
        columns.append(Column(text, words, cells, sum(map(is_number, cells))))
    return columns


def first_guesses(columns: Sequence[Column]) -> list[str]:
    """A role for each column, or one of these, which the other columns settle.

    "label" may hold the names, "number" may be a time, and "spare" is a time only if none is left.
    """
    maxima = sum(column.words.says("max") and column.is_numeric for column in columns)
    long_form = any(column.words.names_machines for column in columns)
    bounded = _stems(columns, "min") & _stems(columns, "max")
    if maxima == 1 and not any("max" in column.text.lower() for column in columns):
        bounded.clear()  # "Upper punch" and "Lower punch" are two machines.
    ranges = maxima > 1 or (maxima == 1 and (long_form or bool(bounded)))
    spans = all(any(c.words.says(word) for c in columns) for word in ("start", "end"))
    lettered = any(column.text.lower() == "c" for column in columns)
    guesses = [_guess(column, ranges, spans, lettered) for column in columns]
    for index, column in enumerate(columns):
        words = column.words
        if guesses[index] == "min" and words.stem not in bounded and len(bounded) == maxima == 1:
            guesses[index] = "time"  # "Cut min" beside "Sew min" and "Sew max" is in minutes.
        if guesses[index] in ("time", "number", "spare") and words.stem in bounded:
            guesses[index] = "ignore"  # The likeliest of three estimates.
    ends = [index for index, c in enumerate(columns) if c.words.says("end") and c.is_numeric]
    if spans and len(ends) > 1 and not {"time", "number"} & set(guesses):  # "M1 from", "M1 to"
        for index in ends:
            if (
                columns[index - 1].words.says("start")
                and "start" not in columns[index - 1].text.lower()
            ):
                guesses[index - 1], guesses[index] = "min", "max"
    return guesses


def _stems(columns: Sequence[Column], bound: str) -> set[str]:
    return {c.words.stem for c in columns if c.words.says(bound) and c.is_numeric}


def _moment(column: Column, spans: bool) -> str:
    """ "due" or "release", for dates, and for numbers under a heading that says "date"."""
    words = column.words
    counted = bool(column.cells) and all(map(number_as_date, column.cells))
    if not (column.is_dates or counted or (column.is_numeric and words.says("date"))):
        is_start = words.only_says("start", "available", "time") and words.says(
            "start", "available"
        )
        return (
            "release"
            if is_start and column.is_numeric and not spans and words.number is None
            else ""
        )
    if words.says("release", "available") or (words.says("start") and words.says("due")):
        return "release"
    return "due" if words.says("due", "delivery", "latest") else ""


def _guess(column: Column, ranges: bool, spans: bool, lettered: bool) -> str:
    words = column.words
    symbol = "" if lettered else words.symbol
    if words.names_jobs or symbol == "serial":
        return "label"
    if (words.says("alternative") and not words.is_time) or words.says("predecessor"):
        return "ignore"
    if words.names_machines:
        return "machine" if words.says("machine") else "step"
    named = not column.numbers and not column.is_dates and bool(column.cells)
    if (
        words.says("machine")
        and named
        and words.number is None
        and not words.is_time
        and not words.says("remark", "route", "step")
    ):
        return "machine"
    if words.only_says("unit", "time") and words.says("unit") and not column.numbers:
        return "ignore"
    if words.says("splittable"):
        return "splittable"
    if moment := _moment(column, spans):
        return moment
    if column.is_dates and not words.is_numbered_machine:
        return "ignore"
    if column.cells and not column.is_numeric and not (words.is_time and column.numbers):
        facts = ("remark", "other", "unit", "due", "start", "end", "urgency", "weight", "family")
        described = words.says(*facts) and not words.says("job", "name", "customer")
        return "ignore" if described else "label"
    for measure in _MEASURES:
        if (words.says(measure) or symbol == measure) and (
            measure == "weight" or not words.says("wait")
        ):
            return measure
    if words.says("urgency", "rank") and column.cells:
        return "priority"
    if words.says("position"):
        return "position" if not words.unknown else "number"
    if words.says("quantity", "count") and not words.is_time and column.cells:
        counts_steps = words.says("step") and column.text.lower().endswith("s")
        return "ignore" if words.says("machine") or counts_steps else "quantity"
    if words.says("wait") and not words.says("process"):
        return "spare"
    if column.cells and all(cell.endswith("%") for cell in column.cells):
        return "ignore"
    if ranges and words.says("min", "max"):
        return "max" if words.says("max") else "min"
    if words.says("average") and words.is_numbered_machine:
        return "time"
    if words.says("total", "average") or (spans and words.says("start", "end")):
        names_machine = words.unknown or words.says("process") or words.is_numbered_machine
        return "spare" if names_machine else "ignore"
    if words.is_time or words.says("machine") or symbol == "time":
        return "time" if column.cells or not words.says("start", "end", "other") else "ignore"
    if words.says("rate") and words.unknown:
        return "number"
    if not column.cells:
        return "spare" if column.text and not words.says("remark") else "ignore"
    if words.says("process"):
        return "number"
    if words.says("serial", "job") or column.is_codes:
        return "label" if words.says("serial") or column.is_codes else "number"
    if words.says("other", "remark", "priority", "unit", "rate", "shift", "capacity"):
        return "spare" if words.unknown else "ignore"
    return "number"
