"""One-machine bounds against a target, for any line: with stops, skips and changeovers.

They count working time. As in deadline_bounds, times at the back are negated.
"""

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.lanes import LANES, load, not_negative, smaller, spread, store
from engine.solvers.flow_line.line import FAMILY, SKIP, Line
from engine.solvers.flow_line.timing import OPEN, advance, deadline_of, retreat
from engine.solvers.flow_line.tree.children import Children
from engine.solvers.flow_line.tree.node import (
    BACK,
    FRONT,
    LEFT,
    holds,
    jobs_left,
    may_go,
    side_of,
    work_at,
)
from engine.solvers.flow_line.tree.tables import (
    BY_EARLIEST,
    BY_LATEST,
    CLOSES,
    EARLIEST,
    LATEST,
    LEAST_SETUP,
    LOAD,
    OPENS,
    Tables,
    working_time,
)

# `Children.limits[side]` is the node's own edge, and `limits[_BEST + side]` its children's best.
_BEST = 2


@inner_kernel
def _find_loads(line: Line, tables: Tables, node: Ints, children: Children) -> None:
    """The work left on each machine, with one changeover for each family."""
    loads, limits = children.loads, children.limits
    front, back = side_of(line, node, FRONT), side_of(line, node, BACK)
    for machine in range(len(loads)):
        done = work_at(line, node, FRONT)[machine] + work_at(line, node, BACK)[machine]
        loads[machine] = tables.machines[LOAD, machine] - done
        opens, closes = tables.machines[OPENS, machine], tables.machines[CLOSES, machine]
        limits[FRONT, machine] = max(working_time(line, machine, front[machine]), opens)
        limits[BACK, machine] = -min(working_time(line, machine, back[machine]), closes)
        limits[_BEST + FRONT, machine] = limits[_BEST + BACK, machine] = OPEN
    if line.has_setups and node[LEFT] > 1:
        for slot in range(node[LEFT]):
            children.marks[line.jobs[FAMILY, children.jobs[slot]]] = 1
        for slot in range(node[LEFT]):
            family = line.jobs[FAMILY, children.jobs[slot]]
            if children.marks[family]:
                children.marks[family] = 0
                for machine in range(len(loads)):
                    loads[machine] += tables.operations[LEAST_SETUP, family, machine]


@inner_kernel
def _time_child(
    line: Line, tables: Tables, node: Ints, children: Children, side: int, slot: int
) -> bool:
    """Write the child's edges, and say whether they leave room for the node's other side."""
    job, row, limits = children.jobs[slot], children.row, children.limits
    deadline, own = deadline_of(line, job, tables.target), side_of(line, node, side)
    if not may_go(line, node, job, side):
        return False
    if side == FRONT:
        if advance(line, job, own, row) > deadline:
            return False
    elif retreat(line, job, deadline, own, row) < 0:
        return False
    edges = children.edges[side, slot >> 3]
    for machine in range(len(children.loads)):
        time, edge = line.times[job, machine], limits[side, machine]
        if time != SKIP:
            edge = working_time(line, machine, row[machine]) * (1 - 2 * side) - time
            if side == FRONT:
                edge -= tables.operations[LEAST_SETUP, job, machine]
        opposite = limits[1 - side, machine]
        if side == BACK and tables.whole[machine] and node[LEFT] > 1:
            # The front's own edge would count a changeover that its next job may not need.
            opposite = limits[_BEST + FRONT, machine]
        if edge + opposite > -children.loads[machine]:
            return False
        row[machine], edges[machine, slot & 7] = edge, edge >> tables.shift
    for machine in range(len(children.loads)):
        limits[_BEST + side, machine] = min(limits[_BEST + side, machine], row[machine])
    return True


@lean_kernel
def time_each_child(line: Line, tables: Tables, node: Ints, children: Children) -> bool:
    """Write edges, room and slacks. Say whether both sides have a child.

    One of the children at a side must be taken, so the best of them limits the other side. Times
    that are too large for floats are rounded down, which rules out fewer children, never more.
    """
    left, limits, shift = node[LEFT], children.limits, tables.shift
    _find_loads(line, tables, node, children)
    for side in range(2):
        found = False
        for slot in range(left):
            fits = _time_child(line, tables, node, children, side, slot)
            children.slacks[side, slot], found = OPEN if fits else -1, found or fits
        if not found:
            return False
        for machine in range(len(children.loads)):
            best = limits[side, machine]
            if left > 1 and tables.whole[machine]:
                best = limits[_BEST + side, machine]
            children.room[1 - side, machine] = -(best >> shift) - (children.loads[machine] >> shift)
    for side in range(2):
        found = False
        for first in range(0, left, LANES):
            place = side * children.slacks.shape[1] + first
            slack = load(children.slacks, place)
            block = side * children.columns.size + first * children.columns.shape[1]
            for machine in range(len(children.loads)):
                edge = load(children.edges, block + machine * LANES)
                slack = smaller(slack, spread(children.room[side, machine]) - edge)
            store(children.slacks, place, slack)
            found |= not_negative(slack) & ((1 << min(left - first, LANES)) - 1) > 0
        if not found:
            return False
    return True


@lean_kernel
def meets_dates(line: Line, tables: Tables, node: Ints, children: Children) -> bool:
    """Jackson's rule on each machine: the work that is due by a time must fit before it. Likewise
    the work that is released from a time on must fit after it.
    """
    words = jobs_left(line, node)
    for side in range(2):
        if not tables.dated[1 - side]:
            continue
        layer, sign = (LATEST, 1) if side == FRONT else (EARLIEST, -1)
        for machine in range(line.times.shape[1]):
            reached = children.limits[side, machine]
            for job in tables.orders[BY_LATEST if side == FRONT else BY_EARLIEST, machine]:
                if holds(words, job) and line.times[job, machine] != SKIP:
                    reached += line.times[job, machine]
                    if reached > sign * tables.operations[layer, job, machine]:
                        return False
    return True
