"""Which column of a table of stops holds which part of a stop."""

from engine.base.errors import InputError
from engine.files.reading.builders.plant.columns import (
    filled_columns,
    first,
    headed,
    holding,
)
from engine.files.reading.builders.plant.machine_names import Machines
from engine.files.reading.layout.side_tables import HOURS
from engine.files.reading.layout.table import Table
from engine.files.reading.outcome import Account
from engine.files.reading.values.cells import is_number
from engine.files.reading.values.dates import is_date, time_of_day
from engine.files.reading.values.weekdays import weekdays
from engine.files.reading.values.words import fold


def stop_columns(table: Table, machines: Machines, account: Account) -> dict[str, int]:
    """Where each part of a stop stands, by the headings and by what the cells hold."""
    found: dict[str, int] = {}

    def take(part: str, columns: list[int]) -> None:
        if (column := first(c for c in columns if c not in found.values())) is not None:
            found[part] = column

    dated = holding(table, is_date)
    valued = [
        *dated,
        *holding(table, lambda cell: is_number(cell) or time_of_day(cell) is not None),
    ]
    for part in ("crossable", "redo"):
        take(part, headed(table, part))
    repeats = headed(table, "repeat")
    take("until", [c for c in repeats if table.words(c).says("end")])
    take(
        "times",
        [
            c
            for c in repeats
            if table.words(c).says("quantity", "serial")
            or (fold(table.headings[c]) in ("repeats", "repetitions") and len(repeats) > 1)
        ],
    )
    take("repeat", repeats)
    starts, ends = (
        headed(table, "start", "release", but=repeats),
        headed(table, "end", "latest", but=repeats),
    )
    ends = sorted((c for c in ends if c not in starts), key=lambda c: c not in valued)
    if len(starts) > 1:
        take("date", [c for c in starts if c in dated][: any(c not in dated for c in starts)])
    if len([c for c in ends if c in valued]) > 1 and "date" in found:
        take("end date", [c for c in ends if c in dated])
    take(
        "start",
        starts
        or [
            c
            for c in range(min(len(table.headings), 30))
            if table.words(c).says("start") and not dated
        ],
    )
    take("end", ends)
    named = holding(table, machines.knows)
    take("machine", sorted(headed(table, "machine"), key=lambda c: (c not in named, c in valued)))
    take(
        "weekday",
        holding(
            table,
            lambda cell: (
                (len(cell) > 1 and weekdays(cell)) or (not cell.isascii() and weekdays(cell))
            ),
        ),
    )
    if "start" not in found:
        take("hours", holding(table, HOURS.fullmatch))
    if found.get("start") not in dated and "date" not in found and any(table.headings):
        take("date", dated)
    lengths = [c for c in valued if table.words(c).is_time or table.words(c).says("downtime")]
    take(
        "day number",
        [
            c
            for c in valued
            if table.words(c).unit == "days"
            and fold(table.headings[c]) in ("day", "tag", "jour", "dia")
        ],
    )
    if "start" not in found and "date" in found:
        take(
            "start",
            [c for c in lengths if c in holding(table, lambda cell: ":" in cell)][
                : len(lengths) > 1
            ],
        )
    take("time", lengths)
    if "repeat" in found:
        take("until", ends)
        take(
            "times",
            headed(table, "quantity") + [c for c in valued if fold(table.headings[c]) == "times"],
        )
    if {"time", "end"} <= found.keys() and table.words(found["end"]).says("latest"):
        found["movable"] = found["time"]
    if ("start" in found and found.keys() & {"end", "time"}) or found.keys() & {"hours", "date"}:
        if "machine" not in found:
            take("machine", holding(table, machines.knows, but=valued))
        return found
    return _by_place(table, found, valued, account)


def _by_place(
    table: Table, found: dict[str, int], valued: list[int], account: Account
) -> dict[str, int]:
    filled = filled_columns(table)
    parts: tuple[str, ...] = ("machine", "start", "time" if "time" in found else "end")
    if (
        len(filled) > 3
        and filled[1] in holding(table, is_date)
        and filled[3] in valued
        and ":" in table.rows[0].at(filled[2])
    ):
        parts = ("machine", "date", *parts[1:])
    guess = dict(zip(parts, filled, strict=False))
    if len(guess) < 3 or any(guess.get(part, column) != column for part, column in found.items()):
        raise InputError("downtime needs three columns. Head them Machine, Start and End.")
    names = ["duration" if part == "time" else part for part in guess]
    account.note(
        f"Read the first columns of the downtime as {', '.join(names[:-1])} and {names[-1]}."
    )
    return found | guess
