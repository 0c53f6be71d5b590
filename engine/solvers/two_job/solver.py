"""The geometric method as a solver of shops, and for two jobs among others."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from engine.base.limits import MAX_TOTAL
from engine.model.shop import Job, Shop
from engine.model.stops import Stop, merged
from engine.model.time import TICKS
from engine.schedule.decoder import decode
from engine.schedule.plan import Operation, Span
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.solver import Solver
from engine.solvers.two_job.exact import exact
from engine.solvers.two_job.objectives import OBJECTIVE_LABELS
from engine.solvers.two_job.shop import fits, make_model


def _supports(shop: Shop) -> bool:
    return (
        len(shop.jobs) == 2
        and not shop.permutation
        and shop.objective in OBJECTIVE_LABELS
        and shop.has_only("stops", "lost_work", "releases", "tails", "precedence")
        and (shop.objective != "max_lateness" or any(job.due is not None for job in shop.jobs))
        and 2 * shop.largest_total < MAX_TOTAL
        and fits(shop)
    )


def _solve(shop: Shop, budget: Budget) -> Solution:
    return exact(make_model(shop), budget)


GEOMETRIC = Solver("geometric method", _supports, _solve)


def schedule_pair(
    shop: Shop, pair: tuple[int, int], busy: Mapping[int, Iterable[Span]], budget: Budget
) -> list[Operation] | None:
    """The best operations of two jobs around the work of others, in order of starting.

    `busy` maps a machine's index to the stretches, in ticks, in which it is taken. Precedences
    with other jobs are left out. The result is None if the method does not support the two jobs.
    Nothing is reported to `budget`, since two jobs' cost is not the shop's.
    """
    machines = list(shop.machines)
    for index, spans in busy.items():
        taken = (Stop(start, end, TICKS, inherits=False) for start, end in spans)
        machines[index] = machines[index]._replace(stops=merged((*machines[index].stops, *taken)))
    jobs = tuple(_among(shop.jobs[index], pair) for index in pair)
    two = replace(shop, machines=tuple(machines), jobs=jobs)
    if not _supports(two):
        return None
    plan = exact(make_model(two), budget, report=False).plan
    assert plan is not None
    return decode(two, plan)


def _among(job: Job, pair: tuple[int, int]) -> Job:
    steps = (
        step._replace(waits_for=tuple((pair.index(j), n) for j, n in step.waits_for if j in pair))
        for step in job.steps
    )
    return job._replace(steps=tuple(steps))
