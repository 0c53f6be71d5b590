"""Tables for the problems with exactly two machines: late work, interval times and semi-online."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.base.errors import quoted
from engine.files.reading.builders.context import Context, Data
from engine.files.reading.builders.work.forms import line_data, read_entries, routed_jobs
from engine.files.reading.builders.work.lines import on_a_line
from engine.files.reading.builders.work.links import Link
from engine.files.reading.builders.work.ranges import Ranges
from engine.files.reading.layout.roles import TIMES, Roles
from engine.files.reading.layout.stages import SPREADS, Layout
from engine.files.reading.layout.table import Table
from engine.files.reading.layout.table_account import note_reading
from engine.files.reading.options import sample
from engine.files.reading.outcome import DUE_CHOICE, ChoiceNeeded
from engine.files.reading.values.amounts import Amounts, note_clock_time
from engine.files.reading.values.cells import rough

_ALWAYS_USED = ("name", *TIMES, "machine", "step", "route")
_SCALING = ("setup", "quantity")
Built = tuple[Data, Sequence[str]]
"""The instance's keys, and the roles that were used for them."""


def paper_data(variant: str, layout: Layout, links: Sequence[Link], context: Context) -> Data:
    options, account, _ = context
    if variant == "late_work":
        _keep_common_due(layout, context)
    layout, machines = on_a_line(layout, options, account, exactly_two=True)
    data, used = PAPER_PROBLEMS[variant](layout, links, context)
    note_reading(layout, links, (), (*_ALWAYS_USED, *used), account)
    named = (layout.form != "wide" or account.header) and variant != "interval"
    names = line_data([], machines, bool(named)).get("machines")
    return {**data, "variant": variant} | ({"machines": names} if names else {})


def _two_times(
    layout: Layout, links: Sequence[Link], wanted: Sequence[str], context: Context
) -> Data:
    entries, unit = read_entries(
        layout, links, (), ("quantity", *wanted), context, "due" in layout.roles and bool(wanted)
    )
    jobs = routed_jobs(entries, fold=True)
    for job in jobs:
        job["m1"], job["m2"] = (step["time"] for step in job.pop("operations"))
    return {"unit": unit, "jobs": jobs}


def _late_work(layout: Layout, links: Sequence[Link], context: Context) -> Built:
    table, roles = layout[:2]
    data = _two_times(layout, links, ("weight",), context)
    if (column := common_due_column(table, roles)) is not None:
        row = next(row for row in table.rows if row.at(column))
        options = replace(context.options, unit=data["unit"] or None)
        data["due"] = Amounts(table, [column], options, context.account).time(row, column)
        note_clock_time("The due date", row.at(column), context.account)
    return data, (*_SCALING, "weight", "due")


def _keep_common_due(layout: Layout, context: Context) -> None:
    table, roles = layout[:2]
    if common_due_column(table, roles) is not None or "due" not in roles:
        return
    if context.options.due is None:
        column = roles.index("due")
        found = sample(list(dict.fromkeys(filter(None, table.cells(column)))), 3) or "none"
        raise ChoiceNeeded(
            f"late work needs one due date for all jobs, but {quoted(table.label(column))} holds "
            f"{found}. Give one, such as --due 40.",
            DUE_CHOICE,
        )
    roles.change(roles.all("due"), "ignore")


def common_due_column(table: Table, roles: Roles) -> int | None:
    """The column of due dates, if all that it holds is one and the same."""
    column = roles.first("due")
    dues = set() if column is None else set(table.cells(column)) - {""}
    sizes = set(map(rough, dues)) if len(dues) < 10 else set()
    return column if len(sizes) == 1 and None not in sizes else None


def _semi_online(layout: Layout, links: Sequence[Link], context: Context) -> Built:
    table, column = layout.table, layout.roles.first("release")
    if column is None or None in map(rough, table.cells(column)):
        return _two_times(layout, links, (), context), _SCALING
    context.account.note(
        f"{quoted(table.label(column))} gives the jobs' order. No job waits for its time."
    )
    jobs = sorted(layout.jobs, key=lambda job: min(rough(row.at(column)) or 0 for row in job.rows))
    return _two_times(layout._replace(jobs=jobs), links, (), context), (*_SCALING, "release")


def _interval(layout: Layout, links: Sequence[Link], context: Context) -> Built:
    table, roles, jobs, _form = layout
    timed = {step.time for job in jobs[:1000] for step in job.steps} | {*roles.all(*SPREADS)}
    amounts = Amounts(table, sorted(timed), context.options, context.account)
    of = Ranges(table, roles, amounts, context.account).of
    ranged = [{"name": j.name, "m1": of(j, j.steps[0]), "m2": of(j, j.steps[1])} for j in jobs]
    return {"unit": amounts.unit, "jobs": ranged}, SPREADS


PAPER_PROBLEMS: dict[str, Callable[[Layout, Sequence[Link], Context], Built]] = {
    "late_work": _late_work,
    "interval": _interval,
    "semi_online": _semi_online,
}
