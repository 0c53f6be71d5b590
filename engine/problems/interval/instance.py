"""The interval instance."""

from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator

from engine.base.errors import quoted
from engine.model.conversion import shop_of
from engine.model.fields import Amount
from engine.model.instance import Job
from engine.model.shop import Shop
from engine.model.time import Number, readable, tick_array
from engine.model.two_machines import TwoMachineInstance
from engine.solvers.interval.ranges import Ranges, ranges_of


def _pair(value: Any) -> Any:
    """A single number is a time that is certain."""
    if isinstance(value, (list, tuple)) and len(value) == 2:
        return value
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return value, value
    shown = "an empty value" if value is None else quoted(value)
    raise ValueError(f"{shown} is not a range. Give a minimum and a maximum, such as [2, 5].")


def _rising(pair: tuple[Number, Number]) -> tuple[Number, Number]:
    if pair[0] > pair[1]:
        raise ValueError(
            f"the minimum, {readable(pair[0])}, is above the maximum, {readable(pair[1])}. "
            "Swap them, or correct one."
        )
    return pair


Range = Annotated[tuple[Amount, Amount], BeforeValidator(_pair), AfterValidator(_rising)]


class IntervalJob(Job):
    m1: Range
    m2: Range


class IntervalInstance(TwoMachineInstance[IntervalJob]):
    variant: Literal["interval"] = "interval"

    @cached_property
    def shop_model(self) -> Shop:
        """The shop in which every time is at its minimum."""
        jobs = [{"name": job.name, "m1": job.m1[0], "m2": job.m2[0]} for job in self.jobs]
        return shop_of({"format": 1, "machines": self.machines, "jobs": jobs})

    @cached_property
    def ranges(self) -> Ranges:
        ticks = tick_array(time for job in self.jobs for time in (*job.m1, *job.m2))
        return ranges_of(ticks.reshape(-1, 4).T)

    def largest_total(self) -> int:
        ranges = self.ranges
        return 2 * ranges.grain * sum(ranges.max1.tolist() + ranges.max2.tolist())
