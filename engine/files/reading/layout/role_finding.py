"""Which role each column has, judged from all columns together."""

from collections.abc import Mapping

from engine.files.reading.layout.column_facts import Column, describe, first_guesses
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
from engine.files.reading.values.cells import counts_up, rough

_TWO_MACHINES = ("late_work", "interval", "semi_online")


def find_roles(table: Table, options: ReadOptions) -> Roles:
    columns = describe(table)
    given = given_roles(table, options.columns)
    roles = Roles(given.get(c, guess) for c, guess in enumerate(first_guesses(columns)))
    guessed = [column for column in range(len(roles)) if column not in given]
    _find_side_figures(roles, columns)
    _find_route_columns(roles, columns, guessed)
    if not table.sized:
        _find_labels(roles, columns)
    _find_totals_as_times(roles, columns, guessed)
    find_setups(roles, columns, guessed)
    drop_other_numbers(roles, columns, guessed)
    _find_names(roles, columns)
    _settle_long_form(table, roles, columns, guessed)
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
    _find_names(roles, columns)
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


def _find_names(roles: Roles, columns: list[Column]) -> None:
    if "name" in roles or not (labels := roles.all("label")):
        return
    first_time = min(roles.all(*TIMES, "number"), default=len(roles) * ("route" not in roles))
    best = max(labels, key=lambda c: _merit_as_names(columns[c], c < first_time))
    orders = [c for c in labels if columns[c].words.names_jobs and columns[c].words.says("job")]
    orders = [c for c in orders if columns[c].cells and not columns[c].words.says("product")]
    # Two orders may be for one product.
    if orders and len(set(columns[orders[0]].cells)) > len(set(columns[best].cells)):
        best = orders[0]
    elif orders and roles.all("machine", "step"):
        best = best if best in orders else orders[0]
    roles[best] = "name" if columns[best].cells or columns[best].text else "ignore"


def _find_side_figures(roles: Roles, columns: list[Column]) -> None:
    """Numbers to the right of all headings, few or set apart, are somebody's own working."""
    last = max((index for index, column in enumerate(columns) if column.text), default=len(roles))
    most = max(len(column.cells) for column in columns)
    apart = False
    for index in range(last + 1, len(columns)):
        apart = apart or 2 * len(columns[index].cells) <= most
        if apart and roles[index] == "number":
            roles[index] = "spare"


def _find_route_columns(roles: Roles, columns: list[Column], guessed: list[int]) -> None:
    """A route along a row: Machine 1, Time 1, Machine 2, Time 2."""
    pairs = [
        column
        for column in guessed
        if column + 1 < len(columns)
        and columns[column].words.only_says("machine", "step")
        and columns[column + 1].words.says("time")
        and not columns[column + 1].words.says("machine")
    ]
    if len(pairs) > 1:
        roles.change(pairs, "machine")
        return
    # Or all machines first, and then all times.
    named = [c for c in guessed if columns[c].words.says("machine", "route", "step")]
    machines = [c for c in named if not columns[c].words.says("time") and columns[c].cells]
    times = [c for c in guessed if columns[c].words.says("time") and columns[c].cells]
    numbers = [[columns[c].words.number for c in each] for each in (machines, times)]
    alike = numbers[0] == numbers[1] and None not in numbers[0]
    if len(machines) > 1 and alike and not any(columns[c].words.says("setup") for c in times):
        roles.change(machines, "machine")
        roles.change(times, "time")


def _find_labels(roles: Roles, columns: list[Column]) -> None:
    """Leading numbers that count up, or are mixed with text, name the jobs."""
    for index in roles.all("number")[:2]:
        column, times = columns[index], roles.all(*TIMES, "number")
        if len(times) < 3 or index != times[0] or column.words.says("process"):
            return
        cells = column.cells[:-1] if len(column.cells) > 3 else column.cells
        ordinal = counts_up(cells) and (cells[0] in ("0", "1") or len(cells[0]) > 2 < len(cells))
        ordinal = ordinal and len(cells) > 1
        unheaded = not column.text and any(other.text for other in columns)
        mixed = column.numbers < len(column.cells) and "label" not in roles[:index]
        distinct = len(set(column.cells)) == len(column.cells)
        unlike = _is_unlike(column, [columns[other] for other in times[1:3]])
        if not (ordinal or unheaded or (distinct and (mixed or (unlike and index == 0)))):
            return
        roles[index] = "label"


def _is_unlike(column: Column, times: list[Column]) -> bool:
    """Order numbers are far larger than the times beside them, and 1-1 is no range there."""
    sizes = [rough(cell) for other in times for cell in other.cells]
    if None in sizes or not sizes:
        return False
    least = max(1000, 20 * max(filter(None, sizes), default=0))
    large = all(cell.isdecimal() and (rough(cell) or 0) >= least for cell in column.cells)
    return large or all(rough(cell) is None for cell in column.cells)


def _merit_as_names(column: Column, before_times: bool) -> tuple[bool, int, bool]:
    words, is_text = column.words, not column.is_numeric
    if words.says("customer") and not words.says("job"):
        rank = -1
    elif words.names_jobs and words.says("name", "job"):
        rank = 4 + (is_text and words.says("name")) + is_text
    elif is_text and (before_times or words.says("name", "job")):
        rank = 3 if 2 * len(set(column.cells)) > len(column.cells) or words.says("name") else 1
    else:
        rank = 0 if is_text else 2
    return bool(column.cells), rank, before_times


def _settle_long_form(
    table: Table, roles: Roles, columns: list[Column], guessed: list[int]
) -> None:
    """In long form a job has a row for each machine, so its name repeats."""
    if not roles.all(*TIMES, "number") and roles.count("machine") > 1:
        roles.change([c for c in roles.all("machine") if columns[c].is_numeric], "number")
    numbers = roles.all(*TIMES, "number")
    if not roles.all("machine", "step"):
        others = [
            c for c in guessed if roles[c] in ("name", "label", "number") and columns[c].cells
        ]
        keys = [column for column in others if column != numbers[-1]] if numbers else []
        if len(keys) == 2 and len(set(numbers) - set(keys)) == 1 and _is_grid(table, *keys):
            if roles[keys[1]] == "name" and columns[keys[1]].words.names_jobs:
                keys.reverse()
            roles[keys[0]], roles[keys[1]] = "name", "machine"
        return
    names = table.cells(roles.index("name")) if "name" in roles else []
    repeats = len(set(names) - {""}) < 0.7 * len(names)
    _one_column_of_machines(roles, columns, guessed)
    if "machine" not in roles and repeats and _is_choice_matrix(table, roles, columns):
        return
    if "machine" not in roles and len(numbers) == 1:  # Its steps may be numbered, and named too.
        texts = [
            c for c in roles.all("label") if not columns[c].words.says("job", "name", "serial")
        ]
        texts = [c for c in texts if not columns[c].is_numeric and len(set(columns[c].cells)) > 1]
        if len(texts) == 1 and all(columns[c].numbers_steps for c in roles.all("step")):
            roles[texts[0]] = "machine"
    if roles.count("machine") == 1 and len(numbers) > 1:
        plain = [c for c in numbers if is_plain_time(columns[c].words)]
        if plain and (repeats or len(plain) == len(numbers)):
            best = max(plain, key=lambda c: (c not in guessed, _merit_as_time(columns[c])))
            roles.change([c for c in numbers if c != best and c in guessed], "ignore")
            numbers = [best]
    if len(roles.all("machine")) < 2 and len(numbers) > 1 and not repeats:
        for column in set(roles.all("machine", "step")).intersection(guessed):
            role = "name" if column == 0 and "name" not in roles else "ignore"
            roles[column] = "spare" if columns[column].is_numeric and role != "name" else role
    if "machine" not in roles and "step" in roles:
        roles[max(roles.all("step"), key=lambda c: not columns[c].is_numeric)] = "machine"
    roles.change([c for c in roles.all("step") if not columns[c].numbers_steps], "ignore")


def _one_column_of_machines(roles: Roles, columns: list[Column], guessed: list[int]) -> None:
    """Of "Work centre" and "Machine name" beside one time, the one that tells most apart."""
    machines = [c for c in roles.all("machine") if columns[c].words.number is None]
    if len(machines) > 1 and len(roles.all(*TIMES, "number")) != len(machines):
        best = max(machines, key=lambda c: (c not in guessed, len(set(columns[c].cells))))
        roles.change([c for c in machines if c != best and c in guessed], "ignore")


def _is_choice_matrix(table: Table, roles: Roles, columns: list[Column]) -> bool:
    """A row for each step, and its time on each machine that can do it."""
    times = roles.all(*TIMES, "number")
    plain = any(is_plain_time(columns[c].words) for c in times)
    steps = roles.all("step")
    numbered = (
        steps and columns[steps[0]].cells and all(c[-1].isdigit() for c in columns[steps[0]].cells)
    )
    if len(times) < 2 or plain or not numbered or len(set(columns[steps[0]].cells)) < 2:
        return False
    roles.change([c for c in steps if not columns[c].numbers_steps], "ignore")
    roles.change(times, "time")
    if "step" not in roles:
        roles[steps[0]] = "step"
    return True


def _merit_as_time(column: Column) -> tuple[bool, ...]:
    words = column.words
    return bool(column.cells), words.says("each", "rate"), words.says("run"), words.says("machine")


def _is_grid(table: Table, first: int, second: int) -> bool:
    """Whether two columns hold each pair of their values exactly once, or are both text."""
    if len(set(table.cells(first))) == len(table.rows):
        return False
    pairs = [(row.at(first), row.at(second)) for row in table.rows]
    jobs, machines = ({pair[side] for pair in pairs} for side in (0, 1))
    if min(len(jobs), len(machines)) < 2 or max(len(jobs), len(machines)) == len(pairs):
        return False
    if not any(machine.isdecimal() for machine in machines):
        return True
    in_order = [list(dict.fromkeys(side)) for side in zip(*pairs, strict=True)]
    numbered = all(counts_up(side) and side[0] in "01" for side in in_order if side[0].isdecimal())
    return numbered and len(set(pairs)) == len(pairs) == len(jobs) * len(machines)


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
    if options.variant not in _TWO_MACHINES and _has_one_machine(roles, columns):
        needed = 1
    empty = [
        c for c in roles.all("time") if not columns[c].cells and columns[c].words.number is None
    ]
    if len(roles.all(*TIMES, "number")) - len(empty) >= needed:
        roles.change(empty, "ignore")
    evident = [c for c in roles.all(*TIMES) if needed == 1 or columns[c].words.number is not None]
    sure = len(evident) >= needed
    roles.change(roles.all("number"), "spare" if sure else "time")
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
