"""The checker's account of a late-work schedule."""

from collections.abc import Sequence
from fractions import Fraction

from engine.core.checker import MILLION, check_flow_shop, millionths
from engine.core.problem import Verdict
from engine.core.schedule import Operation, Plan
from engine.late_work.instance import LateWorkInstance


def check(instance: LateWorkInstance, plan: Plan, operations: Sequence[Operation]) -> Verdict:
    check_flow_shop(instance.jobs, (), 0, plan.sequence, operations)
    due = millionths(instance.due)
    weights = {job.name: millionths(job.weight) for job in instance.jobs}
    late = sum(
        weights[operation.job] * (operation.end_tick - max(operation.start_tick, due))
        for operation in operations
        if operation.end_tick > due
    )
    return Verdict(Fraction(late, MILLION * MILLION))
