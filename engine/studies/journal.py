"""A study's CSV file. Rows go in as they finish, and a later run takes up from them."""

import csv
import io
import os
import warnings
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Any

from engine.base.errors import InputError
from engine.files.exports.spreadsheets import csv_line
from engine.files.exports.writing import unwritable
from engine.studies.case import FAILED, Case, Row, columns_of, without_code

_TEXT_COLUMNS = ("status", "note")


class Journal:
    def __init__(self, path: str | os.PathLike[str], cases: Sequence[Case]) -> None:
        self._path = Path(path)
        self._cases = {case.key: case for case in cases}
        self._columns = columns_of(cases)

    def resume(self) -> list[Row]:
        """The rows of the cases that are complete. Failed and half-written ones run again.

        So do those of a user's function that has changed since, after the file has been copied.
        """
        try:
            text = self._path.read_bytes() if self._path.exists() else b""
            by_case = self._lines_by_case(text.decode("utf-8-sig", "replace"))
            if not by_case.keys() <= self._cases.keys():
                self._set_aside(text)
            rows = self._complete(by_case)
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

    def _set_aside(self, content: bytes) -> None:
        copies = (self._path.with_stem(f"{self._path.stem}-earlier-{k}") for k in count(1))
        copy = next(path for path in copies if not path.exists())
        copy.write_bytes(content)
        warnings.warn(
            f"The rows in {self._path} may come from another version of your function, so the "
            f"study runs again. The earlier rows are kept in {copy.name}.",
            stacklevel=5,
        )

    def _lines_by_case(self, text: str) -> dict[str, list[dict[str, str]]]:
        if csv_line(self._columns).startswith(text):
            return {}
        # A kill may have cut the last line short.
        reader = csv.DictReader(io.StringIO(text[: text.rfind("\n") + 1], newline=""))
        by_case: dict[str, list[dict[str, str]]] = defaultdict(list)
        try:
            for line in reader:
                by_case[line.get("case") or ""].append(line)
            known = set(map(without_code, by_case)) <= set(map(without_code, self._cases))
            ours = known and reader.fieldnames == self._columns
        except csv.Error:
            ours = False
        if not ours:
            raise InputError(
                "it holds something else than this study, with these settings. To keep it, "
                "choose another name; or delete it.",
                str(self._path),
            )
        return by_case

    def _complete(self, by_case: dict[str, list[dict[str, str]]]) -> list[Row]:
        return [
            self._restored(self._cases[key], name, line)
            for key, lines in by_case.items()
            if key in self._cases
            and len(lines) == len(self._cases[key].methods)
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
