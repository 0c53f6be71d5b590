"""Checks that an instance's dates have a calendar, and exist in it."""

from collections.abc import Iterator
from typing import Any

from engine.base.errors import InputError, Location, quoted
from engine.base.plurals import counted
from engine.model.calendar import UNIT_SECONDS, Clock
from engine.model.calendar.moments import LAST_YEAR, is_bare_date
from engine.model.conversion import Written

_ADD_A_CALENDAR = 'Add one with a start, such as "calendar": {"start": "2027-01-04T08:00"}'
_MOMENT_KEYS = {
    "jobs": ("release", "due"),
    "downtime": ("start", "end"),
    "maintenance": ("earliest", "latest"),
    "pins": ("start",),
}
_UNIT_WORDS = {
    "s": ("sec", "secs", "second", "seconds"),
    "min": ("mins", "minute", "minutes"),
    "h": ("hr", "hrs", "hour", "hours"),
    "d": ("day", "days"),
}


def calendar_unit(unit: Any) -> Any:
    """ "min" for "Minutes", and so on. Anything else stays as it is."""
    word = str(unit).strip().lower()
    return next((short for short, words in _UNIT_WORDS.items() if word in (short, *words)), unit)


def check_dates(written: Written) -> None:
    """Raises InputError with a location."""
    clock = _clock(written) if "calendar" in written else None
    for place, machine in enumerate(written["machines"]):
        if clock is None and not isinstance(machine, str) and machine.get("shifts"):
            raise InputError(
                f"shifts need a calendar. {_ADD_A_CALENDAR}.",
                location=("machines", place, "shifts"),
            )
    for location, text in _dates(written):
        if clock is None:
            raise InputError(
                f"{quoted(text)} is a date, but there is no calendar. {_ADD_A_CALENDAR}, or give "
                "a number.",
                location=location,
            )
        try:
            clock.tick(text)
        except InputError as error:
            raise InputError(error.reason, location=location) from None
    for place, window in enumerate(written.get("downtime", ())):
        if clock and clock.tick(window["end"]) < clock.tick(window["start"]):
            raise InputError(
                f"it ends at {window['end']}, before it starts at {window['start']}. Swap or "
                "correct them.",
                location=("downtime", place),
            )


def whole_day_notes(written: Written) -> list[str]:
    """Downtime from a day to the same day is empty, which is hardly what its author meant."""
    days = [
        window["start"]
        for window in written.get("downtime", ())
        if isinstance(window["start"], str)
        and is_bare_date(window["start"])
        and window["start"] == window["end"]
    ]
    if not days:
        return []
    return [
        f"Ignored {counted(len(days), 'downtime window')} with one day as start and end, such as "
        f"{days[0]}. A date without a time is the start of that day, so end it a day later."
    ]


def _clock(written: Written) -> Clock:
    if (unit := written.get("unit", "")) not in UNIT_SECONDS:
        given = f"{quoted(unit)} is not a unit of time" if unit else "the times have no unit"
        raise InputError(
            f'{given}, and a calendar needs one. Use "s", "min", "h" or "d".', location=("unit",)
        )
    try:
        if int(written["calendar"]["start"][:4]) > LAST_YEAR:
            raise InputError(f"it is after the year {LAST_YEAR}. Correct the year.")
        return Clock.of(written["calendar"], unit)
    except InputError as error:
        raise InputError(error.reason, location=("calendar", "start")) from None


def _dates(written: Written) -> Iterator[tuple[Location, str]]:
    if isinstance(written.get("now"), str):
        yield ("now",), written["now"]
    for name, keys in _MOMENT_KEYS.items():
        for place, entry in enumerate(written.get(name, ())):
            for key in keys:
                if isinstance(entry.get(key), str):
                    yield (name, place, key), entry[key]
            for number, step in enumerate(entry.get("operations", ())):
                if isinstance(step.get("release"), str):
                    yield (name, place, "operations", number, "release"), step["release"]
