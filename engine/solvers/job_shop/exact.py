"""The searches of a job shop."""

from fractions import Fraction

from engine.model.shop import Shop
from engine.model.time import TICKS
from engine.schedule.decoder import decode
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.solver import Solver, most_special
from engine.solvers.job_shop import rules
from engine.solvers.job_shop.pins import earliest_end
from engine.solvers.two_job.solver import GEOMETRIC


def _value(shop: Shop, ends: list[int]) -> Fraction:
    jobs = list(zip(shop.jobs, ends, strict=True))
    late = [(job.weight, end - job.due) for job, end in jobs if job.due is not None]
    return {
        "makespan": Fraction(max((end for job, end in jobs if job.steps), default=0), TICKS),
        "total_completion": Fraction(sum(ends), TICKS),
        "weighted_completion": Fraction(sum(job.weight * end for job, end in jobs), TICKS**2),
        "max_lateness": Fraction(max((by for _, by in late), default=0), TICKS),
        "weighted_tardiness": Fraction(sum(w * by for w, by in late if by > 0), TICKS**2),
        "late_jobs": Fraction(sum(w for w, by in late if by > 0), TICKS),
    }[shop.objective]


def local_search(shop: Shop, budget: Budget) -> Solution:
    def value(plan):  # type: ignore[no-untyped-def]
        ends = {job.name: job.release for job in shop.jobs}
        ends |= {operation.job: operation.end_tick for operation in decode(shop, plan)}
        return _value(shop, list(ends.values()))

    plans = (rule(shop) for rule in (rules.most_work_left, rules.atc, rules.spt, rules.edd))
    alone = []
    for job in shop.jobs:
        alone.append(job.release)
        for step in job.steps:
            alone[-1] = earliest_end(shop, step, alone[-1])
    return Solution(min(plans, key=value), bound=_value(shop, alone))


exact = most_special((GEOMETRIC, Solver("branch and bound", lambda _: True, local_search)))
