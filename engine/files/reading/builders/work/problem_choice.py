"""Which problem a table is for, and its instance's JSON form.

A table that the first release solved keeps its meaning: two machines and total completion time,
late work, interval times, or two jobs. Any other is a flow line or a job shop.
"""

from collections.abc import Sequence
from typing import NamedTuple, get_args

from engine.base.errors import InputError
from engine.files.reading.builders.context import Context, Data
from engine.files.reading.builders.work.forms import (
    default_objective,
    job_shop_data,
    line_data,
    read_entries,
    routed_jobs,
)
from engine.files.reading.builders.work.lines import is_ordered, on_a_line
from engine.files.reading.builders.work.links import Link
from engine.files.reading.builders.work.paper_jobs import (
    PAPER_PROBLEMS,
    common_due_column,
    paper_data,
)
from engine.files.reading.builders.work.ranges import holds_ranges
from engine.files.reading.layout.flow_order import is_flow
from engine.files.reading.layout.roles import FACTS, TIMES
from engine.files.reading.layout.stages import Layout, machine_labels, time_columns
from engine.files.reading.layout.table_account import note_reading
from engine.files.reading.options import ReadOptions, as_keyword, listed
from engine.files.reading.values.dates import is_date
from engine.solvers.two_job.objectives import Objective

_STRUCTURE = ("name", *TIMES, "machine", "step", "route", "setup", "alternative")
_OF_A_STEP = ("tail", "redo", "splittable")


class Work(NamedTuple):
    """The table of times, with the tables that join it.

    `has_due` says that the file states a due date outside the table. `has_plant` says that it has
    shifts, machines or changeovers, and `has_copies` that some of those machines are parallel.
    """

    layout: Layout
    links: Sequence[Link] = ()
    setups: Sequence[Link] = ()
    has_due: bool = False
    has_plant: bool = False
    has_copies: bool = False

    def has(self, *roles: str) -> bool:
        return bool(self.layout.roles.all(*roles)) or any(
            link.roles.all(*roles) for link in self.links
        )


def work_data(work: Work, context: Context) -> Data:
    options, account, _ = context
    account.variant = variant = options.variant or _likely_variant(work, context)
    if "min" in work.layout.roles and variant != "interval":
        raise InputError(
            "the table holds ranges of times. Read it as interval times (--variant interval), or "
            "set the roles (--columns)."
        )
    if variant in PAPER_PROBLEMS:
        if options.variant is None and variant == "late_work":
            account.note(
                "Read the table as late work, since all jobs share a due date (--variant)."
            )
        return paper_data(variant, work.layout, work.links, context)
    layout, machines = work.layout, list[str]()
    if variant == "availability" or layout.form == "wide" or options.machines is not None:
        layout, machines = on_a_line(layout, options, account)
    released = variant == "availability" and _is_released_line(
        work._replace(layout=layout), machines, options
    )
    wanted = _wanted(variant, released, context)
    entries, unit = read_entries(
        layout, work.links, work.setups, wanted, context, variant == "two_job"
    )
    jobs = routed_jobs(entries, fold=variant == "two_job")
    named = layout.form != "wide" or bool(account.header)
    if variant == "availability":
        data = line_data(jobs, machines, named)
    elif variant == "two_job":
        data = {"variant": variant, "jobs": jobs}
    else:
        data = job_shop_data(jobs, machines)
    if variant != "two_job" and (account.asks or not released):
        data["objective"] = default_objective(data, work.has_due or options.due is not None)
    elif "format" in data:
        data["objective"] = "total_completion"
    own = _OF_A_STEP if variant != "availability" else ("splittable",) * (not released)
    note_reading(layout, work.links, work.setups, (*_STRUCTURE, *wanted, *own), account)
    return {**data, "unit": unit}


def _wanted(variant: str, released: bool, context: Context) -> Sequence[str]:
    """The facts to read. A command leaves a plain two-machine table in format 1 if it can."""
    options, account, _ = context
    if variant == "two_job":
        return ("due", "release", "weight", "quantity", *("priority",) * bool(options.priority))
    if variant == "job_shop":
        return [role for role in FACTS if role != "position"]
    plain_goal = _objective(options) in ("", "makespan", "total_completion")
    if released and plain_goal and not (account.asks or options.has_calendar or options.pin):
        return ("quantity",)
    return FACTS


def _objective(options: ReadOptions) -> str:
    return as_keyword(str(options.objective or ""))


def _adds_nothing(work: Work) -> bool:
    """Whether the times are the jobs' own, with no other table to change them."""
    if work.has_plant or work.setups or any(link.is_orders for link in work.links):
        return False
    scaled = work.has("rate") or (work.has("piece") and work.has("quantity"))
    return not (scaled or work.has("setup", "position", "alternative"))


def _is_released_line(work: Work, machines: Sequence[str], options: ReadOptions) -> bool:
    full = all(len(job.steps) == 2 for job in work.layout.jobs)
    by_routes = work.layout.form == "routes" and options.machines is None
    return (
        len(machines) == 2
        and full
        and _adds_nothing(work)
        and not (work.has("release") or by_routes)
    )


def _likely_variant(work: Work, context: Context) -> str:
    (table, roles, jobs, form), options = work.layout, context.options
    if form != "routes" and holds_ranges(table, roles):
        return "interval"
    if work.has_copies:
        return "job_shop"
    picks_two = options.pick_jobs is not None and len(listed(options.pick_jobs)) == 2
    machines = {step.machine for job in jobs[:1000] for step in job.steps}
    if form == "wide":
        machines = set(machine_labels(table, time_columns(table, roles)))
    else:
        is_line = is_flow(jobs, is_ordered(work.layout))
        pair = len(jobs) == 2 and not (is_line and len(machines) == 2 and form == "long")
        if (
            (pair or (picks_two and not is_line))
            and len(machines) > 1
            and _suits_two_jobs(work, context)
        ):
            return "two_job"
        if (
            not is_line
            or (roles.all("tail", "redo") and len(machines) > 2)
            or _has_step_releases(work.layout)
        ):
            return "job_shop" if options.machines is None else "availability"
    count = (
        len(machines) if options.machines is None else len(listed(options.machines, list(machines)))
    )
    has_due = work.has_due or (common_due_column(table, roles) is not None and len(table.rows) > 1)
    has_due = has_due and not (options.objective or options.down or options.downtime)
    if has_due or ("weight" in roles and options.due is not None and not options.objective):
        plain = _adds_nothing(work) and not (work.has("release") or options.has_calendar)
        if count == 2 and plain and not is_date(str(options.due or "")):
            return "late_work"
    return "availability"


def _has_step_releases(layout: Layout) -> bool:
    column = layout.roles.first("release")
    if column is None or layout.form != "long":
        return False
    return any(
        s.row.at(column) not in ("", job.steps[0].row.at(column))
        for job in layout.jobs
        for s in job.steps
    )


def _suits_two_jobs(work: Work, context: Context) -> bool:
    table, roles, jobs, _ = work.layout
    options = context.options
    dated = any(is_date(cell) for c in roles.all("due", "release") for cell in table.cells(c)[:50])
    flexible = any(step.alternative for job in jobs for step in job.steps)
    known_goal = _objective(options) in ("", *get_args(Objective))
    needs_more = dated or flexible or work.links or options.has_calendar or work.has_due
    return _adds_nothing(work) and known_goal and not needs_more
