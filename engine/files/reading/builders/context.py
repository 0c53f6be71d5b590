"""What every builder needs, and the draft of an instance that they pass on."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from types import MappingProxyType
from typing import Any, NamedTuple

from engine.base.errors import InputError, quoted
from engine.files.reading.layout.roles import role_mapping
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.values.moments import Dates

Data = dict[str, Any]
Plant = Mapping[str, Sequence[Sheet]]
"""The tables about the plant, by their kind."""
NO_PLANT: Plant = MappingProxyType({})


class Context(NamedTuple):
    options: ReadOptions
    account: Account
    dates: Dates


class Draft(NamedTuple):
    """An instance's JSON form, with the options that its file states and its other tables."""

    data: Data
    settings: Mapping[str, str] = {}
    plant: Plant = NO_PLANT
    dates: Dates | None = None


@contextmanager
def on_sheet(sheet: Sheet) -> Iterator[None]:
    """Name the sheet in any error, and its file if that is a further one."""
    try:
        yield
    except InputError as error:
        if getattr(error, "has_sheet", False):  # From a table that is joined to this one.
            raise
        placed = error.within(f"sheet {quoted(sheet.name)}") if sheet.name else error
        placed = placed.within(sheet.file) if sheet.file else placed
        vars(placed)["has_sheet"] = True
        raise placed from None


def options_for(sheet: Sheet, sheets: Sequence[Sheet], options: ReadOptions) -> ReadOptions:
    """With the roles that are meant for this one of several tables.

    A column is a heading, or "Orders!C", or a pair of a table's label and a place. A bare letter
    is for the first table.
    """

    def heads(other: Sheet, text: str) -> bool:
        return any(text.casefold() == c.casefold() for row in other.rows[:30] for c in row.cells)

    own: dict[Any, Any] = {}
    labels = {other.label for other in sheets}
    for key, role in role_mapping(options.columns).items():
        label, _, column = str(key).rpartition("!")
        if isinstance(key, tuple):
            label, column = key
        elif not label or label not in labels:
            holders = [s for s in sheets if isinstance(key, str) and heads(s, key)]
            is_meant = any(s is sheet for s in holders) if len(str(key)) > 2 and holders else None
            label, column = (
                sheet.label if is_meant else (holders[0] if is_meant is False else sheets[0]).label,
                key,
            )
        if label == sheet.label:
            own[column] = role
    return replace(options, columns=own or None)
