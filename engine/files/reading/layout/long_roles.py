"""The roles in a table whose rows name their machines."""

from itertools import pairwise

from engine.files.reading.layout.column_facts import Column
from engine.files.reading.layout.header import ROWS_JUDGED
from engine.files.reading.layout.name_roles import best_names
from engine.files.reading.layout.roles import TIMES, Roles
from engine.files.reading.layout.shop_roles import is_plain_time
from engine.files.reading.layout.table import Table
from engine.files.reading.values.cells import counts_up, step_number


def find_route_columns(roles: Roles, columns: list[Column], guessed: list[int]) -> None:
    """A route along a row: Machine 1, Time 1, Machine 2, Time 2."""
    pairs = [
        column
        for column in guessed
        if column + 1 < len(columns)
        and columns[column].words.only_says("machine", "step")
        and columns[column + 1].words.says("time")
        and not columns[column + 1].words.says("machine", "setup")
    ]
    if len(pairs) > 1:
        roles.change(pairs, "machine")
        return
    # Or all machines first, and then all times.
    filled = [c for c in guessed if columns[c].cells and not columns[c].words.says("setup")]
    named = [c for c in filled if columns[c].words.says("machine", "route", "step")]
    machines = [c for c in named if not (columns[c].words.says("time") or columns[c].words.unit)]
    times = [c for c in filled if columns[c].words.says("time")]
    numbers = [[columns[c].words.number for c in each] for each in (machines, times)]
    alike = numbers[0] == numbers[1] and None not in numbers[0]
    if len(machines) > 1 and alike:
        roles.change(machines, "machine")
        roles.change(times, "time")


def find_by_shape(table: Table, roles: Roles, columns: list[Column], guessed: list[int]) -> None:
    """Where words fail: steps count up within each job, and machines change from step to step."""
    if "machine" not in roles:
        eligible = [
            c
            for c in guessed
            if columns[c].words.says("machine") and columns[c].words.says("alternative")
        ]
        roles.change(eligible[:1], "machine")
    name = roles.first("name") if "name" in roles else best_names(roles, columns)
    if name is None or (roles.count("machine") > 1) or {"machine", "step"} <= set(roles):
        return
    groups: dict[str, list[list[str]]] = {}
    job = ""
    for row in table.rows[:ROWS_JUDGED]:
        job = row.at(name) or job
        groups.setdefault(job, []).append(row.at_each(range(len(roles))))
    long = [rows for rows in groups.values() if len(rows) > 1]
    if len(long) < 2 or 2 * len(long) < len(groups):
        return
    free = [c for c in guessed if c != name and roles[c] in ("label", "number")]

    def counts_steps(column: int) -> bool:
        numbers = [[step_number(row[column]) or 0.0 for row in rows] for rows in groups.values()]
        rises = all(a < b for each in numbers for a, b in pairwise(each))
        return rises and {each[0] for each in numbers} in ({1}, {10}, {5}, {100})

    def varies(column: int) -> bool:
        values = [{row[column] for row in rows} for rows in groups.values()]
        changes = sum(len(each) > 1 for each in values) >= 0.8 * len(long)
        shared = len(set().union(*values)) < sum(map(len, values))
        return changes and shared and not columns[column].words.says("job", "other")

    steps = roles.all("step") or [c for c in free if columns[c].numbers_steps and counts_steps(c)]
    machines = roles.all("machine") or [
        c for c in free if not columns[c].is_numeric and c not in steps and varies(c)
    ]
    has_time = set(roles.all(*TIMES, "number")) - set(steps[:1])
    if steps and machines and has_time and (columns[steps[0]].numbers_steps or "machine" in roles):
        roles[name], roles[steps[0]] = "name", "step"
        roles[max(machines, key=lambda c: columns[c].words.says("machine"))] = "machine"


def settle_long_form(table: Table, roles: Roles, columns: list[Column], guessed: list[int]) -> None:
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
