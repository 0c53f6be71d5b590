"""The columns of a table about the plant, which its headings name."""

from collections.abc import Collection, Iterable
from typing import Any

from engine.base.errors import InputError, quoted
from engine.base.plurals import plural
from engine.files.reading.builders.plant.machine_names import Machines
from engine.files.reading.layout.table import Table
from engine.files.reading.options import sample
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.cells import is_missing


def filled_columns(table: Table) -> list[int]:
    return [c for c in range(min(len(table.headings), 60)) if any(table.cells(c))]


def headed(table: Table, *meanings: str, but: Collection[int | None] = ()) -> list[int]:
    """The columns that hold something, under a heading with one of these meanings."""
    return [c for c in filled_columns(table) if c not in but and table.words(c).says(*meanings)]


def holding(table: Table, test: Any, but: Collection[int | None] = ()) -> list[int]:
    """The columns in which most of the first cells pass the test."""
    found = []
    for column in filled_columns(table):
        cells = [c for row in table.rows[:200] if not is_missing(c := row.at(column))]
        if column not in but and 2 * sum(map(bool, map(test, cells))) > len(cells):
            found.append(column)
    return found


def first(columns: Iterable[int]) -> int | None:
    return next(iter(columns), None)


def machines_in(
    table: Table, row: Row, column: int, machines: Machines, name: str = ""
) -> list[Any]:
    try:
        return machines.called(name or row.at(column), in_file=True)
    except InputError as error:
        raise table.error(row, column, error.reason) from None


def note_unused(table: Table, used: Collection[int | None], what: str, account: Account) -> None:
    unused = [table.headings[c] or table.key(c) for c in filled_columns(table) if c not in used]
    if unused:
        where = quoted(table.sheet.label) if table.sheet.label else f"the {what}"
        account.note(
            f"Ignored the {plural('column', len(unused))} {sample(unused, 30)} of {where}, which a "
            f"table of {what} has no use for."
        )
