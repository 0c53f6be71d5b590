"""Moving through the plane: both jobs go on as early as they can, until they want one machine.

A corner (row, column, date) says that job 1 has done `row` steps, job 2 has done `column`, and
both may go on at `date`. Steps are passed in the order in which they end, each taking the time
that downtime makes of it: Aggoune's modified processing time.
"""

from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, int64, lean_kernel
from engine.search.windows import Calendar, next_window, place
from engine.solvers.two_job.objectives import cost
from engine.solvers.two_job.shop import NEVER, Routes


class Halt(NamedTuple):
    """Where a walk ends: at an obstacle, with both steps' times, or with both jobs' ends.

    `tails` is the latest end of a tail on the way.
    """

    at_obstacle: bool
    row: int
    column: int
    start1: int
    end1: int
    start2: int
    end2: int
    tails: int


@inner_kernel
def _next_window(ends: Ints, step: Any, time: int) -> int:
    """A step meets much the same window on every walk, so the last answer is tried first.

    That guess is verified, so it does no harm if another thread has written it.
    """
    first, last, window = step["first_window"], step["last_window"], step["likely_window"]
    if (window > first and time < ends[window - 1]) or (window < last and ends[window] <= time):
        window = step["likely_window"] = first + next_window(ends[first:last], time)
    return int(window)


@inner_kernel
def _begin(calendar: Calendar, step: Any, other_done: int, now: int) -> tuple[int, int]:
    """A step's start and end, which are NEVER while it waits for the other job."""
    if step["waits_for"] > other_done:
        return NEVER, NEVER
    ready = max(now, step["release"])
    window, last = _next_window(calendar.ends, step, ready), step["last_window"]
    if window == last or ready + step["time"] <= calendar.starts[window]:
        return ready, ready + step["time"]
    ahead = Calendar(
        calendar.starts[window:last], calendar.ends[window:last], calendar.crossable[window:last]
    )
    return place(ahead, ready, step["time"], step["redo"])


@inner_kernel
def _with_tail(latest: int, step: Any, end: int) -> int:
    return max(latest, end + step["tail"]) if step["tail"] else latest


@inner_kernel
def walk(routes: Routes, row: int, column: int, date: int, sequence: Ints) -> Halt:
    """From a corner to the first obstacle, or the end. Writes the steps passed into `sequence`."""
    route1, route2, calendar = routes.route1, routes.route2, routes.calendar
    done1 = done2 = now = date
    start1 = end1 = start2 = end2 = NEVER
    tails = -NEVER
    while True:
        step1, step2 = route1[row], route2[column]
        if end1 == NEVER:
            start1, end1 = _begin(calendar, step1, column, now)
        if end2 == NEVER:
            start2, end2 = _begin(calendar, step2, row, now)
        if step1["machine"] == step2["machine"] and start1 < end2 and start2 < end1:
            return Halt(True, row, column, start1, end1, start2, end2, tails)
        if end2 < end1:
            sequence[row + column] = 1
            tails = _with_tail(tails, step2, end2)
            now = done2 = end2
            column, end2 = column + 1, NEVER
        elif end1 < NEVER:
            sequence[row + column] = 0
            tails = _with_tail(tails, step1, end1)
            now = done1 = end1
            row, end1 = row + 1, NEVER
        else:
            done1, done2 = max(done1, step1["release"]), max(done2, step2["release"])
            return Halt(False, row, column, NEVER, done1, NEVER, done2, tails)


@inner_kernel
def past_obstacle(routes: Routes, halt: Halt, winner: int) -> tuple[int, int, int, int]:
    """The corner where job index `winner` has had the machine, and the latest end of a tail.

    The first job's is the obstacle's south-east corner, the second's its north-west one.
    """
    step, date = routes.route1[halt.row], halt.end1
    if winner:
        step, date = routes.route2[halt.column], halt.end2
    return halt.row + 1 - winner, halt.column + winner, date, _with_tail(halt.tails, step, date)


@lean_kernel
def _follow(routes: Routes, winners: Ints, sequence: Ints) -> int:
    row = column = date = conflicts = int64(0)
    waiting_column, tails = -1, -NEVER
    while True:
        halt = walk(routes, row, column, date, sequence)
        if not halt.at_obstacle:
            return max(tails, halt.tails, cost(routes.goal, halt.end1, halt.end2))
        if conflicts < len(winners):
            winner = winners[conflicts]
        elif halt.start1 == halt.start2:
            winner = int64(halt.column == waiting_column)
        else:
            winner = int64(halt.start2 < halt.start1)
        conflicts += 1
        sequence[halt.row + halt.column] = winner
        waiting_column = -1 if winner else halt.column
        row, column, date, passed = past_obstacle(routes, halt, winner)
        tails = max(tails, passed)


class Path(NamedTuple):
    cost: int
    sequence: Ints


def step_count(routes: Routes) -> int:
    return len(routes.route1) + len(routes.route2) - 2


def follow(routes: Routes, winners: Any = ()) -> Path:
    """The path on which these job indices win the conflicts in turn.

    Any further conflict goes to the step that can start first. A tie goes to a step that has just
    given way, or else to the first job.
    """
    sequence = np.empty(step_count(routes), np.int64)
    return Path(int(_follow(routes, np.asarray(winners, np.int64), sequence)), sequence)
