"""From cells to dates: one order of day and month for all tables that are read together."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import cached_property

from engine.base.errors import InputError, quoted
from engine.files.reading.options import ReadOptions, flag, one_of
from engine.files.reading.outcome import Choice, ChoiceNeeded
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.values.dates import WrittenDate, written_date

_ORDERS = {"day-first": "day", "month-first": "month", "dmy": "day", "mdy": "month"}
START_CHOICE = Choice("start", "When does the plan start?", needed=0)
DATE_REMEDY = "Write a date as 2027-01-04, or 2027-01-04 08:00."


def ask_start(why: str, place: str = "") -> ChoiceNeeded:
    remedy = "Give the plan's start, such as --start 2027-01-04T08:00."
    return ChoiceNeeded(f"{why}. {remedy}", START_CHOICE, place)


def iso(moment: date) -> str:
    if not isinstance(moment, datetime):
        return moment.isoformat()
    return moment.isoformat(timespec="seconds" if moment.second else "minutes")


def midnight(day: date) -> datetime:
    return day if isinstance(day, datetime) else datetime.combine(day, time.min)


class Dates:
    """`earliest` is the first day that was read, if any was."""

    def __init__(self, sheets: Sequence[Sheet], options: ReadOptions) -> None:
        self.sheets = sheets
        self.earliest: date | None = None
        self._given_order = one_of(options.dates, _ORDERS, "dates")
        self._given_start = options.start

    def read(self, written: WrittenDate, cell: str, place: str, counts: bool = True) -> date:
        """A datetime, or a date if there is no time of day. Raises InputError."""
        year, month, day = written[:3]
        if written.either_way and day != month and self._order(written, cell, place) == "month":
            month, day = day, month
        try:
            found = date(year, month, day) if year else self._nearest(month, day, cell, place)
            if not 1900 < found.year < 2200:
                raise ValueError
        except InputError:
            raise
        except ValueError:
            raise InputError(f"there is no day {quoted(cell)}. {DATE_REMEDY}", place) from None
        if counts:
            self.earliest = min(found, self.earliest or found)
        if written.clock is None:
            return found
        if written.clock == time.max:
            return midnight(found) + timedelta(1)
        try:
            return datetime.fromisoformat(f"{found}T{written.clock}{written.offset}")
        except ValueError:
            raise InputError(f"{quoted(cell)} is no moment. {DATE_REMEDY}", place) from None

    def of_option(self, value: object, option: str, counts: bool = False) -> date:
        if isinstance(value, date):
            return value
        text = str(value).strip()
        if (written := written_date(text)) is None or (option == "start" and not written.year):
            raise InputError(f"{quoted(value)} is not a date. {DATE_REMEDY}", flag(option))
        return self.read(written, text, flag(option), counts)

    @cached_property
    def start(self) -> date | None:
        """The start that the user gave."""
        return None if self._given_start is None else self.of_option(self._given_start, "start")

    @cached_property
    def _all_written(self) -> list[WrittenDate]:
        cells = {cell for sheet in self.sheets for row in sheet.rows for cell in row.cells}
        return [
            found for c in cells if len(c) > 3 and not c.isalnum() and (found := written_date(c))
        ]

    @cached_property
    def _evident_order(self) -> str | None:
        unsure = [each for each in self._all_written if each.either_way]
        day_first = sum(12 < each.day <= 31 and each.month <= 12 for each in unsure)
        month_first = sum(12 < each.month <= 31 and each.day <= 12 for each in unsure)
        return None if day_first == month_first else "day" if day_first > month_first else "month"

    def _order(self, written: WrittenDate, cell: str, place: str) -> str:
        if order := self._given_order or self._evident_order:
            return order
        if max(written.day, written.month) > 12 or not min(written.day, written.month):
            return "day" if written.day > 12 else "month"
        pairs = ((written.day, written.month), (written.month, written.day))
        readings = [f"{day} {date(2000, month, 1):%B}" for day, month in pairs]
        raise ChoiceNeeded(
            f"{quoted(cell)} may be {' or '.join(readings)}. Say which comes first: --dates "
            "day-first or --dates month-first.",
            Choice("dates", "Which is meant?", readings, values=("day-first", "month-first")),
            place,
        )

    @cached_property
    def _reference(self) -> date | None:
        years = [each.year for each in self._all_written if 1900 < each.year < 2200]
        start = self.start and midnight(self.start).date()
        return start or (date(min(years), 7, 1) if years else None)

    def _nearest(self, month: int, day: int, cell: str, place: str) -> date:
        """A date without a year is the one nearest to the start."""
        if (near := self._reference) is None:
            raise ask_start(f"{quoted(cell)} has no year", place)
        gaps = {y: abs(date(y, month, 1) - near) for y in range(near.year - 1, near.year + 2)}
        return date(min(gaps, key=gaps.__getitem__) if self.start else near.year, month, day)
