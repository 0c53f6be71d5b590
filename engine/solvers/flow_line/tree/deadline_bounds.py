"""The children of a node that can still meet a target makespan or maximum lateness.

Each job is tried at the front and at the back, and the side with fewer children is taken (Gmys,
Mezmaz, Melab and Tuyttens, "A computationally efficient branch-and-bound algorithm for the
permutation flow-shop scheduling problem"). A child must leave each machine enough working time
for its load.

Times at the back are negated here, so that both sides read alike: later is worse.
"""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.lanes import LANES, larger, load, not_negative, smaller, spread, store
from engine.solvers.flow_line.line import Line
from engine.solvers.flow_line.timing import OPEN
from engine.solvers.flow_line.tree.children import Children, list_jobs, lowest_bit
from engine.solvers.flow_line.tree.machine_bounds import meets_dates, time_each_child
from engine.solvers.flow_line.tree.node import BACK, COST, FRONT, LEFT, may_go, side_of, work_at
from engine.solvers.flow_line.tree.tables import CLOSES, LOAD, OPENS, Tables

_BITS_SET = np.array([bits.bit_count() for bits in range(1 << LANES)])


@inner_kernel
def _time_in_lanes(line: Line, tables: Tables, node: Ints, children: Children) -> None:
    """Edges and slacks of a simple line without changeovers, for eight children at once."""
    front, back = side_of(line, node, FRONT), side_of(line, node, BACK)
    machines, room, columns, edges = (
        line.times.shape[1],
        children.room,
        children.columns,
        children.edges,
    )
    for machine in range(machines):
        done = work_at(line, node, FRONT)[machine] + work_at(line, node, BACK)[machine]
        rest = tables.machines[LOAD, machine] - done
        opens = max(front[machine], tables.machines[OPENS, machine])
        closes = min(back[machine], tables.machines[CLOSES, machine])
        room[FRONT, machine], room[BACK, machine] = closes - rest, -opens - rest
        children.limits[FRONT, machine], children.limits[BACK, machine] = opens, -closes
    half, huge = spread(0.5), spread(OPEN)
    for first in range(0, node[LEFT], LANES):
        block = first * (machines + 2)
        release = load(columns, block + machines * LANES)
        deadline = load(columns, block + (machines + 1) * LANES) + spread(tables.target)
        end, start, ahead, behind = release, spread(0) - deadline, huge, huge
        for machine in range(machines):
            cell = block + machine * LANES
            end = larger(end, spread(front[machine]))
            store(edges, cell, end)
            ahead = smaller(ahead, spread(room[FRONT, machine]) - end)
            end = end + load(columns, cell)

            mirrored = np.uint64(machines - 1 - machine)
            cell = block + (machines - 1 - machine) * LANES
            start = larger(start, spread(-back[mirrored]))
            store(edges, columns.size + cell, start)
            behind = smaller(behind, spread(room[BACK, mirrored]) - start)
            start = start + load(columns, cell)
        # A date that is missed rules a child out. One that is met leaves its slack alone.
        store(children.slacks, first, smaller(ahead, (deadline - end + half) * huge))
        behind = smaller(behind, (half - start - release) * huge)
        store(children.slacks, children.slacks.shape[1] + first, behind)


@inner_kernel
def _survivors(children: Children, left: int, side: int, first: int) -> int:
    """As bits, in the block that starts at slot `first`."""
    bits = not_negative(load(children.slacks, side * children.slacks.shape[1] + first))
    return bits & ((1 << min(left - first, LANES)) - 1)


@inner_kernel
def children_in_time(line: Line, tables: Tables, node: Ints, children: Children) -> int:
    """List the children to be searched, and return their number."""
    left, slacks = node[LEFT], children.slacks
    if node[COST]:
        return 0
    list_jobs(line, node, children)
    if line.simple and not line.has_setups and not tables.shift:
        _time_in_lanes(line, tables, node, children)
        for slot in range(left if tables.restricted else 0):
            for side in range(2):
                if not may_go(line, node, children.jobs[slot], side):
                    slacks[side, slot] = -1
    elif not time_each_child(line, tables, node, children):
        return 0
    ahead, behind = 0, 0
    for first in range(0, left, LANES):
        ahead += _BITS_SET[_survivors(children, left, FRONT, first)]
        behind += _BITS_SET[_survivors(children, left, BACK, first)]
    if ahead == 0 or behind == 0:
        return 0
    if (tables.dated[FRONT] or tables.dated[BACK]) and not meets_dates(
        line, tables, node, children
    ):
        return 0
    # Of two sides with as many children, take the one with less slack.
    lead = ahead * tables.lean - behind
    for slot in range(left if ahead == behind else 0):
        lead += max(slacks[FRONT, slot], 0.0) - max(slacks[BACK, slot], 0.0)
    side, count = BACK if lead > 0 else FRONT, 0
    for first in range(0, left, LANES):
        bits = _survivors(children, left, side, first)
        while bits:
            slot = first + lowest_bit(bits)
            children.kept[count], children.moves[count] = slot, 2 * children.jobs[slot] + side
            count, bits = count + 1, bits & (bits - 1)
    return count


@lean_kernel
def can_be_in_time(line: Line, tables: Tables, node: Ints, children: Children) -> bool:
    """The strongest test of one node, for the bound at the root."""
    list_jobs(line, node, children)
    return time_each_child(line, tables, node, children) and meets_dates(
        line, tables, node, children
    )
