"""Lower bounds for objectives that add up the jobs' costs. The order grows at the front only.

Each bound looks at one machine, from the earliest moment at which it can start, and lets every
job pass the later machines without waiting (Ignall and Schrage). Changeovers count only before
the first job.
"""

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.clock import DOWN_BEFORE, stop_after
from engine.search.shop_arrays import COUNT, END, NO_DUE, START, job_cost
from engine.solvers.flow_line.line import POSITION, SKIP, Line
from engine.solvers.flow_line.timing import NOBODY, OPEN, advance
from engine.solvers.flow_line.tree.children import Children, list_jobs
from engine.solvers.flow_line.tree.heap import pop, push
from engine.solvers.flow_line.tree.node import (
    COST,
    FRONT,
    LEFT,
    may_go,
    side_of,
)
from engine.solvers.flow_line.tree.tables import (
    AFTER,
    BY_LATEST,
    BY_RATIO,
    BY_TIME,
    OPENS,
    Tables,
    working_time,
)

# In place of a job's earliest end, if it is placed already or can cost nothing.
_IGNORED = -1


@inner_kernel
def _counts(line: Line, ends: Ints, job: int, machine: int) -> bool:
    return ends[job] != _IGNORED and line.times[job, machine] != SKIP


@inner_kernel
def _by_ratio(line: Line, tables: Tables, ends: Ints, machine: int, row: int, now: int) -> int:
    """Smith's rule for the jobs that look late: any set of jobs gives a bound.

    Returns the gain over their own bounds. A stop delays the weight that is not done before it.
    """
    gain, rows = 0, line.clock.stops.rows
    for job in tables.orders[BY_RATIO, machine]:
        if not _counts(line, ends, job, machine):
            continue
        time, weight, due = line.times[job, machine], line.goal.weight[job], line.goal.due[job]
        while rows[row, START] - rows[row, DOWN_BEFORE] < now + min(time, 1):
            row += 1
        end = now + time + rows[row, DOWN_BEFORE] + tables.operations[AFTER, job, machine]
        if max(end, ends[job]) <= due:
            continue
        now += time
        gain += weight * (end - due) - job_cost(line.goal, job, ends[job])
        while rows[row, START] - rows[row, DOWN_BEFORE] < now:
            undone = now - rows[row, START] + rows[row, DOWN_BEFORE]
            gain += (rows[row, END] - rows[row, START]) * ((weight * undone + time - 1) // time)
            row += 1
    return gain


@inner_kernel
def _by_place(line: Line, tables: Tables, ends: Ints, machine: int, row: int, now: int) -> int:
    """The k-th end is at least the sum of the k shortest times, and at best meets the k-th due
    date (Kim). Returns the gain in tardiness over the jobs' own bounds.
    """
    gain, rows, turn, shortest = 0, line.clock.stops.rows, 0, tables.orders[BY_TIME, machine]
    for job in tables.orders[BY_LATEST, machine]:
        if _counts(line, ends, job, machine):
            while not _counts(line, ends, shortest[turn], machine):
                turn += 1
            now, turn = now + line.times[shortest[turn], machine], turn + 1
            while rows[row, START] - rows[row, DOWN_BEFORE] < now:
                row += 1
            end = now + rows[row, DOWN_BEFORE] + tables.operations[AFTER, job, machine]
            gain += max(end - line.goal.due[job], 0) - max(ends[job] - line.goal.due[job], 0)
    return gain


@inner_kernel
def _must_be_late(
    line: Line, tables: Tables, children: Children, machine: int, lightest: int
) -> int:
    """Moore and Hodgson's rule for the number of late jobs; then for their weight, where a part of
    a job may be late. Returns the weight beyond the jobs that are late anyway.
    """
    ends, ranks, keys, items = children.ends, children.marks, children.keys, children.kept
    for rank in range(len(ends)):
        ranks[tables.orders[BY_RATIO, machine, rank]] = rank
    most, kept = 0, children.moves
    for in_parts in range(2):
        now, size, late = children.loads[machine], 0, 0
        for job in tables.orders[BY_LATEST, machine]:
            if not _counts(line, ends, job, machine) or ends[job] > line.goal.due[job]:
                continue
            kept[job] = line.times[job, machine]
            push(keys, items, size, ranks[job] if in_parts else kept[job], job)
            now, size = now + kept[job], size + 1
            due = line.goal.due[job] - tables.operations[AFTER, job, machine]
            excess = now - working_time(line, machine, due)
            while excess > 0 and size:
                top = items[0]
                cut = min(excess, kept[top]) if in_parts else kept[top]
                weight, time = line.goal.weight[top], max(line.times[top, machine], 1)
                late += (
                    (weight * cut // time if weight < OPEN // time else 0) if in_parts else lightest
                )
                kept[top], now, excess = kept[top] - cut, now - cut, excess - cut
                if kept[top] == 0:
                    pop(keys, items, size)
                    size -= 1
        most = max(most, late)
    return most


@lean_kernel
def sum_bound(line: Line, tables: Tables, node: Ints, children: Children) -> int:
    """No order below the node costs less. It stops early once it is past the target."""
    count, machines = line.times.shape
    front, row, heads, ends = (
        side_of(line, node, FRONT),
        children.row,
        children.loads,
        children.ends,
    )
    list_jobs(line, node, children)
    for job in range(count):
        ends[job] = _IGNORED
    for machine in range(machines):
        own = max(working_time(line, machine, front[machine]), tables.machines[OPENS, machine])
        heads[machine] = OPEN if tables.whole[machine] else own
    alone, lightest, heaviest, dated = node[COST], OPEN, 0, False
    for k in range(node[LEFT]):
        job, end = children.jobs[k], 0
        # With changeovers, a job may end sooner after another. So time it again without them.
        for again in range(1 + line.has_setups):
            for machine in range(machines):
                row[machine] = front[machine]
                row[machines + machine] = NOBODY if again else front[machines + machine]
            end = advance(line, job, row, row)
            for machine in range(0 if again else machines):
                if tables.whole[machine]:
                    start = working_time(line, machine, row[machine]) - line.times[job, machine]
                    heads[machine] = min(heads[machine], start)
        weight = line.goal.weight[job]
        if weight and line.goal.due[job] != NO_DUE:
            ends[job], alone = end, alone + job_cost(line.goal, job, end)
            lightest, heaviest = min(lightest, weight), max(heaviest, weight)
            dated |= line.goal.due[job] > 0
    gain = 0
    for machine in range(machines if heaviest else 0):
        if alone + gain > tables.target:
            break
        if line.goal.form == COUNT:
            gain = max(gain, _must_be_late(line, tables, children, machine, lightest))
            continue
        stop = stop_after(line.clock, machine, front[machine])
        if dated or lightest == heaviest:
            gain = max(
                gain, lightest * _by_place(line, tables, ends, machine, stop, heads[machine])
            )
        if lightest < heaviest:
            gain = max(gain, _by_ratio(line, tables, ends, machine, stop, heads[machine]))
    return alone + gain


@lean_kernel
def children_by_sum(line: Line, tables: Tables, node: Ints, children: Children) -> int:
    """List the children to be searched, and return their number.

    Without changeovers and positions, jobs whose cost cannot change any more may wait to the end.
    """
    if sum_bound(line, tables, node, children) > tables.target:
        return 0
    count, ends, may_wait = 0, children.ends, not line.has_setups
    for k in range(node[LEFT]):
        may_wait &= line.jobs[POSITION, children.jobs[k]] < 0
    for k in range(node[LEFT]):
        job = children.jobs[k]
        settled = ends[job] == _IGNORED or (
            line.goal.form == COUNT and ends[job] > line.goal.due[job]
        )
        if may_go(line, node, job, FRONT) and not (may_wait and settled):
            children.moves[count] = 2 * job
            count += 1
    if count == 0:
        children.moves[0] = 2 * children.jobs[0]
    return max(count, 1)
