"""The checker's account of an availability schedule."""

from collections.abc import Sequence
from fractions import Fraction

from engine.availability.instance import AvailabilityInstance
from engine.core.checker import MILLION, check_flow_shop
from engine.core.problem import Verdict
from engine.core.schedule import Operation, Plan

ONE_ORDER_NOTE = (
    "Both machines keep one job order, and optimal means best among such schedules. Machine 1 "
    "can lose work to downtime here, so different orders on the two machines might do better."
)


def check(instance: AvailabilityInstance, plan: Plan, operations: Sequence[Operation]) -> Verdict:
    ends = check_flow_shop(
        instance.jobs, instance.downtime, instance.redo, plan.sequence, operations
    )
    total = max(ends) if instance.objective == "makespan" else sum(ends)
    loses_work = any(
        window.machine == 1
        and window.start < window.end
        and (instance.redo or not window.crossable)
        for window in instance.downtime
    )
    return Verdict(Fraction(total, MILLION), [ONE_ORDER_NOTE] if loses_work else [])
