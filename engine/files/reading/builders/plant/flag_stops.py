"""The windows of --down."""

import re
from datetime import date
from typing import Any

from engine.base.errors import InputError, quoted
from engine.files.reading.builders.plant.machine_names import Machines
from engine.files.reading.builders.plant.stop import StopRow
from engine.files.reading.values.amounts import time_of_option
from engine.files.reading.values.dates import is_date
from engine.files.reading.values.moments import Dates, midnight
from engine.model.downtime import Window
from engine.model.record import validate

_TIME = r"-?[\d.,]+(?:[eE][-+]?\d+)?(?::\d\d){0,2}(?: ?[^\W\d]+ ?\d*)?"
_MOMENT = r"\d{4}-\d\d-\d\d(?:[T ]\d\d?:\d\d(?::\d\d)?)?"
_WINDOWS = (
    re.compile(rf"(.+?)\s*:\s*({_MOMENT})\s*(?:[-–/]|\.\.)\s*({_MOMENT})"),
    re.compile(rf"(.+?)\s*:\s*({_TIME})\s*[-–]\s*({_TIME})"),
)


def flag_stops(down: Any, unit: str, machines: Machines, dates: Dates) -> list[StopRow]:
    stops = []
    for entry in [down] if isinstance(down, str) else down:
        parts, place = entry, f"--down {quoted(entry)}"
        if isinstance(entry, str) and len(entry) < 400:
            found = next(filter(None, (form.fullmatch(entry.strip()) for form in _WINDOWS)), None)
            parts = found.groups() if found else entry
        if not isinstance(parts, tuple | list) or len(parts) != 3:
            raise InputError(
                f"{quoted(entry)} is not a window. Write MACHINE:START-END, such as 1:120-180.",
                "--down",
            )
        try:
            meant = machines.called(str(parts[0]))
        except InputError as error:
            raise error.within(place) from None
        if not meant:
            raise InputError(f"{quoted(parts[0])} is not one of the picked machines.", "--down")
        if all(isinstance(part, date) or is_date(str(part)) for part in parts[1:]):
            edges: list[Any] = [
                midnight(dates.of_option(p, "down", counts=True)) for p in parts[1:]
            ]
        else:
            edges = [time_of_option(time, unit, "down") for time in parts[1:]]
            try:
                validate(Window[int], {"machine": 1, "start": edges[0], "end": edges[1]})
            except InputError as error:
                raise error.within(place) from None
        stops.append(StopRow(meant, edges[0], edges[1], place))
    return stops
