"""The one result type."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from engine.core.limits import FORMAT
from engine.core.schedule import Operation, Plan
from engine.core.time import Number, decimal_text, exact_text, to_number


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
        head = {"format": FORMAT, "variant": self.variant, "method": self.method}
        rest: dict[str, Any] = {"seconds": round(self.seconds, 6)}
        if self.order is not None:
            rest["order"] = self.order
        rest |= {"notes": self.notes, "guarantee": self.guarantee, **self.details}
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
    pieces = ", ".join(f"[{decimal_text(a)}, {decimal_text(b)}]" for a, b in operation.spans)
    return (
        f'{{"job": {json.dumps(operation.job)}, "step": {operation.step}, '
        f'"machine": {json.dumps(operation.machine)}, '
        f'"start": {decimal_text(operation.start_tick)}, '
        f'"end": {decimal_text(operation.end_tick)}, "pieces": [{pieces}]}}'
    )
