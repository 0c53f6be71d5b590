"""What the bounds know of each job and machine before the search. Times are working times."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.clock import earliest_end, latest_start, worked
from engine.search.shop_arrays import LARGEST, NO_DUE
from engine.solvers.flow_line.line import (
    FAMILY,
    KIND,
    POSITION,
    REDO,
    RELEASE,
    SKIP,
    TWIN_BEFORE,
    Line,
)
from engine.solvers.flow_line.timing import OPEN, advance, clear, deadline_of, retreat

# The layers of `Tables.operations`: the earliest start, the latest end that meets the target,
# the job's time on later machines, and the shortest changeover into its family.
EARLIEST, LATEST, AFTER, LEAST_SETUP = range(4)
# The layers of `Tables.orders`. Each has a row of jobs for each machine.
BY_EARLIEST, BY_LATEST, BY_TIME, BY_RATIO = range(4)
# The rows of `Tables.machines`. OPENS and CLOSES bound all of the machine's work.
OPENS, CLOSES, LOAD, ORIGIN = range(4)


class Tables(NamedTuple):
    """A machine is `whole` if no job skips it. `dated` says, for each side, if dates differ.

    Times fit a float exactly once they are shifted right by `shift` bits. A line is `restricted`
    if it has positions or twins. A `lean` above 1 makes the tree grow at the back, and one below
    1 at the front, unless the other side has that many times fewer children.
    """

    operations: Ints
    orders: Ints
    machines: Ints
    whole: Flags
    dated: Flags
    target: int
    shift: int
    restricted: bool
    lean: float = 1.0


@inner_kernel
def working_time(line: Line, machine: int, time: int) -> int:
    return worked(line.clock, machine, time) if line.has_stops else time


@lean_kernel
def _fill_windows(line: Line, target: int, operations: Ints, front: Ints, back: Ints) -> None:
    """Each job on its own. An operation gives up the time in which it would gain nothing."""
    count, machines = line.times.shape
    for job in range(count):
        clear(front, machines, 0)
        clear(back, machines, OPEN)
        advance(line, job, front, front)
        retreat(line, job, deadline_of(line, job, target), back, back)
        for machine in range(machines):
            time, redo = line.times[job, machine], line.jobs[REDO, job]
            start, end = front[machine] - time, back[machine] + time
            if time == SKIP:
                start, end = OPEN, -OPEN
            elif line.has_stops:
                start = latest_start(line.clock, machine, front[machine], time, redo)
                end = earliest_end(line.clock, machine, back[machine], time, redo)
            operations[EARLIEST, job, machine] = working_time(line, machine, start)
            operations[LATEST, job, machine] = working_time(line, machine, end)


def tables_of(line: Line, latest: int) -> Tables:
    """The parts that hold for any target. No time and no due date is beyond `latest`."""
    count, machines = line.times.shape
    times, due = np.maximum(line.times, 0), line.goal.due
    operations = np.zeros((4, count, machines), np.int64)
    operations[AFTER] = times.sum(axis=1, keepdims=True) - times.cumsum(axis=1)
    whole = (line.times != SKIP).all(axis=0)
    if line.has_setups:
        operations[LEAST_SETUP] = _least_setups(line) * whole
    orders = np.zeros((4, machines, count), np.int64)
    if line.goal.form != LARGEST:
        orders[BY_LATEST] = np.argsort(due[:, None] - operations[AFTER], axis=0).T
        orders[BY_TIME] = np.argsort(times, axis=0).T
        orders[BY_RATIO] = _by_ratio(times, line.goal.weight)
    loads = np.zeros((4, machines), np.int64)
    loads[LOAD] = times.sum(axis=0)
    dated = np.array([np.ptp(line.dates[RELEASE].max(axis=1)) > 0, np.ptp(due) > 0])
    restricted = bool((line.jobs[[POSITION, TWIN_BEFORE]] >= 0).any())
    shift = max(latest.bit_length() - 50, 0)
    return _with_windows(
        line,
        Tables(operations, orders, loads, whole, dated, 0, shift, restricted),
    )


def aimed_at(line: Line, tables: Tables, target: int) -> Tables:
    """The tables for a search for orders that cost `target` at most."""
    if line.goal.form != LARGEST:
        return tables._replace(target=target)
    operations, orders, machines = (
        array.copy() for array in (tables.operations, tables.orders, tables.machines)
    )
    tables = tables._replace(operations=operations, orders=orders, machines=machines, target=target)
    _with_windows(line, tables)
    if tables.dated.any():
        tables.orders[BY_EARLIEST] = np.argsort(-tables.operations[EARLIEST], axis=0).T
        tables.orders[BY_LATEST] = np.argsort(tables.operations[LATEST], axis=0).T
    return tables


def _with_windows(line: Line, tables: Tables) -> Tables:
    operations, machines = tables.operations, tables.machines
    _fill_windows(line, tables.target, operations, *np.empty((2, 2 * len(tables.whole)), np.int64))
    used = (line.times != SKIP).any(axis=0)
    machines[OPENS] = operations[EARLIEST].min(axis=0) * used
    machines[CLOSES] = np.where(used, operations[LATEST].max(axis=0), OPEN)
    timed = line.goal.due != NO_DUE
    machines[ORIGIN] = (operations[LATEST] + operations[AFTER])[timed].max(axis=0, initial=0)
    return tables


def _least_setups(line: Line) -> Ints:
    kind, kinds = line.jobs[KIND], line.kinds
    families = np.bincount(kind[np.unique(line.jobs[FAMILY])], minlength=kinds)
    # A kind follows itself only if it stands for several families.
    possible = families[:, None] > np.eye(kinds)
    table = line.changeovers[1:].reshape(kinds, kinds, -1)
    least: Ints = table.min(axis=0, where=possible[:, :, None], initial=OPEN)
    return np.where(least == OPEN, 0, least)[kind]


def _by_ratio(times: Ints, weights: Ints) -> Ints:
    """Smith's order on each machine, in fractions where floats could get it wrong."""
    if int(times.max()) * int(weights.max()) < 2**52:
        ratios = np.where(weights > 0, times.T / np.maximum(weights, 1), np.inf)
    else:
        ratio = np.frompyfunc(lambda t, w: Fraction(t, w) if w else np.inf, 2, 1)
        ratios = ratio(times.T, weights)
    return np.argsort(ratios, axis=1)
