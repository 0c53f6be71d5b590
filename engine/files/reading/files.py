"""The way from a file's bytes to an instance."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path

from engine.base.errors import InputError
from engine.base.limits import FORMAT, MAX_FILE_BYTES
from engine.base.plurals import counted
from engine.files.reading.builders.benchmarks import read_benchmark
from engine.files.reading.builders.conversion import (
    Data,
    convert,
    keys_of,
    order_machines,
    pick_jobs,
)
from engine.files.reading.builders.downtime_table import read_windows
from engine.files.reading.builders.machines import Machines
from engine.files.reading.builders.overrides import (
    Draft,
    flag_windows,
    no_such_key,
    set_keys,
    validated,
    with_windows,
)
from engine.files.reading.builders.tables import downtime_sheets, on_sheet, read_tables
from engine.files.reading.options import ReadOptions, as_keyword
from engine.files.reading.outcome import Account, Reading
from engine.files.reading.sources.decoding import decode
from engine.files.reading.sources.delimited import read_text
from engine.files.reading.sources.json_file import is_json, read_json
from engine.files.reading.sources.long_sheets import refuse_long_sheet
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.sources.workbook import is_workbook, read_workbook
from engine.model.instance import AnyInstance
from engine.problems import VARIANTS, from_dict, problem_for

_DETECT = ReadOptions()
_NOT_TABLES = {
    (b"%PDF",): "a PDF. Copy its table and paste the cells, or save them as CSV.",
    (b"\x89PNG", b"\xff\xd8\xff"): "a picture. Type its table into a spreadsheet.",
    (b"\x1f\x8b", b"7z\xbc", b"Rar!"): "an archive. Unpack it first.",
    (b"<?xml", b"<html", b"<!DOCTYPE", b"<!doctype", b"<table"): (
        "a web page or XML. Open it in a spreadsheet, and save it as xlsx or CSV."
    ),
}


def read_file(path: str | PathLike[str], options: ReadOptions = _DETECT) -> Reading:
    return read_bytes(_content(path), str(path), options)


def read_bytes(
    data: bytes, name: str, options: ReadOptions = _DETECT, account: Account | None = None
) -> Reading:
    """The content decides the format; `name` is for messages. Raises InputError.

    Pass your own `account` to learn how far reading got before an error.
    """
    account = account or Account()
    try:
        options = _with_known_variant(options)
        with _collector_paused():
            instance = _finish(_draft(data, options, account), options, account)
    except InputError as error:
        raise error.within(name) from None
    except RecursionError:
        raise InputError("the brackets are nested too deeply. Remove some.", name) from None
    return Reading(instance, account)


def apply_options(instance: AnyInstance, options: ReadOptions) -> AnyInstance:
    """The instance as the options change it, as if it had come from a file."""
    if options == _DETECT:
        return instance
    account = Account(notes=list(instance.notes))
    options = _with_known_variant(options)
    return _finish(_from_instance(instance, options, account), options, account)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes many small objects and no cycles, so collecting only slows it."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _content(path: str | PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "this is not a path"
        raise InputError(f"{reason.lower()}. Check the path.", str(path)) from None


def _with_known_variant(options: ReadOptions) -> ReadOptions:
    if options.variant is None:
        return options
    try:
        variant = problem_for(as_keyword(str(options.variant))).variant
    except InputError as error:
        raise InputError(error.reason, "--variant") from None
    return replace(options, variant=variant)


def _check_bytes(data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        limit = MAX_FILE_BYTES // 2**20
        raise InputError(f"the file is larger than the limit of {limit} MB. Split it.")
    if not data.strip():
        raise InputError("the file is empty. Save or export it again.")
    for starts, what in _NOT_TABLES.items():
        if data[:100].lstrip(b"\xef\xbb\xbf \r\n").startswith(starts) or data.startswith(starts):
            raise InputError(f"this is {what}")


def _draft(data: bytes, options: ReadOptions, account: Account) -> Draft:
    _check_bytes(data)
    if is_workbook(data):
        account.form = "workbook"
        refuse_long_sheet(data, options, account)
        return read_tables(read_workbook(data), options, account)
    text = decode(data, options.encoding, account)
    if is_json(text):
        return _from_json(read_json(text, options, account), options, account)
    if options.header is None and (found := read_benchmark(text, options, account)):
        return Draft(found)
    account.form = "table"
    sheet = read_text(text, options.separator)
    account.separator = sheet.separator
    return read_tables([sheet], options, account)


def _from_json(data: Data, options: ReadOptions, account: Account) -> Draft:
    account.names_variant = "variant" in data
    data.setdefault("variant", options.variant or VARIANTS[0])
    if isinstance(data["variant"], str) and as_keyword(data["variant"]) in VARIANTS:
        data["variant"] = as_keyword(data["variant"])
    if data["variant"] not in VARIANTS or data.get("format", FORMAT) not in (1, FORMAT):
        from_dict(data)  # Raises the error that says which.
    if options.variant in (None, data["variant"]):
        if options.machines is None:
            return Draft(data)
        data = set_keys(Draft(data), options, account)
    instance = from_dict(data)
    account.notes += instance.notes
    return _from_instance(instance, options, account)


def _from_instance(instance: AnyInstance, options: ReadOptions, account: Account) -> Draft:
    data = instance.to_dict()
    if options.machines is not None:
        data = order_machines(data, options.machines, account)
    return Draft(data)


def _finish(draft: Draft, options: ReadOptions, account: Account) -> AnyInstance:
    account.variant = variant = options.variant or draft.data["variant"]
    data = pick_jobs(convert(draft.data, variant, account), options, account)
    data = set_keys(draft._replace(data=data), options, account)
    if "downtime" in keys_of(variant):
        data = with_windows(data, _windows(data, draft, options, account), account)
    elif options.down or options.downtime is not None:
        raise no_such_key("downtime", "down" if options.down else "downtime", variant)
    elif any(len(sheet.rows) > 1 for sheet in draft.downtime):
        account.note(f'Ignored the downtime, which "{variant}" has no use for.')
    return validated(data, options, account)


def _windows(data: Data, draft: Draft, options: ReadOptions, account: Account) -> list[Data]:
    if not (draft.downtime or options.down or options.downtime is not None):
        return []
    if not isinstance(data.get("downtime", []), list) or not isinstance(data.get("unit", ""), str):
        from_dict(data)  # Raises the error that says which.
    unit, machines = data.get("unit", ""), Machines(data.get("jobs"), account)

    def read(sheet: Sheet) -> list[Data]:
        with on_sheet(sheet):
            return read_windows(sheet, unit, machines, options, account)

    windows = [window for sheet in draft.downtime for window in read(sheet)]
    if (source := options.downtime) is not None:
        name, content = source if isinstance(source, tuple) else (str(source), _content(source))
        try:
            windows += [
                w for sheet in _downtime_file(content, options, account) for w in read(sheet)
            ]
        except InputError as error:
            raise error.within(name) from None
    if windows:
        account.note(f"Read {counted(len(windows), 'downtime window')}.")
    return windows + flag_windows(options.down, unit, machines)


def _downtime_file(data: bytes, options: ReadOptions, account: Account) -> list[Sheet]:
    _check_bytes(data)
    if not is_workbook(data):
        return [read_text(decode(data, options.encoding, account.aside()))]
    sheets = read_workbook(data)
    found = downtime_sheets(sheets, replace(options, downtime=None))
    return found or [sheet for sheet in sheets if sheet.rows or sheet.refusal][:1]
