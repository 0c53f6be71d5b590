"""Weekly working hours from a table: a row for each shift, or a column for each day."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from engine.base.errors import InputError, quoted
from engine.files.reading.builders.context import Data
from engine.files.reading.builders.plant.columns import first, headed, holding, machines_in
from engine.files.reading.builders.plant.machine_names import Machines, means_all
from engine.files.reading.layout.other_rows import is_remark
from engine.files.reading.layout.side_tables import HOURS
from engine.files.reading.layout.table import Table, note_skipped
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.cells import is_missing, rough
from engine.files.reading.values.dates import hour_of_day, is_date, time_of_day
from engine.files.reading.values.headings import heading
from engine.files.reading.values.weekdays import DAYS, week_in_columns, weekdays
from engine.files.reading.values.words import YES, fold, key_of

DAY, WEEK = 1440, 7 * 1440


class Span(NamedTuple):
    """Minutes since the start of the `day` on which a shift begins; past 1440 is the next day."""

    day: int
    start: int
    end: int


def span(day: int, start: int, end: int) -> Span:
    return Span(day, start, end + DAY * (end <= start))


def without(spans: Iterable[Span], breaks: Iterable[Span]) -> list[Span]:
    kept = list(spans)
    for pause in breaks:
        for shift in (-WEEK, 0, WEEK):
            pieces = []
            for day, start, end in kept:
                offset = (pause.day - day) * DAY + shift
                parts = (
                    (start, min(end, pause.start + offset)),
                    (max(start, pause.end + offset), end),
                )
                pieces += [Span(day, a, b) for a, b in parts if a < b]
            kept = pieces
    return kept


def shifts_json(spans: Iterable[Span]) -> list[Data]:
    days: dict[tuple[int, int], list[str]] = {}
    for day, start, end in sorted(
        {Span((s.day + s.start // DAY) % 7, s.start % DAY, s.end % DAY) for s in spans}
    ):
        days.setdefault((start, end), []).append(DAYS[day])
    return [{"days": on, "from": _clock(a), "to": _clock(b)} for (a, b), on in days.items()]


def spans_of(shifts: Sequence[Mapping[str, Any]]) -> list[Span]:
    """No shifts means all day."""
    spans = (
        span(DAYS.index(day), *(time_of_day(s[k]) or 0 for k in ("from", "to")))
        for s in shifts
        for day in s["days"]
    )
    return list(spans) or [Span(day, 0, DAY) for day in range(7)]


def _clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


class WeekTable:
    """`used` are the columns that it reads."""

    def __init__(self, table: Table, machine: int | None = None) -> None:
        self.table = table
        self.machine = first(headed(table, "machine")) if machine is None else machine
        self.grid = week_in_columns(table.headings)
        taken = [self.machine, *self.grid]
        self.days = first(holding(table, weekdays, but=taken))
        pauses = headed(table, "break")
        starts, ends = headed(table, "start", but=taken), headed(table, "end", but=taken)
        ends = [column for column in ends if column not in starts]
        if not (starts or ends):
            clocks = holding(table, lambda cell: time_of_day(cell) is not None, but=taken)
            starts, ends = clocks[::2], clocks[1::2]
        pairs = list(zip(starts, ends, strict=False))
        pairs += [(column, column) for column in holding(table, HOURS.search, but=taken)]
        self.work = [pair for pair in pairs if pair[0] not in pauses]
        self.pauses = [pair for pair in pairs if pair[0] in pauses]
        self.used = {*taken, self.days, *(column for pair in pairs for column in pair)}
        self.label = first(
            c
            for c in holding(table, lambda cell: True, but=self.used)
            if not table.words(c).says("remark")
            and (table.words(c).says("shift", "name") or c not in holding(table, rough))
        )
        self.used.add(self.label)

    @property
    def is_weekly(self) -> bool:
        """As opposed to periods with dates, or with times counted from the start."""
        if holding(self.table, is_date):
            return False
        cells = [row.at(c) for row in self.table.rows[:50] for pair in self.work for c in pair]
        clocked = any(time_of_day(cell) is not None or HOURS.search(cell) for cell in cells)
        small = all(hour_of_day(cell) is not None for cell in cells if cell[:1].isdigit())
        by_day = self.days is not None or (
            self.label is not None and self.table.words(self.label).says("shift")
        )
        return bool(self.grid or (self.work and (clocked or (small and by_day))))

    def rows(self, account: Account) -> Iterator[tuple[Row, list[Span], list[Span]]]:
        """Each row with its working hours and its breaks."""
        table, days = self.table, list(range(7))
        if self.days is None and not self.grid:
            account.note("The working hours name no days, so they hold for every day of the week.")
        for row in table.rows:
            if is_remark(row) and not HOURS.search(row.cells[-1]):
                note_skipped(table, [row], "below the working hours", account)
                continue
            if (
                self.days is not None
                and row.at(self.days)
                and not (
                    days := weekdays(row.at(self.days), (r.at(self.days) for r in table.rows[:30]))
                )
            ):
                raise table.error(
                    row, self.days, f"{quoted(row.at(self.days))} is no day. Write Mon, or Mon-Fri."
                )
            work = []
            if self.grid:
                days = [d for c, on in self.grid.items() if fold(row.at(c)) in YES for d in on]
                work = [
                    span(d, *hours)
                    for c, on in self.grid.items()
                    for hours in self._hours(row, c, c)
                    for d in on
                ]
            work += [
                span(d, *hours)
                for pair in self.work
                for hours in self._hours(row, *pair)
                for d in days
            ]
            pauses = [
                span(d, *hours)
                for pair in self.pauses
                for hours in self._hours(row, *pair)
                for d in range(7)
            ]
            if self.label is not None and heading(row.at(self.label)).says("downtime"):
                yield row, [], work
            else:
                yield row, without(work, pauses), []

    def _hours(self, row: Row, start: int, end: int) -> list[tuple[int, int]]:
        """None where the cells say "closed" or the like."""
        cells = row.at(start), row.at(end)
        if all(
            is_missing(c) or not any(map(str.isdigit, c)) or (start == end and c in ("0", "1"))
            for c in cells
        ):
            return []
        found = [cells] if start != end else HOURS.findall(cells[0]) or [(cells[0], "")]
        hours = []
        for texts in found:
            begin, finish = map(hour_of_day, texts)
            if begin is None or finish is None:
                column = start if begin is None else end
                example = "08:00-16:30" if start == end else "08:00"
                raise self.table.error(
                    row,
                    column,
                    f"{quoted(row.at(column))} does not fit. Write working hours as {example}.",
                )
            hours.append((begin % DAY, finish % DAY))
        return hours


class Week:
    """Collects the working hours of the shop, under None, and of single machines."""

    def __init__(self) -> None:
        self.work: dict[Any, list[Span]] = {}
        self.breaks: dict[Any, list[Span]] = {}
        self.named: dict[str, list[Span]] = {}

    def add(self, hours: WeekTable, machines: Machines, account: Account) -> None:
        table, name = hours.table, ""
        if not (hours.work or hours.grid):
            raise InputError("working hours need their times. Head the columns Days, From and To.")
        unused = []
        for row, work, pauses in hours.rows(account):
            if hours.machine is not None:
                # Beside rows that name machines, an empty cell is the shop, unless it is merged.
                name = row.at(hours.machine) or (
                    name if hours.machine == 0 and name and not self.work.get(None) else ""
                )
            meant = (
                [None]
                if not name or means_all(name)
                else machines_in(table, row, hours.machine or 0, machines, name)
            )
            unused += [] if meant else [row]
            for machine in meant:
                (self.breaks if pauses else self.work).setdefault(machine, []).extend(
                    pauses or work
                )
            if hours.label is not None and not name:
                self.named.setdefault(key_of(row.at(hours.label)), []).extend(work)
        note_skipped(table, unused, "working hours of a machine that is not used", account)

    def shifts(self, every: Sequence[Any]) -> dict[Any, list[Data]]:
        """The JSON form, less the breaks."""
        common = self.breaks.get(None, [])
        shop = self.work.get(None, spans_of(()))
        found = {}
        for machine in {**self.work, **self.breaks}:
            spans = without(self.work.get(machine, shop), [*common, *self.breaks.get(machine, ())])
            if not spans:
                who = "the shop" if machine is None else quoted(machine)
                raise InputError(f"{who} has no working hours. Give it a shift, or remove its row.")
            found[machine] = shifts_json(spans)
        own = [found.get(machine) for machine in every]
        if own[0] and all(each == own[0] for each in own):
            return {None: own[0]}
        return found
