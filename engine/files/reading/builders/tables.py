"""All tables of a file, or of several files: each is used, or is named as left out."""

from collections.abc import Sequence
from dataclasses import replace

from engine.base.errors import InputError, quoted
from engine.files.reading.builders.context import (
    NO_PLANT,
    Context,
    Draft,
    Plant,
    on_sheet,
    options_for,
)
from engine.files.reading.builders.plant.changeovers import mark_families
from engine.files.reading.builders.plant.machine_list import (
    check_machines,
    listed_machines,
    lists_copies,
)
from engine.files.reading.builders.table_choice import choose_tables, key_column
from engine.files.reading.builders.work.job_table import find_layout
from engine.files.reading.builders.work.links import (
    Link,
    fact_table,
    holds_numbers,
    is_setups,
    link_to,
)
from engine.files.reading.builders.work.problem_choice import Work, work_data
from engine.files.reading.layout.blocks import blocks_of
from engine.files.reading.layout.matrices import matrix_pair, paired_routes
from engine.files.reading.layout.roles import TIMES
from engine.files.reading.layout.settings_rows import take_settings
from engine.files.reading.layout.side_tables import KINDS, kind_of
from engine.files.reading.layout.stages import Layout
from engine.files.reading.layout.table_account import show_table
from engine.files.reading.options import ReadOptions, find, sample
from engine.files.reading.outcome import Account, Choice, NotJobs
from engine.files.reading.sources.delimited import unpacked
from engine.files.reading.sources.sheet import Sheet
from engine.files.reading.values.cells import written
from engine.files.reading.values.moments import Dates

_FLAGS = {"downtime": "--downtime"}


def read_tables(
    sheets: Sequence[Sheet], options: ReadOptions, account: Account, further: Plant = NO_PLANT
) -> Draft:
    """`further` are tables from other files whose kind the user has said."""
    routings = further.get("routings", ())
    settings: dict[str, dict[str, str]] = {}
    tables = []
    for sheet in map(unpacked, (*sheets, *routings)):
        own = settings.setdefault(sheet.label, {})
        sheet = take_settings(sheet, own, options)
        only_headed = own and len(sheet.rows) == 1 and len(sheets) > 1
        tables += blocks_of(sheet) if (sheet.rows and not only_headed) or sheet.refusal else []
    rest, plant = sort_tables(tables, options, further)
    if not rest:
        raise _no_jobs(plant)
    pair = matrix_pair(rest) if len(rest) > 1 else None
    picked = None if options.sheet is None else tables[_place_of(options.sheet, tables)]
    if pair and picked is pair[0]:
        pair = None
    sheet, linked = choose_tables(rest, pair, routings, picked, options, account)
    if routings and not linked:
        raise InputError(
            "no order names one of the routings. Give each order a row, with a column Product "
            "that the routings have too."
        )
    used = [sheet, *linked, *(pair or ()), *(s for kind in plant.values() for s in kind)]
    others = [table for table in tables if not any(table is each for each in used)]
    _record_sheets(tables, sheet, others, account)
    unread = {
        replace(other, corner="").label for other in others if other.hidden or holds_numbers(other)
    }
    unread -= {replace(each, corner="").label for each in used}
    found = {k: v for label, own in settings.items() if label not in unread for k, v in own.items()}
    account.names_variant = "variant" in found
    stated = {
        key: value
        for key, value in found.items()
        if not getattr(options, key) and getattr(options, key) != 0
    }
    options = replace(options, **stated)
    context = Context(options, account, Dates([*tables, *used], options))
    own_options = options_for(sheet, [sheet, *linked], options)
    with on_sheet(sheet):
        if sheet.refusal:
            raise InputError(sheet.refusal)
        facts = [(other, options_for(other, [sheet, *linked], options)) for other in linked]
        known = listed_machines(plant.get("machines", ()))
        if pair and pair[1] is sheet:
            layout = paired_routes(*pair, own_options, account)
        else:
            layout = find_layout(
                sheet, own_options, account, known, key_column(sheet, facts, own_options)
            )
        show_table(layout.table, layout.roles, "times", account)
        check_machines(layout, plant.get("machines", ()), known)
    if "start" in stated and not (linked or any(plant.values()) or _has_unit(layout, context)):
        del stated["start"]
        own_options = replace(own_options, start=None)
        context = Context(replace(options, start=None), account, Dates(tables, own_options))
        account.note("Left out the file's start, since its times have no unit (--unit gives one).")
    links = [link for other, its in facts if (link := _link(layout, other, its, account))]
    work = Work(
        layout,
        [link for link in links if not is_setups(link.table.sheet)],
        [link for link in links if is_setups(link.table.sheet)],
        "due" in found,
        any(plant.get(kind) for kind in KINDS if kind != "downtime"),
        lists_copies(layout, plant.get("machines", ())),
    )
    mark_families([layout, *work.links], plant.get("changeovers", ()))
    for link in links:
        show_table(
            link.table, link.roles, "orders" if link.is_orders else "details", account, link.key
        )
    with on_sheet(sheet):
        data = work_data(work, context._replace(options=own_options))
    stated.pop("variant", None)
    if stated:
        said = ", ".join(f"{key} {quoted(value)}" for key, value in stated.items())
        account.note(f"Took these settings from the file: {said}.")
    return Draft(data, stated, plant, context.dates)


def _has_unit(layout: Layout, context: Context) -> bool:
    """Or else whether it is worth a question."""
    table, times = layout.table, layout.roles.all(*TIMES)
    cells = (written(cell) for cell in table.rows[0].at_each(times))
    in_table = (
        table.unit or any(table.words(c).unit for c in times) or any(n and n.unit for n in cells)
    )
    return bool(in_table or context.options.unit or context.account.asks or len(times) > 2)


def sort_tables(
    tables: Sequence[Sheet], options: ReadOptions, further: Plant = NO_PLANT, alone: bool = True
) -> tuple[list[Sheet], dict[str, list[Sheet]]]:
    """The tables that may be about jobs, and the others by their kind.

    Unless they are read `alone`, the jobs are elsewhere.
    """
    plant = {kind: list(further.get(kind, ())) for kind in KINDS}
    labels = [table.label for table in tables]
    named = options.downtime_sheet if options.downtime is None else None
    no_downtime = str(named).lower() in ("0", "none")
    downtime = (
        None if named is None or no_downtime else find(named, labels, "downtime_sheet", "sheet")
    )
    jobs = _place_of(options.sheet, tables) if options.sheet is not None else None
    insisted = len(tables) == 1 and (options.columns or options.orientation)
    rest = []
    for place, table in enumerate(tables):
        kind = (
            "downtime" if place == downtime else "" if place == jobs or insisted else kind_of(table)
        )
        if not kind:
            rest.append(table)
        elif place == downtime or not (table.hidden or (kind == "downtime" and named is not None)):
            plant[kind].append(table)
    for kind in ("machines", "changeovers"):  # Alone, such a table can only be one of times.
        if alone and not rest and plant[kind]:
            rest.append(plant[kind].pop(0))
    return rest, plant


def _place_of(wanted: object, tables: Sequence[Sheet]) -> int:
    labels = [table.label for table in tables]
    if wanted not in labels:  # A sheet's name stands for its first table.
        labels = [table.name or table.label for table in tables]
    return find(wanted, labels, "sheet", "sheet")


def _no_jobs(plant: Plant) -> InputError:
    kind = next((kind for kind, sheets in plant.items() if sheets), None)
    if kind is None:
        return InputError("there is no table. Add a row for each job, with its times.")
    return NotJobs(
        f"this is a table of {KINDS[kind]}, not of jobs. Give the jobs as the file, and this as a "
        f"further one ({_FLAGS.get(kind, '--also')})."
    )


def _link(layout: Layout, sheet: Sheet, options: ReadOptions, account: Account) -> Link | None:
    with on_sheet(sheet):
        facts = fact_table(sheet, options, account)
    link = facts and link_to(layout.table, layout.roles, facts, must=True)
    if link is None:
        account.note(f"Left out {quoted(sheet.label)}, none of whose columns names the jobs.")
    return link


def _record_sheets(
    tables: Sequence[Sheet], sheet: Sheet, others: Sequence[Sheet], account: Account
) -> None:
    labels = [table.label for table in tables]
    account.unread = len(others)
    if others:
        account.note(
            f"Read the jobs from the sheet {quoted(sheet.label)}, not "
            f"{sample([other.label for other in others])}, which "
            f"{'is' if len(others) == 1 else 'are'} left out: hidden, another list of jobs, or not "
            "joined to it by any column."
        )
    if len(tables) > 1:
        picked = [labels.index(sheet.label)]
        account.choices["sheet"] = Choice("sheet", "Which sheet?", labels, 1, picked, labels)
