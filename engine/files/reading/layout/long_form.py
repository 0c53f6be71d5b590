"""Tables whose rows name their machines: routes, or a flow shop with a row for each operation."""

import unicodedata
from collections.abc import Sequence

from engine.base.errors import InputError, quoted
from engine.base.limits import limit_jobs
from engine.files.reading.layout.roles import TIMES, Roles
from engine.files.reading.layout.stages import Step, TableJob, limit_operations
from engine.files.reading.layout.table import Table
from engine.files.reading.options import sample
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.cells import step_number
from engine.files.reading.values.headings import machine_order


def long_jobs(table: Table, roles: Roles, account: Account) -> list[TableJob]:
    """Jobs whose rows name their machines: a row for each step, or pairs of cells along a row."""
    name, step = roles.first("name"), roles.first("step")
    machines, times = roles.all("machine"), roles.all(*TIMES)
    if len(times) != len(machines):
        raise InputError(
            f"each machine {table.column_word} needs one of times, but the times may be in "
            f"{sample([table.label(column) for column in times])}. Set the roles (--columns)."
        )
    if name is None and len(machines) == 1:
        raise InputError(
            f"no {table.column_word} names the jobs. Add one, or set the roles (--columns)."
        )
    if name is not None:
        limit_jobs(len(set(table.cells(name)) - {""}))
    groups: dict[str, list[Row]] = {}
    job = ""
    for row in table.rows:
        if name is None or row.at(name):
            job = f"J{len(groups) + 1}" if name is None else table.name(row, name)
        elif job:
            account.note(f"A {table.row_word} without a job name belongs to the job before it.")
        else:
            raise table.error(row, name, "the cell is empty. Name the job.")
        groups.setdefault(job, []).append(row)
    limit_operations(max(map(len, groups.values())))
    pairs = list(zip(machines, times, strict=True))
    jobs = [
        TableJob(job, rows, _steps(table, _in_step_order(table, rows, step), pairs))
        for job, rows in groups.items()
    ]
    return _with_one_spelling(jobs, account)


def _with_one_spelling(jobs: list[TableJob], account: Account) -> list[TableJob]:
    """As two machines, "Saw" and "saw" would work at the same time."""
    first: dict[str, str] = {}
    respelt = {}
    for machine in dict.fromkeys(step.machine for job in jobs for step in job.steps):
        plain = unicodedata.normalize("NFKC", machine).casefold().replace(" ", "").rstrip(".")
        if first.setdefault(plain, machine) != machine:
            respelt[machine] = first[plain]
    if not respelt:
        return jobs
    meant = sample(list(respelt.values()))
    account.note(f"Took the machine(s) {sample(list(respelt))} to be {meant}.")
    return [
        job._replace(
            steps=[s._replace(machine=respelt.get(s.machine, s.machine)) for s in job.steps]
        )
        for job in jobs
    ]


def _in_step_order(table: Table, rows: list[Row], step: int | None) -> list[Row]:
    if step is None:
        return rows
    numbered: dict[float, Row] = {}
    for row in rows:
        number = step_number(row.at(step))
        if number is None or number in numbered:
            problem = "is not a step number" if number is None else "is this job's step twice"
            raise table.error(row, step, f"{quoted(row.at(step))} {problem}. Number the steps.")
        numbered[number] = row
    return [numbered[number] for number in sorted(numbered)]


def _steps(table: Table, rows: list[Row], pairs: list[tuple[int, int]]) -> list[Step]:
    steps = []
    for row in rows:
        for machine, time in pairs:
            if row.at(machine):
                steps.append(Step(table.name(row, machine), row, time))
            elif row.at(time) or len(pairs) == 1:
                raise table.error(row, machine, "the cell is empty. Name the machine.")
    return steps


def is_flow(jobs: Sequence[TableJob], ordered: bool) -> bool:
    """Whether the jobs share one route. Unless `ordered`, the rows' order may mean nothing."""
    routes = {tuple(step.machine for step in job.steps) for job in jobs}
    machines = {machine for route in routes for machine in route}
    if any(len(set(route)) < len(route) for route in routes):
        return False
    if len(jobs) == 2:
        return len(routes) == 1 and len(machines) == 2
    longest = max(map(len, routes))
    full = [route for route in routes if len(route) == longest]
    return longest == len(machines) and (len(full) == 1 or (not ordered and longest == 2))


def flow_machines(
    table: Table, jobs: Sequence[TableJob], ordered: bool, account: Account
) -> list[str]:
    """The one route of a long table."""
    machines = list(dict.fromkeys(step.machine for job in jobs for step in job.steps))
    fullest = [step.machine for step in max(jobs, key=lambda job: len(job.steps)).steps]
    machines = fullest if sorted(fullest) == sorted(machines) else machines
    if not ordered:
        machines = [machines[place] for place in machine_order(machines)]
    rank = {machine: place for place, machine in enumerate(machines)}
    for job in jobs:
        ranks = [rank[step.machine] for step in job.steps]
        if len(set(ranks)) < len(ranks) or (ordered and ranks != sorted(ranks)):
            route = sample([step.machine for step in job.steps])
            raise InputError(
                f"job {quoted(job.name)} takes a route of its own, {route}, but here each job "
                "visits the same machines once, in one order. Correct it, or read the table as a "
                "two-job shop (--variant two_job).",
                f"{table.row_word} {table.row_key(job.rows[0])}",
            )
        if ranks != sorted(ranks):
            account.note(f"Every job takes the machines in one order: {sample(machines)}.")
    return machines


def on_machines(table: Table, job: TableJob, machines: Sequence[str]) -> TableJob:
    steps = {step.machine: step for step in job.steps}
    for machine in machines:
        if machine not in steps:
            raise InputError(
                f"job {quoted(job.name)} has no time on {quoted(machine)}. Add a "
                f"{table.row_word} for it, with 0 if it needs none.",
                f"{table.row_word} {table.row_key(job.rows[0])}",
            )
    return job._replace(steps=[steps[machine] for machine in machines])
