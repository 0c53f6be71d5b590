"""From a table's layout to the JSON form of a flow line, a job shop or a two-job shop."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from engine.base.errors import InputError, quoted
from engine.files.reading.builders.context import Context, Data
from engine.files.reading.builders.work.facts import Facts
from engine.files.reading.builders.work.links import Link
from engine.files.reading.builders.work.operations import Timings, written_route
from engine.files.reading.builders.work.orders import Entry, joined, routings
from engine.files.reading.layout.stages import Layout
from engine.files.reading.options import sample
from engine.files.reading.values.amounts import Amounts, Exact
from engine.files.reading.values.cells import is_missing
from engine.files.reading.values.headings import machine_name, machine_order
from engine.files.reading.values.words import key_of
from engine.model.fields import default_machine_name


def quantities_of(layout: Layout, links: Sequence[Link]) -> str:
    """Where the quantities stand, as Timings takes it."""
    if any("quantity" in link.roles and link.is_orders for link in links):
        return "orders"
    return (
        "beside"
        if "quantity" in layout.roles or any("quantity" in link.roles for link in links)
        else ""
    )


def read_entries(
    layout: Layout,
    links: Sequence[Link],
    setups: Sequence[Link],
    wanted: Collection[str],
    context: Context,
    two_jobs: bool = False,
) -> tuple[list[Entry], str]:
    """The jobs with the `wanted` facts, and their unit."""
    more = layout.roles.all("tail", *("release", "due") * two_jobs)
    timings = Timings(layout, context, quantities_of(layout, links), more)
    unit = timings.amounts.unit
    for link in setups:
        timings.setups = _setup_times(link, layout, unit, context)
    if not timings.counts_pieces:
        wanted = [role for role in wanted if role != "quantity"]
    own = [role for role in wanted if role != "quantity" or timings.quantities != "orders"]
    facts = Facts(layout.table, layout.roles, unit, context, own)
    entries = routings(layout, timings, facts)
    entries, unit = joined(entries, layout, links, unit or facts.amounts.unit, wanted, context)
    if "piece" in layout.roles and not timings.quantities:
        context.account.note(
            "The times are per piece, but no column gives quantities: each job is one piece."
        )
    if empty := [
        e.name
        for e in entries
        if e.facts.get("quantity") == 0 and any(t.each for t in e.route[0].choices)
    ]:
        context.account.note(f"Left out {sample(empty, 5)}, whose quantity is 0.")
        entries = [entry for entry in entries if entry.facts.get("quantity") != 0]
    if not entries:
        raise InputError("there are no jobs to plan. Add a row for each, with a quantity above 0.")
    return entries, unit


def _setup_times(
    link: Link, layout: Layout, unit: str, context: Context
) -> dict[tuple[str, str], Exact]:
    table = link.table
    machines = {key_of(step.machine) for job in layout.jobs for step in job.steps}
    columns = {
        c: key
        for c, text in enumerate(table.headings)
        if (key := key_of(machine_name(text))) in machines
    }
    link.roles.change(list(columns), "setup")
    amounts = Amounts(table, columns, replace(context.options, unit=unit or None), context.account)
    if columns:
        context.account.note(
            f"Added the set-up times in {quoted(table.sheet.label)} to the operations."
        )
    return {
        (key_of(row.at(link.key)), machine): amounts.time(row, column)
        for row in table.rows
        for column, machine in columns.items()
        if not is_missing(row.at(column))
    }


def routed_jobs(entries: Sequence[Entry], fold: bool = False) -> list[Data]:
    """With `fold`, quantities are multiplied into the times."""
    jobs = []
    for name, route, facts, _ in entries:
        operations, quantity = written_route(route, facts.get("quantity"), fold)
        job = {"name": name, "operations": operations, **facts, "quantity": quantity}
        if quantity is None:
            del job["quantity"]
        jobs.append(job)
    return jobs


def job_shop_data(jobs: list[Data], machines: Sequence[str] = ()) -> Data:
    steps = (step for job in jobs for step in job["operations"])
    used = list(dict.fromkeys(o["machine"] for step in steps for o in step.get("choices", (step,))))
    names = list(machines) or [used[place] for place in machine_order(used)]
    return {"format": 2, "variant": "job_shop", "machines": names, "jobs": jobs}


def line_data(jobs: list[Data], machines: Sequence[str], named: bool) -> Data:
    """From routed jobs that keep to the order of `machines`. Format 1 if that is enough."""
    for job in jobs:
        steps = job.pop("operations")
        times = {step["machine"]: step["time"] for step in steps}
        job["times"] = [times.get(machine) for machine in machines]
        if any(step.get("splittable") is False for step in steps):
            job["splittable"] = False
    names = list(machines) if named else [default_machine_name(k + 1) for k in range(len(machines))]
    if len(names) != 2 or any(len(job) > 2 or None in job["times"] for job in jobs):
        return {"format": 2, "variant": "availability", "machines": names, "jobs": jobs}
    plain = [{"name": job["name"], "m1": job["times"][0], "m2": job["times"][1]} for job in jobs]
    is_default = names == [default_machine_name(1), default_machine_name(2)]
    return {"variant": "availability", "jobs": plain} | ({} if is_default else {"machines": names})


def default_objective(data: Data, has_due: bool) -> str:
    has_due = has_due or any("due" in job for job in data["jobs"])
    return "weighted_tardiness" if has_due else "makespan"
