"""Which role each column has, judged from all columns together."""

from collections.abc import Mapping

from engine.files.reading.layout.column_facts import Column, describe, first_guesses
from engine.files.reading.layout.long_roles import (
    find_by_shape,
    find_route_columns,
    settle_long_form,
)
from engine.files.reading.layout.name_roles import find_labels, find_names
from engine.files.reading.layout.roles import FACTS, TIMES, Roles, given_roles
from engine.files.reading.layout.shop_roles import (
    drop_other_numbers,
    find_setups,
    is_plain_time,
    is_sum,
    settle_facts,
)
from engine.files.reading.layout.table import Table
from engine.files.reading.options import ReadOptions

_TWO_MACHINES = ("late_work", "interval", "semi_online")


def find_roles(table: Table, options: ReadOptions) -> Roles:
    columns = describe(table)
    given = given_roles(table, options.columns)
    roles = Roles(given.get(c, guess) for c, guess in enumerate(first_guesses(columns)))
    guessed = [column for column in range(len(roles)) if column not in given]
    _find_side_figures(roles, columns)
    find_route_columns(roles, columns, guessed)
    if not table.sized:
        find_labels(roles, columns)
    _find_totals_as_times(roles, columns, guessed)
    find_by_shape(table, roles, columns, guessed)
    find_setups(roles, columns, guessed)
    drop_other_numbers(roles, columns, guessed)
    find_names(roles, columns)
    settle_long_form(table, roles, columns, guessed)
    _settle_numbers(table, roles, columns, options)
    if "m1" in roles and "m2" in roles:
        roles.change(roles.all("time"), "ignore")
    roles.change(roles.all("label", "spare"), "ignore")
    settle_facts(table, roles, columns, guessed)
    return roles


def fact_roles(table: Table, options: ReadOptions, fixed: Mapping[int, str] = {}) -> Roles:
    """For a table whose times are elsewhere, or in the columns that are `fixed`."""
    columns = describe(table)
    given = {**fixed, **given_roles(table, options.columns)}
    guesses = (role if role in (*FACTS, "label") else "ignore" for role in first_guesses(columns))
    roles = Roles(given.get(c, guess) for c, guess in enumerate(guesses))
    find_names(roles, columns)
    roles.change(roles.all("label"), "ignore")
    settle_facts(table, roles, columns, [c for c in range(len(roles)) if c not in given])
    return roles


def _find_totals_as_times(roles: Roles, columns: list[Column], guessed: list[int]) -> None:
    """ "Total hours" are the times if the others are only set-ups, or per piece of no quantity."""
    totals = [c for c in guessed if columns[c].words.says("total") and columns[c].words.is_time]
    totals = [c for c in totals if columns[c].is_numeric and not columns[c].words.says("setup")]
    partial = ("setup", "prepare") if "quantity" in roles else ("setup", "prepare", "each", "rate")
    parts = roles.all(*TIMES, "number")
    if len(totals) == 1 and len(parts) < 3 and all(columns[c].words.says(*partial) for c in parts):
        roles.change([column for column in parts if column in guessed], "ignore")
        roles[totals[0]] = "time"


def _find_side_figures(roles: Roles, columns: list[Column]) -> None:
    """Numbers to the right of all headings, few or set apart, are somebody's own working."""
    last = max((index for index, column in enumerate(columns) if column.text), default=len(roles))
    most = max(len(column.cells) for column in columns)
    apart = False
    for index in range(last + 1, len(columns)):
        apart = apart or 2 * len(columns[index].cells) <= most
        if apart and roles[index] == "number":
            roles[index] = "spare"


def _settle_numbers(
    table: Table, roles: Roles, columns: list[Column], options: ReadOptions
) -> None:
    needed = 1 if "machine" in roles else 2
    unsure, times = roles.all("number"), roles.all(*TIMES, "number")
    if len(times) > 2 and times[-1] in unsure and is_sum(table, times):
        roles[unsure.pop()] = "ignore"
        times.pop()
    is_late_work = options.variant == "late_work" or not (options.variant or options.due is None)
    if is_late_work and "weight" not in roles:
        weights = [
            c
            for c, column in enumerate(columns)
            if column.words.says("priority") and column.is_numeric
        ]
        if not weights and len(times) == needed + 1 and options.machines is None:
            weights = [c for c in unsure[-1:] if not columns[c].words.says("process")]
        roles.change([c for c in weights[:1] if not options.columns or c in unsure], "weight")
    one_will_do = options.variant not in _TWO_MACHINES
    if one_will_do and _has_one_machine(roles, columns):
        needed = 1
    empty = [
        c for c in roles.all("time") if not columns[c].cells and columns[c].words.number is None
    ]
    if len(roles.all(*TIMES, "number")) - len(empty) >= needed:
        roles.change(empty, "ignore")
    evident = [c for c in roles.all(*TIMES) if needed == 1 or columns[c].words.number is not None]
    sure = len(evident) >= needed
    roles.change(roles.all("number"), "spare" if sure else "time")
    if one_will_do and options.columns and roles.all(*TIMES):
        return
    doubtful = [c for c in roles.all("due", "weight", "release") if not columns[c].words.meanings]
    texts = [c for c in roles.all("label") if columns[c].text and not columns[c].words.names_jobs]
    for column in [*roles.all("spare"), *doubtful, *texts]:
        if len(roles.all(*TIMES)) < needed:
            roles[column] = "time"


def has_one_machine(table: Table, roles: Roles) -> bool:
    return _has_one_machine(roles, describe(table))


def _has_one_machine(roles: Roles, columns: list[Column]) -> bool:
    """Whether one column of times is all that the table means to have."""
    times = [c for c in roles.all(*TIMES, "number") if columns[c].cells]
    if len(times) != 1:
        return False
    words = columns[times[0]].words
    if is_plain_time(words) or "setup" in roles:
        return True
    others = [columns[c].words for c in roles.all("label", "spare", "time") if c != times[0]]
    if any(other.says("process") or other.is_time for other in others):
        return False
    known = words.is_time or words.says("process")
    stated = any(columns[c].words.meanings for c in roles.all("due", "release", "weight"))
    return (known or stated) and all(columns[c].words.meanings for c in roles.all(*FACTS))
