"""A study's CSV file. Rows go in as they finish, and a later run takes up from them."""

import csv
import io
import os
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from engine.base.errors import InputError
from engine.files.exports.spreadsheets import csv_line
from engine.files.exports.writing import unwritable
from engine.studies.case import FAILED, Case, Row, columns_of

_TEXT_COLUMNS = ("status", "note")


class Journal:
    def __init__(self, path: str | os.PathLike[str], cases: Sequence[Case]) -> None:
        self._path = Path(path)
        self._cases = {case.key: case for case in cases}
        self._columns = columns_of(cases)

    def resume(self) -> list[Row]:
        """The rows of the cases that are complete. Failed and half-written ones run again."""
        try:
            text = self._path.read_bytes() if self._path.exists() else b""
            rows = self._complete(text.decode("utf-8-sig", "replace"))
            draft = self._path.with_name(f".{self._path.name}.part")
            draft.write_bytes(csv_line(self._columns).encode() + self._lines(rows))
            draft.replace(self._path)
        except OSError as error:
            raise unwritable(self._path, error) from None
        return rows

    def append(self, rows: Sequence[Row]) -> None:
        try:
            with self._path.open("ab") as file:
                file.write(self._lines(rows))
        except OSError as error:
            raise unwritable(self._path, error) from None

    def _lines(self, rows: Sequence[Row]) -> bytes:
        lines = (csv_line([row.get(column) for column in self._columns]) for row in rows)
        return "".join(lines).encode(errors="replace")

    def _complete(self, text: str) -> list[Row]:
        if csv_line(self._columns).startswith(text):
            return []
        # A kill may have cut the last line short.
        reader = csv.DictReader(io.StringIO(text[: text.rfind("\n") + 1], newline=""))
        by_case: dict[str, list[dict[str, str]]] = defaultdict(list)
        try:
            for line in reader:
                by_case[line.get("case") or ""].append(line)
            ours = reader.fieldnames == self._columns and by_case.keys() <= self._cases.keys()
        except csv.Error:
            ours = False
        if not ours:
            raise InputError(
                "it holds something else than this study, with these settings. To keep it, "
                "choose another name; or delete it.",
                str(self._path),
            )
        return [
            self._restored(self._cases[key], name, line)
            for key, lines in by_case.items()
            if len(lines) == len(self._cases[key].methods)
            and all(line["status"] != FAILED for line in lines)
            for name, line in zip(self._cases[key].method_names, lines, strict=True)
        ]

    def _restored(self, case: Case, method: str, line: dict[str, str]) -> Row:
        blank = case.row(method)
        return blank | {
            column: (line[column] or None) if column in _TEXT_COLUMNS else _value(line[column])
            for column, known in blank.items()
            if known is None
        }


def _value(text: str) -> Any:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    return {"": None, "TRUE": True, "FALSE": False}.get(text, text)
