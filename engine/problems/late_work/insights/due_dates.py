"""The least late work for other due dates."""

from fractions import Fraction
from typing import NamedTuple

from engine.model.fields import is_amount
from engine.model.time import TICKS, Number, from_ticks, to_ticks
from engine.problems.late_work.instance import LateWorkInstance
from engine.solvers.two_machine.shop import plain_ends


class DuePoint(NamedTuple):
    """The least late work for this due date lies from `bound` to `value`."""

    due: Number
    value: Fraction
    bound: Fraction


def shortest_makespan(instance: LateWorkInstance) -> Fraction:
    """From this due date on, nothing needs to be late."""
    shop = instance.shop
    return Fraction(
        int(plain_ends(shop.first, shop.second, shop.johnson)[1][-1]) * shop.time_grain, TICKS
    )


def due_dates_to_try(instance: LateWorkInstance, steps: int) -> list[Number]:
    """The instance's own due date, and round ones from 0 to the shortest makespan.

    None has more decimals than the instance, so none can overflow where it does not.
    """
    grain, end = instance.shop.time_grain, int(shortest_makespan(instance) * TICKS)
    strides = (grain * digit * 10**power for power in range(19) for digit in (1, 2, 5))
    stride = next(stride for stride in strides if stride * steps >= end)
    ticks = {*range(0, end, stride), end, min(end, to_ticks(instance.due))}
    return [from_ticks(tick) for tick in sorted(ticks) if is_amount(tick)]
