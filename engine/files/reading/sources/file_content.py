"""A file's bytes, and the sheets of a further file."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from engine.base.errors import InputError
from engine.base.limits import MAX_FILE_BYTES
from engine.files.reading.options import File, ReadOptions
from engine.files.reading.outcome import Account
from engine.files.reading.sources.decoding import decode
from engine.files.reading.sources.delimited import read_text
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.sources.workbook import is_workbook, read_workbook

_NOT_TABLES = {
    (b"%PDF",): "a PDF. Copy its table and paste the cells, or save them as CSV.",
    (b"\x89PNG", b"\xff\xd8\xff"): "a picture. Type its table into a spreadsheet.",
    (b"\x1f\x8b", b"7z\xbc", b"Rar!"): "an archive. Unpack it first.",
    (b"<?xml", b"<html", b"<!DOCTYPE", b"<!doctype", b"<table"): (
        "a web page or XML. Open it in a spreadsheet, and save it as xlsx or CSV."
    ),
}


def content_of(path: str | PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "this is not a path"
        raise InputError(f"{reason.lower()}. Check the path.", str(path)) from None


def check_bytes(data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        limit = MAX_FILE_BYTES // 2**20
        raise InputError(f"the file is larger than the limit of {limit} MB. Split it.")
    if not data.strip():
        raise InputError("the file is empty. Save or export it again.")
    for starts, what in _NOT_TABLES.items():
        if data[:100].lstrip(b"\xef\xbb\xbf \r\n").startswith(starts) or data.startswith(starts):
            raise InputError(f"this is {what}")


def each_file(given: File | Sequence[File]) -> Sequence[File]:
    is_pair = isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], bytes)
    return [given] if is_pair or isinstance(given, str | PathLike) else given  # type: ignore[list-item,return-value]


def sheets_of(file: File, options: ReadOptions, account: Account) -> list[Sheet]:
    name, data = file if isinstance(file, tuple) else (str(file), content_of(file))
    try:
        check_bytes(data)
        if is_workbook(data):
            sheets = read_workbook(data)
        else:
            sheets = [read_text(decode(data, options.encoding, account.aside()))]
    except InputError as error:
        raise error.within(name) from None
    return [replace(sheet, file=name) for sheet in sheets if sheet.rows or sheet.refusal]
