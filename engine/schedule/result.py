"""The one result type."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from engine.model.calendar import Clock
from engine.model.instance import AnyInstance
from engine.model.shop import Shop
from engine.model.time import Number, decimal_text, exact_text, from_ticks, to_number
from engine.schedule.plan import Operation, Plan, Span
from engine.schedule.summary import dates, summarise


@dataclass(frozen=True)
class Result:
    """A checked schedule and what is proven about it.

    `value` and `bound` are plain numbers; `exact_value` and `exact_bound` never round.
    `details` holds a problem's or a method's further keys. `ratio` is set by a comparison.
    """

    variant: str
    method: str
    exact_value: Fraction | None = None
    exact_bound: Fraction | None = None
    seconds: float = 0.0
    order: list[str] | None = field(default=None, repr=False)
    notes: list[str] = field(default_factory=list)
    guarantee: Number | None = None
    operations: list[Operation] = field(default_factory=list, repr=False)
    plan: Plan | None = field(default=None, repr=False)
    details: Mapping[str, Any] = field(default_factory=dict)
    compared: bool = field(default=False, repr=False)
    ratio: float | None = None
    ratio_is_upper_bound: bool = False
    format: int = field(default=1, repr=False)
    shop: Shop | None = field(default=None, repr=False, compare=False)
    instance: AnyInstance | None = field(default=None, repr=False, compare=False)

    @property
    def clock(self) -> Clock | None:
        """What turns ticks into dates, if the instance has a calendar."""
        return self.shop.clock if self.shop else None

    @cached_property
    def summary(self) -> dict[str, Any] | None:
        """The makespan, each job's end and lateness, and each machine's use."""
        if self.shop is None or self.plan is None:
            return None
        return summarise(self.shop.with_maintenance_at(self.plan.maintenance), self.operations)

    @property
    def maintenance(self) -> list[dict[str, Any]]:
        """Where the plan puts each movable stop, in the instance's order."""
        if self.shop is None or self.plan is None:
            return []
        return [
            {
                "machine": self.shop.machines[task.machine].key,
                "start": from_ticks(start),
                "end": from_ticks(start + task.duration),
                **dates(self.clock, start=start, end=start + task.duration),
            }
            for task, start in zip(self.shop.maintenance, self.plan.maintenance, strict=True)
        ]

    @property
    def status(self) -> Literal["optimal", "feasible", "none"]:
        if self.exact_value is None:
            return "none"
        return "optimal" if self.exact_value == self.exact_bound else "feasible"

    @property
    def value(self) -> Number | None:
        return None if self.exact_value is None else to_number(self.exact_value)

    @property
    def bound(self) -> Number | None:
        return None if self.exact_bound is None else to_number(self.exact_bound)

    def to_dict(self) -> dict[str, Any]:
        return dict(json.loads(self.to_json()))

    def to_json(self) -> str:
        """One line. Times and values are written digit for digit, not through floats."""
        head = {"format": self.format, "variant": self.variant, "method": self.method}
        rest: dict[str, Any] = {"seconds": round(self.seconds, 6)}
        if self.order is not None:
            rest["order"] = self.order
        rest |= {"notes": self.notes, "guarantee": self.guarantee, **self.details}
        if self.format > 1:
            rest["maintenance"] = self.maintenance
        rest["summary"] = self.summary
        if self.compared:
            rest |= {"ratio": self.ratio, "ratio_is_upper_bound": self.ratio_is_upper_bound}
        value, bound = (
            "null" if number is None else exact_text(number)
            for number in (self.exact_value, self.exact_bound)
        )
        return (
            f'{json.dumps(head)[:-1]}, "status": "{self.status}", "value": {value}, '
            f'"bound": {bound}, {json.dumps(rest)[1:-1]}, '
            f'"operations": [{", ".join(map(_operation_json, self.operations))}]}}'
        )


def _operation_json(operation: Operation) -> str:
    extras = "" if operation.copy is None else f', "copy": {operation.copy}'
    if operation.clock:
        extras += f', "start_at": "{operation.start_at}", "end_at": "{operation.end_at}"'
    if operation.changeover:
        extras += f', "changeover": {_spans_json(operation.changeover)}'
    return (
        f'{{"job": {json.dumps(operation.job)}, "step": {operation.step}, '
        f'"machine": {json.dumps(operation.machine)}, '
        f'"machine_name": {json.dumps(operation.machine_name)}, '
        f'"start": {decimal_text(operation.start_tick)}, '
        f'"end": {decimal_text(operation.end_tick)}, '
        f'"pieces": {_spans_json(operation.spans)}{extras}}}'
    )


def _spans_json(spans: tuple[Span, ...]) -> str:
    return "[" + ", ".join(f"[{decimal_text(a)}, {decimal_text(b)}]" for a, b in spans) + "]"
