"""The shop as the arrays that kernels read, and the kernels' twins of the decoder's rules.

Times are in grains of `shop.grain` ticks. A kernel's cost is worth `cost_unit(shop)`.
"""

from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.errors import InputError, quoted
from engine.base.jit import inner_kernel
from engine.base.limits import MAX_TOTAL
from engine.model.objectives import OBJECTIVES
from engine.model.shop import Shop
from engine.model.stops import UNSPLITTABLE
from engine.model.time import TICKS

NO_DUE = MAX_TOTAL
# In place of an operation's `redo`, for a changeover: it pauses for any stop and loses nothing.
LOSES_NOTHING = -1
START, END, LOSS, INHERITS = range(4)
LARGEST, SUM, COUNT = range(3)

_MOST_TABLE_CELLS = 30_000_000


class Stops(NamedTuple):
    """Machine m has the `rows` from `first[m]` to `first[m + 1]`: START, END, LOSS, INHERITS."""

    first: Ints
    rows: Ints


class Setups(NamedTuple):
    """`table[machine, kind, kind]` is a changeover between jobs whose `family` differs.

    Jobs have one `kind` if the entries treat their families alike.
    """

    family: Ints
    kind: Ints
    table: Ints


class Goal(NamedTuple):
    """Every objective in one form: the LARGEST lateness, a weighted SUM of tardiness, or a
    weighted COUNT of late jobs. Where the objective reads no due dates they are 0.
    """

    form: int
    due: Ints
    weight: Ints


def stop_arrays(shop: Shop) -> Stops:
    first = [0, *accumulate(len(machine.stops) for machine in shop.machines)]
    rows = np.array([stop for m in shop.machines for stop in m.stops], np.int64).reshape(-1, 4)
    rows[:, :LOSS] //= shop.grain
    return Stops(np.array(first, np.int64), rows)


def setup_arrays(shop: Shop) -> Setups:
    numbers: dict[str, int] = {}
    families = [numbers.setdefault(job.family, len(numbers)) for job in shop.jobs]
    named = {side for machine in shop.machines for entry in machine.setups for side in entry}
    kinds = {name: kind for kind, name in enumerate((n for n in numbers if n in named), 1)}
    shape = (len(shop.machines), len(kinds) + 1, len(kinds) + 1)
    if shape[0] * shape[1] * shape[2] > _MOST_TABLE_CELLS:
        raise InputError(
            f"they name {quoted(len(kinds))} families, too many for {shape[0]:,} machine(s). "
            "Group the jobs into fewer families.",
            "setups",
        )
    table = np.zeros(shape, np.int64)
    for cells, machine in zip(table, shop.machines, strict=True):
        # More specific entries overwrite less specific ones.
        entries = sorted(machine.setups, key=lambda e: (e[1] is not None, e[0] is not None))
        for entry in entries:
            if all(side is None or side in kinds for side in entry):
                where = tuple(slice(None) if side is None else kinds[side] for side in entry)
                cells[where] = machine.setups[entry] // shop.grain
    kind = [kinds.get(job.family, 0) for job in shop.jobs]
    return Setups(np.array(families, np.int64), np.array(kind, np.int64), table)


def goal_of(shop: Shop) -> Goal:
    objective, jobs = OBJECTIVES[shop.objective], shop.jobs
    form = COUNT if shop.objective == "late_jobs" else SUM if objective.adds else LARGEST
    dues = [NO_DUE if job.due is None else job.due // shop.grain for job in jobs]
    weights = [job.weight // shop.weight_unit if objective.weights else 1 for job in jobs]
    return Goal(form, np.array(dues, np.int64) * objective.dues, np.array(weights, np.int64))


def cost_unit(shop: Shop) -> Fraction:
    """What a kernel's cost of 1 is worth in the objective's value."""
    time = Fraction(1) if shop.objective == "late_jobs" else Fraction(shop.grain, TICKS)
    return time * Fraction(shop.weight_unit, TICKS)


@inner_kernel
def job_cost(goal: Goal, job: int, end: int) -> int:
    late = end - goal.due[job]
    if goal.form == LARGEST:
        return late
    if late <= 0:
        return 0
    return goal.weight[job] * late if goal.form == SUM else goal.weight[job]


@inner_kernel
def no_cost(goal: Goal) -> int:
    """The cost of no jobs, to which `with_cost` adds."""
    return -NO_DUE if goal.form == LARGEST else 0


@inner_kernel
def with_cost(goal: Goal, total: int, cost: int) -> int:
    return max(total, cost) if goal.form == LARGEST else total + cost


@inner_kernel
def changeover(setups: Setups, machine: int, before: int, after: int) -> int:
    """The time between two jobs. `before` is -1 for a machine's first operation."""
    if before < 0 or setups.family[before] == setups.family[after]:
        return 0
    return setups.table[machine, setups.kind[before], setups.kind[after]]


@inner_kernel
def next_stop(stops: Stops, machine: int, time: int) -> int:
    """The row of the machine's first stop that ends after `time`, or the row after its last."""
    low, high = stops.first[machine], stops.first[machine + 1]
    while low < high:
        middle = (low + high) >> 1
        if stops.rows[middle, END] <= time:
            low = middle + 1
        else:
            high = middle
    return low


@inner_kernel
def share_lost(stops: Stops, row: int, redo: int) -> int:
    if redo == UNSPLITTABLE:
        return TICKS
    if redo == LOSES_NOTHING:
        return 0
    return max(stops.rows[row, LOSS], redo * stops.rows[row, INHERITS])


@inner_kernel
def earliest_span(stops: Stops, machine: int, ready: int, time: int, redo: int) -> tuple[int, int]:
    """An operation's earliest start and end. A later `ready` never gives an earlier end."""
    if time == 0:
        return ready, ready
    start = now = ready
    progress = 0
    for row in range(next_stop(stops, machine, ready), stops.first[machine + 1]):
        free = stops.rows[row, START] - now
        if time - progress <= free:
            break
        progress += max(free, 0)
        share = share_lost(stops, row, redo)
        if share > 0:
            # Split so that the product stays within 64 bits; what is lost rounds up.
            progress -= progress // TICKS * share + (progress % TICKS * share + TICKS - 1) // TICKS
        now = stops.rows[row, END]
        if progress == 0:
            start = now
    return start, now + time - progress
