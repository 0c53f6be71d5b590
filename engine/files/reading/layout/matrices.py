"""Routes in two tables: a matrix of machines, and one of times."""

from dataclasses import replace

from engine.base.errors import quoted
from engine.files.reading.layout.header import Header, find_header
from engine.files.reading.layout.route_column import listed_parts, machine_columns
from engine.files.reading.layout.routes import pace_role, quiet_table, routes_by_row
from engine.files.reading.layout.side_tables import side_header, title_words
from engine.files.reading.layout.stages import Layout, Step
from engine.files.reading.layout.table import Table
from engine.files.reading.options import ReadOptions
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row, Sheet
from engine.files.reading.values.cells import is_missing, is_number, rough
from engine.files.reading.values.headings import heading, machine_name
from engine.files.reading.values.words import key_of


def matrix_pair(sheets: list[Sheet]) -> tuple[Sheet, Sheet] | None:
    """A matrix of machines and one of times, with the same jobs."""
    for order in sheets[:20]:
        for times in sheets[:20]:
            if times is not order and _orders_machines(order, times):
                return order, times
    return None


def _matrix(sheet: Sheet) -> tuple[Table, bool]:
    """The table, and whether its first column names the jobs."""
    sheet = _spread(sheet)
    header = side_header(sheet.rows)
    if not header.headings or not (
        header.headings[0] == "" or any(map(str.isalpha, "".join(header.headings)))
    ):
        header = find_header(sheet.rows)
    below = {cell for row in header.body[:50] for cell in row.cells}
    if (
        len(header.headings) > 2
        and all(cell in below for cell in header.headings[1:])
        and not heading(header.headings[0]).names_jobs
        and header.headings[0]
    ):
        header = Header(header.titles, [], 0, sheet.rows[len(header.titles) :])  # J1, Saw, Mill
    table = quiet_table(sheet, header if header.body else Header((), [], 0, sheet.rows))
    first = _first_column(table)
    words, cells = table.words(first), table.cells(first)
    unheaded = bool(header.headings) and not table.headings[first]
    distinct = len(set(cells)) == len(cells) and not any(map(is_number, cells))
    return table, words.names_jobs or unheaded or (distinct and not words.says("step", "machine"))


def _spread(sheet: Sheet) -> Sheet:
    """A job and its route, "Saw-Mill", as a row of machines."""
    header = side_header(sheet.rows)
    headed = len(header.headings) == 2 and heading(header.headings[1]).says("route", "step")
    if not headed or not any(len(listed_parts(row.at(1))) > 1 for row in header.body[:50]):
        return sheet
    rows = [Row(row.number, [row.at(0), *listed_parts(row.at(1))]) for row in header.body]
    steps = (f"Step {k}" for k in range(1, max(len(row.cells) for row in rows)))
    return replace(sheet, rows=[Row(header.number, [header.headings[0], *steps]), *rows])


def _first_column(table: Table) -> int:
    return table.rows[0].cells.index(table.rows[0].filled()[0])


def _orders_machines(order: Sheet, times: Sheet) -> bool:
    title, other = title_words(order), title_words(times)
    if title.says("time") or other.says("setup") or min(len(order.rows), len(times.rows)) < 2:
        return False
    (first, named), (second, also_named) = (
        _matrix(replace(s, rows=s.rows[:200])) for s in (order, times)
    )
    if (
        len(first.rows) != len(second.rows)
        and len(order.rows) < 200
        and not title.says("machine", "route", "step")
    ):
        return False
    cells = [[c for c in row.filled()[named:] if not is_missing(c)] for row in first.rows]
    amounts = [[c for c in row.filled()[also_named:] if not is_missing(c)] for row in second.rows]
    if max(map(len, cells)) < 2 or not all(is_number(c) for row in amounts for c in row[:1]):
        return False
    start = _first_column(first) + named
    words = [first.words(column) for column in range(start, len(first.headings))]
    if any(
        word.says("time", "due", "other", "job", "priority") or word.names_machines
        for word in words
    ):
        return False
    values = {cell for row in cells for cell in row}
    if not any(map(is_number, values)):
        by_machine = set(map(key_of, values)) <= set(
            map(key_of, map(machine_name, second.headings))
        )
        return by_machine or len(values) < min(len(second.headings) + 20, sum(map(len, cells)))
    ordering = (
        title.says("machine", "route", "step", "order") and not other.says("machine", "route")
    ) or (title.says("machine", "route", "step") and other.says("time"))
    permutations = all(sorted(row) == sorted(values) for row in cells) and len(values) > 2
    return all(value.isdecimal() for value in values) and (ordering or permutations)


def paired_routes(order: Sheet, times: Sheet, options: ReadOptions, account: Account) -> Layout:
    """Each step's time stands in its own place, or under its machine's name."""
    (first, named), (table, also_named) = _matrix(order), _matrix(times)
    left, start = _first_column(first), _first_column(table)
    by_name = named and also_named
    keys = [key_of(r.at(left)) if by_name else place for place, r in enumerate(first.rows)]
    routes = dict(zip(keys, first.rows, strict=True))
    columns = range(start + also_named, len(table.headings))
    of_machine = machine_columns(table, columns)
    names = {
        key_of(cell)
        for row in first.rows
        for cell in row.cells[left + named :]
        if not is_missing(cell)
    }
    same = first.headings[left + named :] == table.headings[start + also_named :]
    by_machine = names <= of_machine.keys() and not same
    places = {row.number: place for place, row in enumerate(table.rows)}

    def steps(row: Row) -> list[Step]:
        route = routes.pop(key_of(row.at(start)) if by_name else places[row.number], None)
        if route is None:
            raise table.error(
                row,
                start,
                f"the job has no row of its own in {quoted(order.label)}. Add its machines there.",
            )
        found = []
        for step, machine in enumerate(route.cells[left + named :]):
            if not is_missing(machine):
                column = of_machine[key_of(machine)] if by_machine else columns.start + step
                found.append(
                    Step(
                        machine_name(table.label(column)) if by_machine else machine,
                        row,
                        min(column, len(table.headings) - 1),
                        row.at(column),
                    )
                )
        for column in set(columns) - {step.time for step in found} if not by_machine else ():
            if rough(row.at(column)) and not table.words(column).says(
                "due", "release", "weight", "other", "priority", "total"
            ):
                raise table.error(
                    row, column, f"this step has no machine in {quoted(order.label)}. Add it there."
                )
        return found

    width = max(len(row.cells) for row in first.rows) - left - named
    timed = [of_machine[name] for name in names] if by_machine else columns[:width]
    fixed = {column: pace_role(table, column) for column in timed} | (
        {start: "name"} if also_named else {}
    )
    layout = routes_by_row(table, fixed, steps, options, account) if timed else None
    if layout is None or routes:
        row = next(iter(routes.values()), first.rows[0])
        raise first.error(
            row, left, f"the job has no times in {quoted(times.label)}. Add them there."
        ).within(quoted(order.label))
    account.note(
        f"Took the machines from {quoted(order.label)}, and the times from {quoted(times.label)}, "
        f"{'by machine' if by_machine else 'step by step'}."
    )
    return layout
