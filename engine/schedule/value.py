"""The objective's value of a timed plan. The checker has its own account of it."""

from collections.abc import Sequence
from fractions import Fraction

from engine.model.objectives import OBJECTIVES
from engine.model.shop import Shop
from engine.model.time import TICKS
from engine.schedule.plan import Operation
from engine.schedule.summary import job_ends


def objective_value(shop: Shop, operations: Sequence[Operation]) -> Fraction:
    objective = OBJECTIVES[shop.objective]
    if objective.tails:
        tails = {}
        if "tails" in shop.extras:
            tails = {(job.name, step.number): step.tail for job in shop.jobs for step in job.steps}
        ends = (done.end_tick + tails.get(done[:2], 0) for done in operations)
        return Fraction(max(ends, default=0), TICKS)
    pairs = zip(shop.jobs, job_ends(shop, operations), strict=True)
    if objective.dues:
        times = [(job, end - job.due) for job, end in pairs if job.due is not None]
    else:
        times = list(pairs)
    if not objective.adds:
        return Fraction(max(time for _, time in times), TICKS)
    if shop.objective == "late_jobs":
        return Fraction(sum(job.weight for job, time in times if time > 0), TICKS)
    costs = ((job.weight if objective.weights else TICKS) * max(time, 0) for job, time in times)
    return Fraction(sum(costs), TICKS**2)
