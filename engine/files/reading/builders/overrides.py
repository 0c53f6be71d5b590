"""The last step for every kind of file: the user's options, then the instance's own checks."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from engine.base.errors import InputError, nearest, quoted
from engine.files.reading.builders.context import Context, Data, Draft
from engine.files.reading.builders.conversion import as_shop, convert, keys_of, pick_jobs
from engine.files.reading.builders.plant.calendar import named_by_flag
from engine.files.reading.builders.plant.plant import SHOPS, with_plant
from engine.files.reading.layout.side_tables import KINDS
from engine.files.reading.options import ReadOptions, as_keyword, flag
from engine.files.reading.outcome import DUE_CHOICE, Account, ChoiceNeeded
from engine.files.reading.values.amounts import note_clock_time, time_of_option
from engine.files.reading.values.dates import is_date
from engine.files.reading.values.moments import Dates, iso
from engine.model.instance import AnyInstance
from engine.model.objectives import OBJECTIVES
from engine.problems import SHOP_VARIANTS, VARIANTS, from_dict

_OF_THE_CALENDAR = ("start", "timezone", "shifts", "closed", "holidays")


def finish(draft: Draft, options: ReadOptions, account: Account) -> AnyInstance:
    account.variant = variant = options.variant or draft.data["variant"]
    stated = {key: value for key, value in draft.settings.items() if key in _OF_THE_CALENDAR}
    if variant in SHOPS:
        options = replace(options, **stated)
    sheets = [sheet for each in draft.plant.values() for sheet in each]
    context = Context(options, account, draft.dates or Dates(sheets, options))
    data = pick_jobs(convert(draft.data, variant, account), options, account)
    data = set_keys(draft._replace(data=data), context)
    _refuse_unfit_options(variant, options)
    usable = KINDS if variant in SHOPS else ["downtime"] * ("downtime" in keys_of(variant))
    for kind, tables in draft.plant.items():
        if kind not in usable and any(len(sheet.rows) > 1 for sheet in tables):
            account.note(f'Ignored the {KINDS[kind]}, which "{variant}" has no use for.')
    plant = {kind: tables for kind, tables in draft.plant.items() if kind in usable and tables}
    if plant or options.down or options.has_calendar or context.dates.earliest:
        data = with_plant(data, plant, context)
    instance = _validated(_pinned(data, options.pin), context)
    account.variant = instance.variant
    return instance


def _refuse_unfit_options(variant: str, options: ReadOptions) -> None:
    if "downtime" not in keys_of(variant) and (options.down or options.downtime is not None):
        raise _no_such_key("downtime", "down" if options.down else "downtime", variant)
    for key in _OF_THE_CALENDAR if variant not in SHOPS else ():
        if getattr(options, key):
            reason = f'"{variant}" has no calendar. Leave it out, or use --variant availability.'
            raise InputError(reason, flag(key))


def set_keys(draft: Draft, context: Context) -> Data:
    """An option for a key that the problem lacks is an error; a file's setting gets a note."""
    options, account, _ = context
    data = dict(draft.data)
    variant = data["variant"]
    for key in ("unit", "objective", "redo", "due"):
        given = getattr(options, key)
        if (value := draft.settings.get(key) if given is None else given) is None:
            continue
        if key in keys_of(variant):
            data[key] = _value_of(key, value, data.get("unit", ""), account)
        elif key == "due" and variant in SHOP_VARIANTS and _has_dues(data):
            data = _with_common_due(as_shop(data), value, context)
        elif given is None:
            account.note(f'Ignored the {key} setting, which "{variant}" has no use for.')
        else:
            raise _no_such_key(key, key, variant)
    if options.objective is not None and data.get("format") == 1 and variant == "availability":
        del data["format"]  # The objective may need format 2.
    if "due" in keys_of(variant) and set(data) <= keys_of(variant) - {"due"}:
        raise ChoiceNeeded(
            "late work needs one due date for all jobs, and there is none. Give it, such as "
            "--due 40.",
            DUE_CHOICE,
        )
    return data


def _has_dues(data: Data) -> bool:
    objective = OBJECTIVES.get(str(data.get("objective")))
    return data.get("format") == 2 or bool(objective and objective.dues)


def _with_common_due(data: Data, value: Any, context: Context) -> Data:
    """For the jobs that have none of their own."""
    if isinstance(value, date) or is_date(str(value)):
        due = iso(context.dates.of_option(value, "due", counts=True))
    else:
        due = _value_of("due", value, data.get("unit", ""), context.account)
    return {**data, "jobs": [{"due": due, **job} for job in data["jobs"]]}


def _value_of(key: str, value: Any, unit: str, account: Account) -> Any:
    if key == "due":
        note_clock_time("The due date", value, account)
    if key in ("due", "redo"):
        return time_of_option(value, unit, key)
    return as_keyword(value) if key == "objective" and isinstance(value, str) else value


def _no_such_key(key: str, option: str, variant: str) -> InputError:
    users = " or ".join(other for other in VARIANTS if key in keys_of(other))
    return InputError(
        f'"{variant}" has no {key}. Leave it out, or use --variant {users}.', flag(option)
    )


def _pinned(data: Data, pins: Any) -> Data:
    """With the fixed places of --pin."""
    if not pins:
        return data
    if data["variant"] != "availability":
        raise InputError(
            "only a flow line has one order of jobs to fix a place in. Leave it out.", "--pin"
        )
    data = as_shop(from_dict(data).to_dict())
    jobs = {job["name"]: dict(job) for job in data["jobs"]}
    texts = [pins] if isinstance(pins, str) else pins
    pairs = (
        pins.items() if isinstance(pins, Mapping) else [str(t).rpartition("=")[::2] for t in texts]
    )
    for name, place in pairs:
        name, place = (
            str(name) if str(name) in jobs else str(name).strip(),
            str(place).strip().lower(),
        )
        place = {"first": "1", "last": "-1"}.get(place, place)
        if not name or not place.removeprefix("-").isdecimal() or len(place) > 9:
            raise InputError(
                "write it as JOB=PLACE, such as Doors=1, or Doors=-1 for the last.", "--pin"
            )
        if name not in jobs:
            known = {other.lower(): other for other in jobs}
            raise InputError(
                f"there is no job {quoted(name)}. Did you mean "
                f"{quoted(known[nearest(name, known)])}?",
                "--pin",
            )
        jobs[name]["position"] = int(place)
    return {**data, "jobs": list(jobs.values())}


def _validated(data: Data, context: Context) -> AnyInstance:
    """An error in a value that an option gave names that option."""
    try:
        return from_dict(data).noting(*context.account.notes)
    except InputError as error:
        key = str(error.location[0]) if error.location else None
        if (
            key in ("objective", "due", "redo", "unit")
            and getattr(context.options, key) is not None
        ):
            raise InputError(error.reason, flag(key), error.location) from None
        raise named_by_flag(error, context, error.location) from None
