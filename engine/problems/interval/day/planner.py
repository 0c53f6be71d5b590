"""Re-plan the waiting jobs from what a `Day` knows.

All that the started jobs mean to the waiting ones is the work that machine 2 still has when
machine 1 is next free. That backlog is a job with no time on machine 1, which is best first in
every scenario. So the rest of the day is an interval instance again.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.problems.interval.day.state import Certainty, Day
from engine.problems.interval.instance import IntervalInstance
from engine.search.budget import Budget
from engine.solvers.interval.johnson_tree import losses_along, make_tree
from engine.solvers.interval.ranges import Ranges, ranges_of
from engine.solvers.interval.regret.exact import prove
from engine.solvers.interval.regret.incumbent import Incumbent


def start_day(instance: IntervalInstance, order: Sequence[int]) -> Day:
    """The first job of `order` starts. Nothing is known yet, so the order stands."""
    day = Day(instance, tuple(order), started=1)
    rest = _rest_of(day)
    regret = int(losses_along(make_tree(rest), np.arange(rest.jobs)).max()) * rest.grain
    return _judged(day, regret, proven=regret == 0)


def finish(day: Day, machine: int, took: int, budget: Budget) -> Day:
    """Record a real time, re-plan, and start the next job if machine 1 is free."""
    day = day.finishing(machine, took)
    if machine == 1 and day.waiting:
        day = replace(replan(day, budget), started=day.started + 1)
    return replan(day, budget)


def replan(day: Day, budget: Budget) -> Day:
    """The waiting jobs get the order with the smallest worst case. A tie keeps the old order."""
    rest = _rest_of(day)
    best = Incumbent(rest, budget, start=np.arange(rest.jobs))
    prove(best)
    # Moving the backlog to the front lengthens no schedule.
    others = best.order[best.order > 0]
    regret = best.cost_of(np.append(0, others)) * rest.grain
    waiting = day.waiting
    order = (*day.order[: day.started], *(waiting[job - 1] for job in others.tolist()))
    if order != day.order:
        day = replace(day, order=order, certain_since=None)
    return _judged(day, regret, best.proven or regret == 0)


def _judged(day: Day, regret: int, proven: bool) -> Day:
    since = None if regret else day.certain_since or Certainty(day.now, len(day.waiting))
    return replace(day, regret=regret, proven=proven, certain_since=since)


def _rest_of(day: Day) -> Ranges:
    """The backlog, then the waiting jobs."""
    min1, max1, min2, max2 = day.limits[:, list(day.order[: day.started])]
    least, most = (
        int((np.cumsum((second - first)[::-1]) + first[::-1]).max())
        for first, second in ((max1, min2), (min1, max2))
    )
    return ranges_of(np.column_stack(((0, 0, least, most), day.limits[:, list(day.waiting)])))
