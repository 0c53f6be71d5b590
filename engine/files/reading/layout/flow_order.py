"""Whether routes are those of one line, and in which order its machines then stand."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from engine.base.errors import InputError, quoted
from engine.files.reading.layout.stages import TableJob
from engine.files.reading.layout.table import Table
from engine.files.reading.options import sample
from engine.files.reading.outcome import Account
from engine.files.reading.values.headings import machine_order


def is_flow(jobs: Sequence[TableJob], ordered: bool) -> bool:
    """Whether the jobs share one route. Unless `ordered`, the rows' order may mean nothing."""
    if any(step.alternative for job in jobs for step in job.steps):
        return False
    routes = {tuple(step.machine for step in job.steps) for job in jobs}
    machines = {machine for route in routes for machine in route}
    if any(not len(set(route)) == len(route) == len(machines) for route in routes):
        return False
    return len(routes) == 1 or (not ordered and len(machines) == 2 and len(jobs) > 2)


def flow_machines(
    table: Table, jobs: Sequence[TableJob], ordered: bool, account: Account
) -> list[str]:
    """The one route of a long table."""
    machines = list(dict.fromkeys(step.machine for job in jobs for step in job.steps))
    fullest = [step.machine for step in max(jobs, key=lambda job: len(job.steps)).steps]
    machines = fullest if sorted(fullest) == sorted(machines) else machines
    if not ordered:
        machines = [machines[place] for place in machine_order(machines)]
    if machines != fullest and (ordered or len(fullest) < len(machines)):
        machines = _in_order_of_steps(jobs, machines)
    rank = {machine: place for place, machine in enumerate(machines)}
    for job in jobs:
        ranks = [rank[step.machine] for step in job.steps]
        if len(set(ranks)) < len(ranks) or (ordered and ranks != sorted(ranks)):
            route = sample([step.machine for step in job.steps])
            raise InputError(
                f"job {quoted(job.name)} takes a route of its own, {route}, but here each job "
                "visits the same machines once, in one order. Correct it, or read the table as a "
                "job shop (--variant job_shop).",
                f"{table.row_word} {table.row_key(job.steps[0].row)}",
            )
        if ranks != sorted(ranks):
            account.note(
                f"Every job takes the machines in one order: {sample(machines)}; if the rows give "
                "each job's own route, read it as a job shop (--variant job_shop)."
            )
    return machines


def _in_order_of_steps(jobs: Sequence[TableJob], machines: list[str]) -> list[str]:
    """An order that all routes keep to, if there is one, though none visits every machine."""
    sorter = TopologicalSorter[str](dict.fromkeys(machines, ()))
    for route in dict.fromkeys(tuple(step.machine for step in job.steps) for job in jobs):
        for before, after in pairwise(route):
            sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError:
        return machines


def on_machines(table: Table, job: TableJob, machines: Sequence[str]) -> TableJob:
    steps = {step.machine: step for step in job.steps}
    for machine in machines:
        if machine not in steps:
            raise InputError(
                f"job {quoted(job.name)} has no time on {quoted(machine)}. Add a "
                f"{table.row_word} for it, with 0 if it needs none.",
                f"{table.row_word} {table.row_key(job.steps[0].row)}",
            )
    return job._replace(steps=[steps[machine] for machine in machines])
