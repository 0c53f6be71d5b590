"""Kernels that time one job: forwards after a front, or backwards before a back.

A front is a row that holds when each of the m machines is free, and then the family for which
each is set up. A back holds each machine's latest start for the jobs that follow, and then the
family of the first of them. NOBODY stands where there is no job, or where families do not matter.
A simple line keeps only the first machine's family, as the others have the same.
"""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.clock import earliest_end, latest_start
from engine.search.shop_arrays import LOSES_NOTHING, NO_DUE, job_cost, no_cost, with_cost
from engine.solvers.flow_line.line import CHANGEOVER_FROM, FAMILY, KIND, REDO, RELEASE, SKIP, Line

NOBODY = -1
# Later than any plan ends.
OPEN = NO_DUE


@inner_kernel
def changeover_row(line: Line, before: int, after: int) -> int:
    """The row of `line.changeovers` between two families."""
    if before == after or min(before, after) == NOBODY:
        return 0
    return 1 + line.jobs[KIND, before] * line.kinds + line.jobs[KIND, after]


@inner_kernel
def family_of(line: Line, job: int) -> int:
    return line.jobs[FAMILY, job] if line.has_setups else NOBODY


@inner_kernel
def clear(row: Ints, machines: int, time: int) -> None:
    """Make the row a front or a back without jobs."""
    for machine in range(machines):
        row[machine], row[machines + machine] = time, NOBODY


@inner_kernel
def deadline_of(line: Line, job: int, target: int) -> int:
    """When the job must end, if no job is to be more than `target` late."""
    return OPEN if line.goal.due[job] == NO_DUE else line.goal.due[job] + target


@inner_kernel
def set_up(line: Line, machine: int, free: int, before: int, job: int) -> int:
    """When a machine that is `free` after family `before` is ready for the job."""
    length = line.changeovers[changeover_row(line, before, family_of(line, job)), machine]
    if length == 0:
        return free
    free = max(free, line.dates[CHANGEOVER_FROM, job, machine])
    if line.has_stops:
        return earliest_end(line.clock, machine, free, length, LOSES_NOTHING)
    return free + length


@inner_kernel
def advance(line: Line, job: int, front: Ints, after: Ints) -> int:
    """Write the front after the job, which may be the same row. Return the job's end."""
    machines, times, family = line.times.shape[1], line.times[job], family_of(line, job)
    if line.simple:
        gaps = line.changeovers[changeover_row(line, front[machines], family)]  # type: ignore[arg-type]
        end = line.dates[RELEASE, job, 0]
        for machine in range(machines):
            end = max(end, front[machine] + gaps[machine]) + times[machine]
            after[machine] = end
        after[machines] = family
        return end
    end, redo = 0, line.jobs[REDO, job]
    for machine in range(machines):
        free, before = front[machine], front[machines + machine]
        if times[machine] != SKIP:
            if before != family:
                free = set_up(line, machine, free, before, job)
            end = max(end, free, line.dates[RELEASE, job, machine])
            if line.has_stops:
                end = earliest_end(line.clock, machine, end, times[machine], redo)
            else:
                end += times[machine]
            free, before = end, family
        after[machine], after[machines + machine] = free, before
    return end


@inner_kernel
def retreat(line: Line, job: int, deadline: int, back: Ints, before: Ints) -> int:
    """Write the back before the job. Return its slack, which is negative if it is released late."""
    machines, times, family = line.times.shape[1], line.times[job], family_of(line, job)
    start = deadline
    if line.simple:
        gaps = line.changeovers[changeover_row(line, family, back[machines])]  # type: ignore[arg-type]
        for step in range(machines):
            machine = np.uint64(machines - 1 - step)
            start = min(start, back[machine] - gaps[machine]) - times[machine]
            before[machine] = start
        before[machines] = family
        return start - line.dates[RELEASE, job, 0]
    slack, redo = OPEN, line.jobs[REDO, job]
    for place in range(machines - 1, -1, -1):
        latest, following = back[place], back[machines + place]
        if times[place] != SKIP:
            length = line.changeovers[changeover_row(line, family, following), place]
            if length:
                if line.has_stops:
                    latest = latest_start(line.clock, place, latest, length, LOSES_NOTHING)
                else:
                    latest -= length
                slack = min(slack, latest - line.dates[CHANGEOVER_FROM, following, place])
            start = min(start, latest)
            if line.has_stops:
                start = latest_start(line.clock, place, start, times[place], redo)
            else:
                start -= times[place]
            slack = min(slack, start - line.dates[RELEASE, job, place])
            latest, following = start, family
        before[place], before[machines + place] = latest, following
    return slack


@lean_kernel
def rank_of(line: Line, order: Ints, front: Ints) -> tuple[int, int]:
    """The order's cost and its makespan. `front` is room to work in."""
    clear(front, line.times.shape[1], 0)
    cost, makespan = no_cost(line.goal), 0
    for job in order:
        end = advance(line, job, front, front)
        cost = with_cost(line.goal, cost, job_cost(line.goal, job, end))
        makespan = max(makespan, end)
    return cost, makespan
