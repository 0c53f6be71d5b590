"""The children of a node that can still meet a target makespan or maximum lateness.

Each job is tried at the front and at the back, and the side with fewer children is taken (Gmys,
Mezmaz, Melab and Tuyttens, "A computationally efficient branch-and-bound algorithm for the
permutation flow-shop scheduling problem"). A child must leave each machine enough working time
for its load. The children that are left at one side limit that time for those at the other.

Times at the back are negated here, so that both sides read alike: later is worse.
"""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.solvers.flow_line.line import FAMILY, RELEASE, SKIP, Line
from engine.solvers.flow_line.timing import OPEN, advance, deadline_of, retreat
from engine.solvers.flow_line.tree.node import (
    BACK,
    COST,
    FRONT,
    LEFT,
    Children,
    holds,
    jobs_left,
    list_jobs,
    may_stand,
    next_place,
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

# The rows of `Children.limits`: the node's own edge, and the best two of its children's.
OWN, BEST, SECOND = range(3)
_MOST_ROUNDS = 4


@inner_kernel
def _find_loads(line: Line, tables: Tables, node: Ints, children: Children) -> None:
    """The work left on each machine, with one changeover for each family."""
    loads, limits = children.loads, children.limits
    front, back = side_of(line, node, FRONT), side_of(line, node, BACK)
    for machine in range(len(loads)):
        done = work_at(line, node, FRONT)[machine] + work_at(line, node, BACK)[machine]
        loads[machine] = tables.machines[LOAD, machine] - done
        opens, closes = tables.machines[OPENS, machine], tables.machines[CLOSES, machine]
        limits[FRONT, OWN, machine] = max(working_time(line, machine, front[machine]), opens)
        limits[BACK, OWN, machine] = -min(working_time(line, machine, back[machine]), closes)
    if line.has_setups:
        for k in range(node[LEFT]):
            children.marks[line.jobs[FAMILY, children.jobs[k]]] = 1
        for k in range(node[LEFT]):
            family = line.jobs[FAMILY, children.jobs[k]]
            if children.marks[family]:
                children.marks[family] = 0
                for machine in range(len(loads)):
                    loads[machine] += tables.operations[LEAST_SETUP, family, machine]


@inner_kernel
def _find_edges(line: Line, tables: Tables, node: Ints, children: Children) -> None:
    """Time each job at both sides. A slack of -1 marks a child that is ruled out."""
    machines, row, setups = line.times.shape[1], children.row, tables.operations[LEAST_SETUP]
    front, back = side_of(line, node, FRONT), side_of(line, node, BACK)
    first, last = next_place(node, FRONT), next_place(node, BACK)
    for k in range(node[LEFT]):
        job = children.jobs[k]
        times, deadline = line.times[job], deadline_of(line, job, tables.target)
        starts, ends = children.edges[FRONT, k], children.edges[BACK, k]
        if line.simple and not line.has_setups:
            end, start = line.dates[RELEASE, job, 0], -deadline
            for machine in range(machines):
                starts[machine] = end = max(end, front[machine])
                end += times[machine]
                mirrored = np.uint64(machines - 1 - machine)
                ends[mirrored] = start = max(start, -back[mirrored])
                start += times[mirrored]
            slack = -start - line.dates[RELEASE, job, 0]
        else:
            end = advance(line, job, front, row)
            for machine in range(machines):
                own = times[machine] + setups[job, machine]
                starts[machine] = working_time(line, machine, row[machine]) - own
            slack = retreat(line, job, deadline, back, row)
            for machine in range(machines):
                ends[machine] = -working_time(line, machine, row[machine]) - times[machine]
                if times[machine] == SKIP:
                    starts[machine] = children.limits[FRONT, OWN, machine]
                    ends[machine] = children.limits[BACK, OWN, machine]
        children.slacks[FRONT, k] = 0 if end <= deadline and may_stand(line, job, first) else -1
        children.slacks[BACK, k] = 0 if slack >= 0 and may_stand(line, job, last) else -1


@inner_kernel
def _find_limits(tables: Tables, children: Children, left: int, side: int) -> None:
    best, second = children.limits[side, BEST], children.limits[side, SECOND]
    for machine in range(len(best)):
        best[machine] = second[machine] = OPEN
    for k in range(left):
        if children.slacks[side, k] >= 0:
            edges = children.edges[side, k]
            for machine in range(len(best)):
                second[machine] = min(second[machine], max(best[machine], edges[machine]))
                best[machine] = min(best[machine], edges[machine])
    for machine in range(len(best)):
        if left == 1 or not tables.whole[machine]:
            best[machine] = second[machine] = children.limits[side, OWN, machine]


@inner_kernel
def _sift(children: Children, left: int, side: int) -> tuple[int, float]:
    """Test a side's children against the other side's limits. Return how many stay, and their
    total slack. A job cannot be at both sides, so its own edge does not count as a limit.
    """
    best, second = children.limits[1 - side, BEST], children.limits[1 - side, SECOND]
    loads, count, total = children.loads, 0, 0.0
    for k in range(left):
        if children.slacks[side, k] >= 0:
            edges, opposite, slack = children.edges[side, k], children.edges[1 - side, k], OPEN
            rival = children.slacks[1 - side, k] >= 0
            for machine in range(len(loads)):
                own = rival & (opposite[machine] == best[machine])
                limit = second[machine] if own else best[machine]
                slack = min(slack, max(-limit - loads[machine], -OPEN) - edges[machine])
            children.slacks[side, k] = slack
            if slack >= 0:
                count, total = count + 1, total + slack
    return count, total


@inner_kernel
def _meets_dates(line: Line, tables: Tables, node: Ints, children: Children) -> bool:
    """Jackson's rule on each machine: the work that is due by a time must fit before it. Likewise
    the work that is released from a time on must fit after it.
    """
    words = jobs_left(line, node)
    for side in range(2):
        if not tables.dated[1 - side]:
            continue
        layer, sign = (LATEST, 1) if side == FRONT else (EARLIEST, -1)
        for machine in range(line.times.shape[1]):
            reached = children.limits[side, OWN, machine]
            if side == FRONT:
                reached = max(reached, children.limits[FRONT, BEST, machine])
            for job in tables.orders[BY_LATEST if side == FRONT else BY_EARLIEST, machine]:
                if holds(words, job) and line.times[job, machine] != SKIP:
                    reached += line.times[job, machine]
                    if reached > sign * tables.operations[layer, job, machine]:
                        return False
    return True


@lean_kernel
def children_in_time(line: Line, tables: Tables, node: Ints, children: Children) -> int:
    """List the children to be searched, and return their number."""
    left = node[LEFT]
    if node[COST]:
        return 0
    list_jobs(line, node, children.jobs)
    _find_loads(line, tables, node, children)
    _find_edges(line, tables, node, children)
    counts, totals, side = (left + 1, left + 1), (0.0, 0.0), FRONT
    for turn in range(2 * _MOST_ROUNDS if left > 1 else 1):
        side = turn & 1
        _find_limits(tables, children, left, 1 - side)
        count, total = _sift(children, left, side)
        if count == 0:
            return 0
        settled = count == counts[side]
        counts = (count, counts[BACK]) if side == FRONT else (counts[FRONT], count)
        totals = (total, totals[BACK]) if side == FRONT else (totals[FRONT], total)
        if settled:
            break
    if left > 1 and not _meets_dates(line, tables, node, children):
        return 0
    fewer = counts[BACK] - counts[FRONT]
    side, count = BACK if fewer < 0 or (fewer == 0 and totals[BACK] < totals[FRONT]) else FRONT, 0
    for k in range(left):
        if children.slacks[side, k] >= 0:
            children.kept[count], children.moves[count] = k, 2 * children.jobs[k] + side
            count += 1
    return count
