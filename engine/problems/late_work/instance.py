"""The late-work instance."""

from functools import cached_property
from typing import Literal

from engine.base.limits import MAX_TOTAL
from engine.model.fields import Amount
from engine.model.two_machines import FlowJob, TwoMachineInstance
from engine.solvers.late_work.shop import LateShop, make_late_shop
from engine.solvers.two_machine.shop import FlowShop, make_shop


class WeightedJob(FlowJob):
    """`weight` is the cost of each unit of time that the job is worked on after the due date."""

    weight: Amount = 1


class LateWorkInstance(TwoMachineInstance[WeightedJob]):
    variant: Literal["late_work"] = "late_work"
    due: Amount

    @cached_property
    def line(self) -> FlowShop:
        return make_shop(self.jobs)

    @cached_property
    def shop(self) -> LateShop:
        return make_late_shop(self.line, [job.weight for job in self.jobs], self.due)

    def largest_total(self) -> int:
        last_tick = self.line.horizon() * self.line.grain
        return last_tick if last_tick >= MAX_TOTAL else max(last_tick, self.shop.total)
