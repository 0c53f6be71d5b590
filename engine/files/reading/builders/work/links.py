"""Of several tables, the one with the times, and those that join it by a key."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from engine.base.errors import InputError
from engine.files.reading.builders.context import options_for
from engine.files.reading.layout.header import ROWS_JUDGED, number_columns
from engine.files.reading.layout.role_finding import fact_roles, find_roles
from engine.files.reading.layout.roles import FACTS, TIMES, Roles
from engine.files.reading.layout.routes import find_routes
from engine.files.reading.layout.side_tables import side_header, title_words
from engine.files.reading.layout.table import Table, lay_out, table_of
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.values.cells import is_missing
from engine.files.reading.values.headings import heading, is_unit
from engine.files.reading.values.words import key_of

NO_TIMES, NUMBERS, TIMES_BY_NAME, ROUTES = range(4)


class Trial(NamedTuple):
    """A first look at a table. `strength` is how surely it holds the jobs' times."""

    sheet: Sheet
    strength: int = NO_TIMES
    times: int = 0
    table: Table | None = None
    roles: Roles = Roles()


class Link(NamedTuple):
    """A table whose column `key` holds the values of the column `to` of the table of times."""

    table: Table
    roles: Roles
    key: int
    to: int

    @property
    def is_orders(self) -> bool:
        """Whether it lists orders for the other table's products, and not facts about them."""
        words, name = self.table.words(self.key), self.roles.first("name")
        if words.says("order") and not words.says("product"):
            return False
        if name is not None and name != self.key:
            own, cells = self.table.words(name), self.table.cells(self.key)
            if (own.says("job") and not own.says("product")) or len(set(cells)) < len(cells):
                return True
        return "quantity" in self.roles and (words.says("product") or not words.says("job"))


def trial(sheet: Sheet, options: ReadOptions) -> Trial:
    if sheet.refusal:
        return Trial(sheet, TIMES_BY_NAME)
    top = replace(sheet, rows=sheet.rows[: 2 * ROWS_JUDGED])
    options = replace(options, header=None, machines=None)
    with suppress(InputError):
        if routes := find_routes(top, options, Account()):
            return Trial(sheet, ROUTES, 1, routes.table, routes.roles)
        table = lay_out(top, options, Account())
        roles = find_roles(table, options)
        times = [c for c in roles.all(*TIMES) if any(c in number_columns(r) for r in table.rows)]
        named = [
            c for c in times if table.words(c).is_time or table.words(c).says("process", "rate")
        ]
        if times and roles.all("machine", "step") and "name" in roles:
            return Trial(sheet, ROUTES if named else TIMES_BY_NAME, len(times), table, roles)
        strength = TIMES_BY_NAME if named else NUMBERS if len(times) > 1 else NO_TIMES
        if title_words(sheet).says("setup") and not title_words(sheet).says("run"):
            strength = min(strength, NUMBERS)
        return Trial(sheet, strength, len(times), table, roles)
    return Trial(sheet, NUMBERS if holds_numbers(sheet) else NO_TIMES)


def holds_numbers(sheet: Sheet) -> bool:
    """Whether some rows have two numbers, or two labels and a number."""
    rows = [(row, number_columns(row)) for row in sheet.rows[:ROWS_JUDGED]]
    wide = sum(len(numbers) > 1 for _, numbers in rows)
    long = sum(bool(numbers) and len(row.filled()) > 2 for row, numbers in rows)
    return bool(sheet.refusal) or wide > 0 or long > 2


def fact_table(sheet: Sheet, options: ReadOptions, account: Account) -> tuple[Table, Roles] | None:
    """A table about jobs, without times. Bare pairs take their heading from the title."""
    header = side_header(sheet.rows)
    if not header.body:
        return None
    if not header.headings and len(header.body[0].filled()) == 2:
        indent = len(header.body[0].cells) - 2
        header = header._replace(headings=[*[""] * indent, "Job", sheet.title or sheet.name])
    if len(header.body) > 1 and all(map(_is_unit, header.body[0].filled())):
        units = header.body[0].at_each(range(len(header.headings)))
        headings = [
            f"{h} ({u.strip('()[]')})" if is_unit(u) else h
            for h, u in zip(header.headings, units, strict=True)
        ]
        header = header._replace(headings=headings, body=header.body[1:])
    table = table_of(sheet, header, account.aside())
    return table, fact_roles(table, options)


def _is_unit(cell: str) -> bool:
    return (
        is_unit(cell)
        or is_missing(cell)
        or cell[0] in "(["
        or heading(cell).only_says("other", "unit")
    )


def link_to(
    work: Table, work_roles: Roles, other: tuple[Table, Roles], must: bool = False
) -> Link | None:
    """The pair of columns that share most values, and best of all their kind of heading."""
    table, roles = other
    own = [
        c
        for c in work_roles.all("name", "ignore", "product")
        if work_roles[c] != "ignore" or work.words(c).says("job", "name", "route", "serial")
    ]
    if work.sheet.rows and len(work.rows) > ROWS_JUDGED and not work.file_rows:
        work = work.with_rows([row for row in work.sheet.rows if row.number >= work.rows[0].number])
    best, merit = None, (False, False, False, 0.0, False)
    for to in own[:6]:
        keys = set(map(key_of, set(work.cells(to)))) - {""}
        for key in roles.all("name", "ignore", "product", "family")[:40]:
            values = set(map(key_of, set(table.cells(key)))) - {""}
            shared = len(keys & values) / max(min(len(keys), len(values)), 1)
            alike = _are_alike(work, to, table, key)
            numbered = all(value.isdecimal() for value in values)
            fits = shared >= 0.5 and (
                alike
                or not numbered
                or table.words(key).says("job", "name", "route")
                or table.headings[key] in ("", work.headings[to])
            )
            by_order = alike and table.words(key).says("order")
            found = (
                roles[key] == "product",
                fits,
                (alike and shared > 0) or (alike and must),
                by_order + len(keys & values) / max(len(values), 1),
                work_roles[to] == "name",
            )
            if values and (fits or found[0] or found[2]) and found > merit:
                best, merit = Link(table, roles, key, to), found
    if best and roles.first("name") in (None, best.key) and not table.words(best.key).says("order"):
        _name_by_other(best)
    return best


def _name_by_other(link: Link) -> None:
    """Orders are named by a column of orders, or by one before the product that never repeats."""
    table, roles, key, _ = link
    ordered = len(set(table.cells(key))) < len(table.rows) or "quantity" in roles
    for column in roles.all("ignore"):
        words, cells = table.words(column), [cell for cell in table.cells(column) if cell]
        says_so = words.names_jobs and words.says("job") and not words.says("product")
        says_so = says_so and table.words(key).says("product")
        unknown = not words.meanings - {"serial", "job", "name"} and len(set(cells)) == len(cells)
        if cells and (says_so or (ordered and column < key and unknown)):
            roles[key], roles[column] = "product", "name"
            return


def _are_alike(first: Table, one: int, second: Table, other: int) -> bool:
    a, b = first.words(one), second.words(other)
    return (
        a.says("job", "name")
        and (a.kinds, a.says("job")) == (b.kinds, b.says("job"))
        and b.says("job", "name")
    )


def links_of(
    work: Trial, others: Sequence[Trial], sheets: Sequence[Sheet], options: ReadOptions
) -> list[Sheet]:
    """The tables that add orders or facts to the one with the times."""
    found = []
    for other in others if work.table else ():
        if (other.strength, other.times) >= (work.strength, work.times) and other.strength:
            continue
        with suppress(InputError):
            facts = fact_table(other.sheet, options_for(other.sheet, sheets, options), Account())
            table = work.table and replace(work.table, sheet=work.sheet)
            link = facts and table and link_to(table, work.roles, facts, must=True)
            if link and (link.roles.all(*FACTS) or link.is_orders or is_setups(other.sheet)):
                found.append(other.sheet)
    return found


def is_setups(sheet: Sheet) -> bool:
    """Whether a table of times by job and machine is called "Set-up times"."""
    return title_words(sheet).says("setup") and not title_words(sheet).says("run")
