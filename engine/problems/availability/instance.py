"""The availability instance."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, Self

from engine.model.downtime import Downtime, FlowWindow
from engine.model.fields import Share
from engine.model.two_machines import FlowJob, TwoMachineInstance
from engine.solvers.two_machine.coarse import fitted
from engine.solvers.two_machine.shop import FlowShop, make_shop

Objective = Literal["total_completion", "makespan"]

OBJECTIVE_LABELS = {"total_completion": "Total completion time", "makespan": "Makespan"}


class AvailabilityInstance(TwoMachineInstance[FlowJob]):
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

    def changed(self, **keys: Any) -> Any:
        """A validated copy with some keys replaced. It has format 2 if they need that."""
        from engine.problems.availability.formats import as_format_2, key_of_format_2, parse_line

        data = self.to_dict()
        return parse_line({**(as_format_2(data) if key_of_format_2(keys) else data), **keys})

    def with_downtime(self, windows: Sequence[FlowWindow | Mapping[str, Any]]) -> Self:
        """Like `changed(downtime=windows)`, but jobs and ready windows are not read again."""
        keys = {key: getattr(self, key) for key in type(self).model_fields}
        return self.from_dict({**keys, "downtime": windows})

    def largest_total(self) -> int:
        return self.shop.horizon() * self.shop.grain
