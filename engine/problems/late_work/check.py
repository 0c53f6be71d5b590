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
        weights[operation.job] * (operation.end_tick - max(operation.start_tick, due))
        for operation in operations
        if operation.end_tick > due
    )
    return Verdict(Fraction(late, MILLION * MILLION))
