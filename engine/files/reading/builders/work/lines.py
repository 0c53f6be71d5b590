"""A table's jobs on the machines of one line: all of them, or those that the user picked."""

from collections.abc import Sequence

from engine.base.errors import InputError, quoted
from engine.base.limits import MAX_ALL_OPERATIONS, MAX_MACHINES
from engine.files.reading.layout.flow_order import flow_machines, on_machines
from engine.files.reading.layout.stages import Layout, Step, TableJob, machine_labels, time_columns
from engine.files.reading.layout.table import Table
from engine.files.reading.options import ReadOptions, one_of, sample
from engine.files.reading.outcome import Account, Choice, ChoiceNeeded
from engine.model.fields import NUMBER_REMEDY

_SKIPS = frozenset(("", "-", "--", "–", "—", "x", "X", "×", "/", "n/a", "N/A", "n.a.", "NA"))
_BLANKS_CHOICE = Choice(
    "blanks", "Does the job skip that machine?", ("It skips the machine",), values=("skip",)
)


def is_ordered(layout: Layout) -> bool:
    """Whether the table says in which order a job's steps come."""
    return layout.form == "routes" or "step" in layout.roles or layout.roles.count("machine") > 1


def on_a_line(
    layout: Layout, options: ReadOptions, account: Account, exactly_two: bool = False
) -> tuple[Layout, list[str]]:
    """The layout with only the line's steps, and the line's machines."""
    table, roles, jobs, form = layout
    pick = account.pick_machines if exactly_two else account.pick_line
    if form != "wide":
        if any(step.alternative for job in jobs for step in job.steps):
            raise InputError(
                "a step has a choice of machines. Read it as a job shop (--variant job_shop)."
            )
        machines = flow_machines(table, jobs, is_ordered(layout), account)
        _refuse_one(machines, exactly_two)
        picked = [machines[place] for place in pick(machines, options.machines)]
        if exactly_two or options.machines is not None:
            jobs = [on_machines(table, job, picked) for job in jobs]
        return layout._replace(jobs=jobs), picked
    columns = time_columns(table, roles)
    labels = machine_labels(table, columns)
    _refuse_one(labels, exactly_two)
    used = [(labels[place], columns[place]) for place in pick(labels, options.machines)]
    _refuse_too_large(len(jobs), len(used))
    if not account.header:
        _refuse_ragged(table, columns)
    jobs = [
        job._replace(steps=[Step(label, job.rows[0], column) for label, column in used])
        for job in jobs
    ]
    if not exactly_two:
        jobs = _without_skips(table, jobs, options, account)
    return layout._replace(jobs=jobs), [label for label, _ in used]


def _refuse_one(machines: Sequence[str], exactly_two: bool) -> None:
    if exactly_two and len(machines) < 2:
        raise InputError(f"the only machine is {sample(machines)}. Add the times on a second.")


def _refuse_too_large(jobs: int, machines: int) -> None:
    if machines > MAX_MACHINES:
        raise InputError(
            f"there are {machines:,} machines: the limit is {MAX_MACHINES:,}. Pick some "
            "(--machines)."
        )
    if jobs * machines > MAX_ALL_OPERATIONS:
        raise InputError(
            f"there are {jobs * machines:,} operations: the limit is {MAX_ALL_OPERATIONS:,}. Split "
            "the list of jobs."
        )


def _refuse_ragged(table: Table, times: Sequence[int]) -> None:
    """Without headings, a short row may be anything, so even its unpicked cells must be there."""
    last = max(times)
    for row in table.rows:
        if len(row.cells) <= last:
            reason = f"the cell is empty, though other {table.row_word}s go on. Fill it in."
            raise table.error(row, len(row.cells), reason)


def _without_skips(
    table: Table, jobs: Sequence[TableJob], options: ReadOptions, account: Account
) -> list[TableJob]:
    """A dash skips a machine. So does an empty cell, but beside one other it may be a slip."""
    blanks = one_of(options.blanks, {"skip": "skip", "refuse": "refuse"}, "blanks")
    kept, noted = [], False
    for job in jobs:
        row = job.rows[0]
        gaps = [s for s in job.steps if row.at(s.time) in _SKIPS and not table.fault(row, s.time)]
        if not gaps or len(gaps) == len(job.steps):
            kept.append(job)  # Reading its times names the first empty cell.
            continue
        cell, place = row.at(gaps[0].time), table.place(row, gaps[0].time)
        is_dash = cell in ("-", "--", "–", "—")
        what = f"{quoted(cell)} is not a number" if cell else "the cell is empty"
        if blanks == "refuse":
            raise InputError(f"{what}. {NUMBER_REMEDY}", place)
        if blanks is None and len(job.steps) == 2 and not is_dash:
            remedy = "Give its time, or say that the job skips the machine: --blanks skip."
            raise ChoiceNeeded(f"{what}. {remedy}", _BLANKS_CHOICE, place)
        if not noted:
            noted = True
            account.note(f"A job skips a machine where it has no time, as in {place}.")
        kept.append(job._replace(steps=[step for step in job.steps if step not in gaps]))
    return kept
