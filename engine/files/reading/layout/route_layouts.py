"""Routes as textbooks print them: in rows of machines above rows of times, or side by side."""

import re
from collections.abc import Sequence
from itertools import pairwise

from engine.files.reading.layout.header import COLUMNS_JUDGED
from engine.files.reading.layout.stages import Step, TableJob
from engine.files.reading.layout.table import Table
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.cells import is_missing, is_number
from engine.files.reading.values.headings import heading

_ORDINAL = re.compile(r"(?i)first|second|third|\d(?:st|nd|rd|th|\.)")
_ROWS_ABOVE = 10


def sequence_above_times(table: Table) -> list[TableJob]:
    """Two rows for each job: its machines after a word such as "Sequence", then its times."""
    rows, routes, used = table.rows, [], 0
    if not any(map(_label_column, rows[:_ROWS_ABOVE], rows[1:])):
        return []
    for place, (upper, lower) in enumerate(pairwise(rows)):
        if not (start := _label_column(upper, lower)):
            continue
        steps = []
        for column in range(start, max(len(upper.cells), len(lower.cells))):
            if not is_missing(upper.at(column)):
                steps.append(Step(table.name(upper, column), lower, column))
            elif not is_missing(lower.at(column)):
                raise table.error(upper, column, "the cell is empty. Name the machine.")
        title = rows[place - 1].filled() if place > used else []
        if len(title) == 2 and heading(title[0]).names_jobs:
            title = [" ".join(title)]
        names = [*upper.cells[: start - 1], *lower.cells[: start - 1], *title * (len(title) == 1)]
        routes.append(TableJob(next(filter(None, names), ""), (), steps))
        used = place + 2
    return routes if len(routes) > 1 else []


def _label_column(upper: Row, lower: Row) -> int:
    """Where the steps start, or 0 if the rows are no such pair."""
    for column in (0, 1):
        words, below = heading(upper.at(column)), heading(lower.at(column))
        is_pair = words.only_says("step", "machine", "route", "job") and not words.names_jobs
        if is_pair and below.says("time") and is_number(lower.at(column + 1)):
            return column + 1
    return 0


def jobs_side_by_side(table: Table) -> list[TableJob]:
    """A row for each step, and two columns for each job: "Shaft machine" and "Shaft time"."""
    owners = {
        column: owner
        for column in range(min(len(table.headings) - 1, COLUMNS_JUDGED))
        if (owner := _owner(table.headings[column : column + 2]))
    }
    others = (c for c in range(len(table.headings)) if c not in owners and c - 1 not in owners)
    if len(owners) < 2 or any(table.words(c).says("job", "name") for c in others):
        return []
    routes = []
    for column, owner in owners.items():
        steps = []
        for row in table.rows:
            if not is_missing(row.at(column)):
                steps.append(Step(table.name(row, column), row, column + 1))
            elif not is_missing(row.at(column + 1)):
                raise table.error(row, column, "the cell is empty. Name the machine.")
        routes.append(TableJob(owner, (), steps))
    return routes


def _owner(pair: Sequence[str]) -> str:
    owner, _, last = pair[0].rpartition(" ")
    words = heading(owner)
    fits = heading(last).names_machines and heading(pair[1].removeprefix(owner)).is_time
    is_job = words.says("job") or not (words.meanings or _ORDINAL.fullmatch(owner))
    return owner if fits and is_job and pair[1].startswith(owner) else ""
