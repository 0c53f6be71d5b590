"""Tables whose rows name their machines: routes, or a flow shop with a row for each operation."""

import re
from collections import Counter
from collections.abc import Collection

from engine.base.errors import InputError, quoted
from engine.base.limits import limit_jobs
from engine.files.reading.layout.roles import TIMES, Roles
from engine.files.reading.layout.stages import Step, TableJob, limit_operations, machine_labels
from engine.files.reading.layout.table import Table
from engine.files.reading.options import sample
from engine.files.reading.outcome import Account
from engine.files.reading.sources.sheet import Row
from engine.files.reading.values.cells import is_missing, rough, step_number
from engine.files.reading.values.headings import heading
from engine.files.reading.values.words import key_of

OR = re.compile(r"\s+(?:or|oder|ou|o|of|lub|nebo|veya|atau|или)\s+|\s*(?:\||或|または|또는)\s*")
_LIST = re.compile(r"\s*[/,;、]\s*")


def long_jobs(
    table: Table, roles: Roles, account: Account, known: Collection[str] = (), keys: bool = False
) -> list[TableJob]:
    """Jobs whose rows name their machines: a row for each step, or pairs of cells along a row.

    `known` are the machines that another table lists. Names that are `keys` of a join are one
    job however they are spelt.
    """
    name, step = roles.first("name"), roles.first("step")
    machines, times = roles.all("machine"), roles.all(*TIMES)
    if machines and len(times) != len(machines):
        raise InputError(
            f"each machine {table.column_word} needs one of times, but the times may be in "
            f"{sample([table.label(column) for column in times])}. Set the roles (--columns)."
        )
    if name is None and len(machines) <= 1:
        raise InputError(
            f"no {table.column_word} names the jobs. Add one, or set the roles (--columns)."
        )
    if name is not None:
        limit_jobs(len(set(table.cells(name)) - {""}))
    groups: dict[str, list[Row]] = {}
    job, spellings = "", dict[str, str]()
    for row in table.rows:
        if name is None or row.at(name):
            job = f"J{len(groups) + 1}" if name is None else table.name(row, name)
            job = spellings.setdefault(key_of(job), job) if keys else job
        elif job:
            account.note(f"A {table.row_word} without a job name belongs to the job before it.")
        else:
            raise table.error(row, name, "the cell is empty. Name the job.")
        groups.setdefault(job, []).append(row)
    limit_operations(max(map(len, groups.values())))
    if not machines:
        return [_with_choices(table, times, job, rows) for job, rows in groups.items()]
    reader = _Steps(table, roles, account, known)
    jobs = [TableJob(job, rows, reader.of(rows, step)) for job, rows in groups.items()]
    return with_one_spelling(jobs, account)


def _with_choices(table: Table, times: list[int], name: str, rows: list[Row]) -> TableJob:
    """Each row is a step, with a time under each machine that can do it."""
    steps: list[Step] = []
    labels = machine_labels(table, times)
    for row in rows:
        able = [
            (m, c)
            for m, c in zip(labels, times, strict=True)
            if rough(row.at(c)) != 0 and not is_missing(row.at(c))
        ]
        if not able:
            raise table.error(row, times[0], "no machine has a time for this step. Give one.")
        steps += [Step(m, row, c, None, place > 0) for place, (m, c) in enumerate(able)]
    return TableJob(name, rows, steps)


def with_one_spelling(jobs: list[TableJob], account: Account) -> list[TableJob]:
    """As two machines, "Saw" and "saw" would work at the same time."""
    first: dict[str, str] = {}
    respelt = {}
    for machine in dict.fromkeys(step.machine for job in jobs for step in job.steps):
        plain = machine if machine.isdecimal() else key_of(machine)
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


class _Steps:
    """Reads the steps in a job's rows, with the machines that may stand in for each other."""

    def __init__(
        self, table: Table, roles: Roles, account: Account, known: Collection[str]
    ) -> None:
        self.table, self.account = table, account
        self.pairs = list(zip(roles.all("machine"), roles.all(*TIMES), strict=True))
        self.others = roles.all("alternative")
        cells = {cell for column, _ in self.pairs for cell in table.cells(column)}
        self.known = {*known, *cells}
        self.in_lists = Counter(part for cell in cells for part in _LIST.split(cell[:400]))
        self.meant: dict[str, list[str]] = {}

    def of(self, rows: list[Row], step: int | None) -> list[Step]:
        steps: list[Step] = []
        for same_step in self._in_order(rows, step):
            first = len(steps)
            for row in same_step:
                for machine, time in self.pairs:
                    first = len(steps) if len(self.pairs) > 1 else first
                    for name, text in self._options(row, machine, time):
                        if step is not None and any(s.machine == name for s in steps[first:]):
                            reason = (
                                f"{quoted(row.at(step))} is this job's step twice. Number the "
                                "steps, or remove the row."
                            )
                            raise self.table.error(row, step, reason)
                        steps.append(Step(name, row, time, text, len(steps) > first))
            if len(same_step) > 1:
                self.account.note("Rows with the same step number are alternatives: one is chosen.")
        if not steps:
            raise self.table.error(
                rows[0], self.pairs[0][0], "the job has no step. Give it its route."
            )
        return steps

    def _in_order(self, rows: list[Row], step: int | None) -> list[list[Row]]:
        if step is None:
            return [[row] for row in rows]
        numbered: dict[float, list[Row]] = {}
        number = None
        for row in rows:
            if row.at(step) or number is None:  # A merged cell holds for the rows below it.
                number = step_number(row.at(step))
            if number is None:
                reason = f"{quoted(row.at(step))} is not a step number. Number the steps."
                raise self.table.error(row, step, reason)
            numbered.setdefault(number, []).append(row)
        return [numbered[number] for number in sorted(numbered)]

    def _options(self, row: Row, machine: int, time: int) -> list[tuple[str, str | None]]:
        """Each machine in the cell, with its own part of a time such as "4 / 6"."""
        cell = row.at(machine)
        if not cell or (len(self.pairs) > 1 and is_missing(cell) and is_missing(row.at(time))):
            if not is_missing(row.at(time)) or len(self.pairs) == 1:
                raise self.table.error(row, machine, "the cell is empty. Name the machine.")
            return []
        if cell not in self.meant or self.table.sheet.faults:
            self.meant[cell] = self._machines(self.table.name(row, machine))
        names = self.meant[cell]
        if len(names) > 1 and len(times := re.split(r" ?[/|;] ?|, ", row.at(time))) == len(names):
            return list(zip(names, times, strict=True))
        for other in self.others:
            more = () if is_missing(row.at(other)) else _LIST.split(self.table.name(row, other))
            names = list(dict.fromkeys([*names, *more]))
        return [(name, None) for name in names]

    def _machines(self, cell: str) -> list[str]:
        """ "M1/M2" are two machines, but "Cut/Trim" may be one."""
        if len(parts := OR.split(cell)) == 1:
            parts = _LIST.split(cell)
            numbered = all(heading(part).number is not None for part in parts)
            if not (numbered or any(p in self.known or self.in_lists[p] > 1 for p in parts)):
                return [cell]
        if len(parts) < 2 or not all(parts):
            return [cell]
        self.account.note("A cell with several machines offers a choice: one of them is used.")
        return list(dict.fromkeys(parts))
