"""Telling the user how a table was read."""

from engine.base.errors import quoted
from engine.base.plurals import plural
from engine.files.reading.layout.roles import Roles
from engine.files.reading.layout.table import Table
from engine.files.reading.options import sample
from engine.files.reading.outcome import Account, ColumnView
from engine.files.reading.values.cells import is_number
from engine.files.reading.values.headings import heading

_COLUMNS_SHOWN = 200


def column_views(table: Table, roles: Roles) -> list[ColumnView]:
    views = [
        ColumnView(c + 1, table.key(c), table.headings[c], role, [r.at(c) for r in table.rows[:4]])
        for c, role in enumerate(roles[:_COLUMNS_SHOWN])
    ]
    return [view for view in views if view.heading or any(view.first_values)]


def _note_downtime_as_job(table: Table, name: int, account: Account) -> None:
    for row in [*table.rows[:3], *table.rows[-10:]]:
        if heading(row.at(name)).only_says("downtime", "machine") and heading(row.at(name)).says(
            "downtime"
        ):
            account.note(
                f"Read {quoted(row.at(name))} as a job. Downtime needs a table of its own, "
                "headed Machine, Start and End."
            )
            return


def note_reading(table: Table, roles: Roles, used: set[int | None], account: Account) -> None:
    name = roles.first("name")
    if not account.header:
        names = f"; {table.label(name)} holds the names" if name is not None else ""
        account.note(f"The table has no headings, so its first {table.row_word} is data{names}.")
    elif any(map(is_number, table.headings[:50])):
        account.note(f"Read {sample(table.headings, 4)} as headings (--header 0 makes them a job).")
    for role, what in (
        (("name", "names"), ("weight", "weights: a larger one counts more"))
        if account.header
        else ()
    ):
        for column in filter(used.__contains__, roles.all(role)):
            guessed = table.headings[column] and not table.words(column).says(role, "job", "serial")
            if guessed and is_number(table.rows[0].at(column)) and not table.words(column).symbol:
                account.note(f"Read {quoted(table.label(column))} as the jobs' {what}.")
    if not account.header and used.intersection(weights := roles.all("weight")):
        account.note(f"Read {table.label(weights[0])} as the jobs' weights.")
    machines = [account.machines[place] for place in account.used_machines if account.machines]
    numbers = [heading(machine).number for machine in machines]
    if len(account.machines) == 2 and numbers != [1, 2] and "min" not in roles and account.header:
        account.note(f"Machine 1 is {quoted(machines[0])} and machine 2 is {quoted(machines[1])}.")
    if name is not None:
        _note_downtime_as_job(table, name, account)
    unused = [c for c in range(len(roles)) if c not in used and any(table.cells(c))]
    if unused:
        labels = [table.headings[column] or table.key(column) for column in unused]
        hint = " (--variant late_work uses weights)" * any(roles[c] == "weight" for c in unused)
        account.note(
            f"Ignored the {plural(table.column_word, len(unused))} {sample(labels)}{hint}."
        )
