"""When the machines work, from tables of shifts, of machines and of daily breaks."""

import re

from engine.base.errors import quoted
from engine.files.reading.builders.context import Context, Data, Plant, on_sheet
from engine.files.reading.builders.plant.columns import headed, note_unused
from engine.files.reading.builders.plant.machine_list import (
    MachineList,
)
from engine.files.reading.builders.plant.machine_names import Machines
from engine.files.reading.builders.plant.stop import StopRow
from engine.files.reading.builders.plant.stop_rows import stop_table
from engine.files.reading.builders.plant.week import Span, Week, WeekTable
from engine.files.reading.layout.side_tables import side_table
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.values.words import SECONDS, key_of, known_unit


def stops_of(sheet: Sheet, data: Data, machines: Machines, context: Context) -> list[StopRow]:
    with on_sheet(sheet):
        table = stop_table(sheet, data.get("unit", ""), machines, context)
        return list(table.rows()) if table else []


def working_times(
    plant: Plant, lists: list[MachineList], data: Data, machines: Machines, context: Context
) -> tuple[Week, list[StopRow]]:
    """The weekly hours, and the periods of work that have dates or count from the start."""
    account, week, periods = context.account, Week(), []
    for sheet in plant.get("shifts", ()):
        with on_sheet(sheet):
            if (table := side_table(sheet, account)) is None:
                continue
            hours = WeekTable(table)
            if hours.is_weekly:
                week.add(hours, machines, account)
                note_unused(table, hours.used, "working hours", account)
            elif not hours.work:
                account.note(
                    f"Left out {quoted(sheet.label)}, which gives no hours of work. Head its "
                    "columns Days, From and To."
                )
                continue
        periods += [] if hours.is_weekly else stops_of(sheet, data, machines, context)
    for found in lists:
        with on_sheet(found.table.sheet):
            _add_own_hours(found, week, machines, context)
            note_unused(found.table, found.used, "machines", account)
    return week, periods


def _add_own_hours(found: MachineList, week: Week, machines: Machines, context: Context) -> None:
    """A machine's row may hold its hours, or name shifts of the table of shifts."""
    table = found.table
    hours = WeekTable(table.with_rows(list(found.rows.values()) or table.rows), found.key)
    if hours.is_weekly:
        found.used |= hours.used
        for row, work, _ in hours.rows(context.account):
            week.work |= {name: work for name, own in found.rows.items() if own is row and work}
    for column in headed(table, "shift", but=found.used):
        for name, row in found.rows.items():
            named = [key_of(part) for part in re.split(r"[,;+/&]| and ", row.at(column))]
            if all(part in week.named for part in named):
                found.used.add(column)
                week.work[name] = [span for part in named for span in week.named[part]]


def without_weekly(
    stops: list[StopRow], week: Week, machines: Machines, data: Data, context: Context
) -> list[StopRow]:
    """A break at one time of each day, or of some days, is taken out of the working hours."""
    kept = []
    day = 86400 / SECONDS.get(known_unit(data.get("unit")), 1)
    for stop in stops:
        daily = stop.is_break if stop.every is None else stop.hours and float(stop.every) == day
        endless = stop.until is None and stop.times is None and stop.movable is None
        if stop.hours and (stop.days or daily) and endless and not (stop.keys or data.get("redo")):
            context.account.note(
                "Took the stops that come every day or week out of the working hours."
            )
            spans = [Span(on, *stop.hours) for on in stop.days or range(7)]
            for machine in [None] if stop.machines == machines.every else stop.machines:
                week.breaks.setdefault(machine, []).extend(spans)
        else:
            kept.append(stop)
    return kept
