"""The semi-online instance."""

from functools import cached_property
from typing import Literal, Self

from pydantic import model_validator

from engine.base.errors import InputError
from engine.model.downtime import Downtime, FlowWindow
from engine.model.fields import Amount
from engine.model.time import to_ticks
from engine.model.two_machines import FlowJob, TwoMachineInstance
from engine.solvers.two_machine.shop import FlowShop, make_shop


class SemiOnlineInstance(TwoMachineInstance[FlowJob]):
    """Jobs stand in order of arrival. `optimum` is the makespan that the user announces."""

    variant: Literal["semi_online"] = "semi_online"
    optimum: Amount | None = None
    downtime: Downtime[FlowWindow] = ()

    @model_validator(mode="after")
    def _only_resumable(self) -> Self:
        for place, window in enumerate(self.downtime):
            if not window.crossable:
                raise InputError(
                    "in this problem work always resumes after downtime. Set it to true, or use "
                    "the availability problem.",
                    location=("downtime", place, "crossable"),
                )
        return self

    @cached_property
    def shop(self) -> FlowShop:
        return make_shop(self.jobs, self.downtime)

    def largest_total(self) -> int:
        return 2 * max(self.shop.horizon() * self.shop.grain, to_ticks(self.optimum or 0))
