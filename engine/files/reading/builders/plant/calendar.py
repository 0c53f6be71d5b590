"""The calendar of an instance, from its tables of shifts and closed days and from the options."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Any

from engine.base.errors import InputError, quoted
from engine.files.reading.builders.context import Context, Data, on_sheet
from engine.files.reading.builders.plant.columns import holding
from engine.files.reading.builders.plant.machine_names import Machines, set_on_machine
from engine.files.reading.builders.plant.week import Week, spans_of
from engine.files.reading.layout.side_tables import side_table
from engine.files.reading.layout.table import note_skipped
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.values.amounts import ask_unit
from engine.files.reading.values.dates import is_date, written_date
from engine.files.reading.values.moments import START_CHOICE, ask_start, iso, midnight
from engine.files.reading.values.words import known_unit
from engine.model.calendar import first_working_moment, parse_closed, parse_shifts

_LONGEST_CLOSURE = 3660


def add_given_shifts(week: Week, data: Data, machines: Machines, context: Context) -> None:
    """Shifts of the instance stand where no table has any, and those of --shifts above both."""
    own = {
        m["name"]: m["shifts"] for m in data["machines"] if isinstance(m, dict) and "shifts" in m
    }
    if week.breaks:
        for machine, shifts in {None: data.get("calendar", {}).get("shifts", ()), **own}.items():
            week.work.setdefault(machine, spans_of(shifts))
    try:
        for name, shifts in parse_shifts(context.options.shifts or ()).items():
            meant = [None] if name is None else machines.called(name)
            if any(machine in week.work for machine in meant) and not week.breaks:
                context.account.note("The shifts that you gave replace the file's.")
            week.work |= {machine: spans_of(shifts) for machine in meant}
    except InputError as error:
        raise InputError(error.reason, "--shifts") from None


def closed_days(sheets: Sequence[Sheet], context: Context) -> list[str]:
    """A row holds a date, or a first and a last one."""
    days: list[str] = []
    for sheet in sheets:
        with on_sheet(sheet):
            table = side_table(sheet, context.account)
            if table is None:
                continue
            columns, undated = holding(table, is_date)[:2], []
            for row in table.rows:
                cells = [(c, w) for c in columns if (w := written_date(row.at(c)))]
                ends = [
                    midnight(
                        context.dates.read(w, row.at(c), table.place(row, c), counts=False)
                    ).date()
                    for c, w in cells
                ]
                if not ends:
                    undated.append(row)
                    continue
                if not 0 <= (count := (ends[-1] - ends[0]).days) <= _LONGEST_CLOSURE:
                    raise table.error(
                        row, columns[-1], "the last day does not fit the first. Correct it."
                    )
                days += (iso(ends[0] + timedelta(later)) for later in range(count + 1))
            note_skipped(
                table, undated, f"of {quoted(sheet.label)}, without a date", context.account
            )
    return days


def with_calendar(
    data: Data, shifts: dict[Any, list[Data]], closed: list[str], context: Context
) -> Data:
    """`data` has format 2. Raises ChoiceNeeded if its unit or its start is missing."""
    options, _, dates = context
    data, calendar = dict(data), dict(data.get("calendar") or {})
    if not (unit := known_unit(data.get("unit"))):
        raise ask_unit("the plan has dates or working hours, but the jobs' times have no unit")
    data["unit"] = "d" if unit == "days" else unit
    for machine, own in shifts.items():
        if machine is None:
            calendar["shifts"] = own
        else:
            set_on_machine(data, machine, "shifts", own)
    try:
        closed = [*calendar.get("closed", ()), *closed, *parse_closed(options.closed or ())]
    except InputError as error:
        raise InputError(error.reason, "--closed") from None
    given = {
        "timezone": options.timezone,
        "holidays": options.holidays,
        "closed": sorted(set(closed)),
    }
    calendar |= {key: value for key, value in given.items() if value}
    if dates.start is not None:
        calendar["start"] = iso(dates.start)
    elif "start" not in calendar:
        calendar["start"] = _first_moment(dates.earliest, calendar, shifts, context)
    return {**data, "calendar": calendar}


def _first_moment(
    day: date | None, calendar: Data, shifts: dict[Any, list[Data]], context: Context
) -> str:
    if day is None:
        raise ask_start("working hours and closed days need a date to begin on, and none is given")
    every = [shift for own in shifts.values() for shift in own]
    try:
        start = first_working_moment(day, {**calendar, "shifts": every})
    except InputError as error:
        raise named_by_flag(error, context, ("calendar", *error.location)) from None
    context.account.doubt(
        START_CHOICE._replace(values=(start,)),
        0,
        f"The plan starts at {start.replace('T', ' ')}, the first working moment of the earliest "
        "day in the file (--start sets another).",
    )
    return start


def named_by_flag(error: InputError, context: Context, location: Sequence[Any]) -> InputError:
    """An error in a part of the calendar that an option gave names that option."""
    key = location[1] if len(location) > 1 and location[0] == "calendar" else None
    if key in ("start", "timezone", "holidays", "closed") and getattr(context.options, str(key)):
        return InputError(error.reason, f"--{key}", error.location)
    return error


def start_of(data: Data) -> datetime | None:
    start = (data.get("calendar") or {}).get("start")
    return datetime.fromisoformat(str(start)) if start else None
