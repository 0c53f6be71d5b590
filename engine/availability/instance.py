"""The availability instance."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, Self

from engine.availability.coarse import fitted
from engine.core.downtime import Downtime, FlowWindow
from engine.core.fields import Share
from engine.core.flow_shop import FlowJob, FlowShop, make_shop
from engine.core.instance import Instance

Objective = Literal["total_completion", "makespan"]

OBJECTIVE_LABELS = {"total_completion": "Total completion time", "makespan": "Makespan"}


class AvailabilityInstance(Instance[FlowJob]):
    variant: Literal["availability"] = "availability"
    objective: Objective = "total_completion"
    redo: Share = 0
    downtime: Downtime[FlowWindow] = ()

    @cached_property
    def shop(self) -> FlowShop:
        return make_shop(self.jobs, self.downtime, self.redo)

    @cached_property
    def search_shop(self) -> FlowShop:
        """The shop for kernels that add up ends. Its bounds hold for `shop`."""
        return fitted(self.shop) if self.objective == "total_completion" else self.shop

    def with_downtime(self, windows: Sequence[FlowWindow | Mapping[str, Any]]) -> Self:
        """Like `changed(downtime=windows)`, but jobs and ready windows are not read again."""
        keys = {key: getattr(self, key) for key in type(self).model_fields}
        return self.from_dict({**keys, "downtime": windows})

    def largest_total(self) -> int:
        return self.shop.horizon() * self.shop.grain
