"""The checker's account of a late-work schedule."""

from collections.abc import Sequence
from fractions import Fraction

from engine.problems.late_work.instance import LateWorkInstance
from engine.problems.problem import Verdict
from engine.schedule.checker import MILLION, check_schedule, millionths
from engine.schedule.plan import Operation, Plan


def check(instance: LateWorkInstance, plan: Plan, operations: Sequence[Operation]) -> Verdict:
    check_schedule(instance.written, plan, operations)
    due = millionths(instance.due)
    weights = {job.name: millionths(job.weight) for job in instance.jobs}
    late = sum(
        weights[job] * (end - (start if start > due else due))
        for job, _, _, start, end, _ in operations
        if end > due
    )
    return Verdict(Fraction(late, MILLION * MILLION))
