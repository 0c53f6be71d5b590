"""The last step for every kind of file: the user's options, then the instance's own checks."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from engine.base.errors import InputError, quoted
from engine.files.reading.builders.conversion import Data, keys_of, without_optimum
from engine.files.reading.builders.machines import Machines
from engine.files.reading.options import ReadOptions, as_keyword, flag
from engine.files.reading.outcome import DUE_CHOICE, Account, ChoiceNeeded
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.values.amounts import note_clock_time, time_of_option
from engine.model.downtime import Window
from engine.model.instance import AnyInstance
from engine.model.record import validate
from engine.problems import VARIANTS, from_dict

_TIME = r"-?[\d.,]+(?:[eE][-+]?\d+)?(?::\d\d){0,2}(?: ?[^\W\d]+ ?\d*)?"
_WINDOW = re.compile(rf"(.+?)\s*:\s*({_TIME})\s*[-–]\s*({_TIME})")


class Draft(NamedTuple):
    """An instance's JSON form, with the options that its file states and its tables of downtime."""

    data: Data
    settings: Mapping[str, str] = {}
    downtime: Sequence[Sheet] = ()


def set_keys(draft: Draft, options: ReadOptions, account: Account) -> Data:
    """An option for a key that the problem lacks is an error; a file's setting gets a note."""
    data = dict(draft.data)
    variant = data["variant"]
    for key in ("unit", "objective", "redo", "due"):
        given = getattr(options, key)
        if (value := draft.settings.get(key) if given is None else given) is None:
            continue
        if key in keys_of(variant):
            data[key] = _value_of(key, value, data.get("unit", ""), account)
        elif given is None:
            account.note(f'Ignored the {key} setting, which "{variant}" has no use for.')
        else:
            raise no_such_key(key, key, variant)
    if "due" in keys_of(variant) and set(data) <= keys_of(variant) - {"due"}:
        raise ChoiceNeeded(
            "late work needs one due date for all jobs, and there is none. Give it, such as "
            "--due 40.",
            DUE_CHOICE,
        )
    return data


def _value_of(key: str, value: Any, unit: str, account: Account) -> Any:
    if key == "due":
        note_clock_time("The due date", value, account)
    if key in ("due", "redo"):
        return time_of_option(value, unit, key)
    return as_keyword(value) if key == "objective" and isinstance(value, str) else value


def no_such_key(key: str, option: str, variant: str) -> InputError:
    users = " or ".join(other for other in VARIANTS if key in keys_of(other))
    return InputError(
        f'"{variant}" has no {key}. Leave it out, or use --variant {users}.', flag(option)
    )


def flag_windows(down: Any, unit: str, machines: Machines) -> list[Data]:
    """The windows of --down."""
    windows = []
    for entry in [down] if isinstance(down, str) else down:
        found = (
            _WINDOW.fullmatch(entry.strip())
            if isinstance(entry, str) and len(entry) < 400
            else None
        )
        parts = found.groups() if found else entry
        if not isinstance(parts, tuple | list) or len(parts) != 3:
            raise InputError(
                f"{quoted(entry)} is not a window. Write MACHINE:START-END, such as 1:120-180.",
                "--down",
            )
        try:
            meant = machines.called(str(parts[0]))
        except InputError as error:
            raise error.within(f"--down {quoted(entry)}") from None
        if not meant:
            raise InputError(f"{quoted(parts[0])} is not one of the picked machines.", "--down")
        start, end = (time_of_option(time, unit, "down") for time in parts[1:])
        try:
            validate(Window[int], {"machine": 1, "start": start, "end": end})
        except InputError as error:
            raise error.within(f"--down {quoted(entry)}") from None
        windows += [{"machine": machine, "start": start, "end": end} for machine in meant]
    return windows


def with_windows(data: Data, windows: list[Data], account: Account) -> Data:
    if not windows:
        return data
    return without_optimum({**data, "downtime": [*data.get("downtime", ()), *windows]}, account)


def validated(data: Data, options: ReadOptions, account: Account) -> AnyInstance:
    """An error in a value that an option gave names that option."""
    try:
        return from_dict(data).noting(*account.notes)
    except InputError as error:
        key = error.location[0] if error.location else None
        if key in ("objective", "due", "redo", "unit") and getattr(options, str(key)) is not None:
            raise InputError(error.reason, flag(str(key)), error.location) from None
        raise
