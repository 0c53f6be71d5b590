"""The roles that a real shop's tables add: set-ups, times per piece, quantities and the like."""

import re

from engine.files.reading.layout.column_facts import Column
from engine.files.reading.layout.roles import TIMES, Roles
from engine.files.reading.layout.table import Table
from engine.files.reading.values.cells import rough
from engine.files.reading.values.headings import Heading
from engine.files.reading.values.words import LEVEL, fold

_ROWS_SUMMED = 120


def find_setups(roles: Roles, columns: list[Column], guessed: list[int]) -> None:
    """ "Preparation" is a machine beside "Cooking", but a set-up beside "Run time"."""
    numbers = [c for c in roles.all(*TIMES, "number") if c in guessed]
    marked = [c for c in numbers if columns[c].words.says("setup", "prepare")]
    others = [columns[c].words for c in numbers if c not in marked]
    plain = bool(others) and (all(map(is_plain_time, others)) or "machine" in roles)
    for column in marked if others else ():
        words = columns[column].words
        paired = words.stem and any(other.stem == words.stem for other in others)
        if words.says("setup") or paired or (plain and (words.is_time or "machine" in roles)):
            roles[column] = "setup"
        if len(others) == 1 and words.is_numbered_machine and not paired:
            roles[column] = "time"  # "Machine 1 (set-up)" beside "Machine 2 (work)"


def is_plain_time(words: Heading) -> bool:
    """Whether a heading says "time" and names no machine."""
    about_time = ("time", "rate", "nominal", "unit", "job", "total", "machine", "step", "min")
    timed = words.is_time or words.says("rate") or words.symbol == "time"
    unnamed = words.only_says(*about_time) or not words.stem or bool(words.symbol)
    return timed and unnamed and words.number is None and not words.says("prepare")


def drop_other_numbers(roles: Roles, columns: list[Column], guessed: list[int]) -> None:
    """Beside columns that say that they hold times, numbers that do not say so are no times."""
    timed = [columns[c].words for c in roles.all(*TIMES)]
    unsure = [c for c in roles.all("number") if not columns[c].words.says("process", "prepare")]
    only_time = len(timed) == 1 and is_plain_time(timed[0]) and not timed[0].says("run")
    alone = only_time or (
        len(timed) == 1 and bool(roles.all("machine", "setup", "due")) and is_plain_time(timed[0])
    )
    with_units = sum(bool(words.unit) or words.says("each", "rate") for words in timed) > 1
    sizes = [rough(cell) or 0 for c in roles.all(*TIMES, "number") for cell in columns[c].cells]
    usual = sorted(sizes)[len(sizes) // 3] if sizes else 0
    for column in unsure:
        cells = columns[column].cells
        coded = all(cell.isdecimal() and len(cell) == len(cells[0]) > 3 for cell in cells)
        coded = coded and min(map(float, cells), default=0) > 30 * usual > 0
        coded = coded and (len(roles.all(*TIMES, "number")) > 2 or len(timed) == 1)
        if column in guessed and columns[column].text and (alone or with_units or coded):
            roles[column] = "ignore"


def settle_facts(table: Table, roles: Roles, columns: list[Column], guessed: list[int]) -> None:
    """One column for each fact about a job, and the pace of each column of times."""
    for column in guessed:
        words, cells = columns[column].words, columns[column].cells
        if roles[column] == "time" and words.says("each", "rate"):
            roles[column] = "piece" if words.says("each") else "rate"
        elif roles[column] == "ignore" and cells:
            levels = all(fold(cell) in LEVEL or re.match(r"[pP]?\d", cell) for cell in cells)
            if words.says("urgency", "weight") and levels:
                roles[column] = "priority"
            elif words.says("family") and not columns[column].is_numeric:
                roles[column] = "family"
            elif words.says("alternative") and "machine" in roles and not words.is_time:
                roles[column] = "alternative"
    _find_dates(roles, columns, guessed)
    for column in roles.all("quantity"):
        if column in guessed and is_sum(table, [*roles.all(*TIMES), column]):
            roles[column] = "ignore"
    for role in ("due", "release", "weight", "quantity", "priority", "family"):
        found = roles.all(role)
        if len(found) > 1:
            best = max(found, key=lambda c: (c not in guessed, *_merit(columns[c], role)))
            roles.change([column for column in found if column != best], "ignore")
    if "weight" in roles:
        roles.change([c for c in roles.all("priority") if c in guessed], "ignore")


def _merit(column: Column, role: str) -> tuple[bool, bool, int]:
    """ "Due date" wins over "Original due date", and "Order quantity" over "Scrap quantity"."""
    words = column.words
    return bool(column.cells), words.says(role), -len(words.unknown)


def _find_dates(roles: Roles, columns: list[Column], guessed: list[int]) -> None:
    """Dates under a heading that says neither "due" nor "release"."""
    dated = [c for c in guessed if roles[c] == "ignore" and columns[c].is_dates]
    starts = [c for c in dated if columns[c].words.says("start")]
    ends = [c for c in dated if columns[c].words.says("end")]
    if starts and ends and "machine" in roles:
        return  # An earlier plan for each operation.
    if "due" not in roles:
        bare = [c for c in dated if columns[c].words.meanings <= {"other"} and len(dated) == 1]
        bare = [
            c for c in bare if not columns[c].words.says("date") or not columns[c].words.unknown
        ]
        roles.change((ends or bare)[:1], "due")
    if "release" not in roles and "due" in roles and not ends:
        roles.change(starts[:1], "release")


def is_sum(table: Table, columns: list[int]) -> bool:
    """Whether the last of these columns is the sum of the others."""
    rows = [[rough(c) or 0 for c in row.at_each(columns)] for row in table.rows[:_ROWS_SUMMED]]
    return (
        len(rows) > 2
        and len(columns) > 2
        and all(abs(sum(row[:-1]) - row[-1]) < 1e-6 for row in rows)
    )
