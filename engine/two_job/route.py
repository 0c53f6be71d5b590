"""A job's route, as the instance file gives it."""

from decimal import Decimal
from typing import Annotated, Any

from pydantic import Field, PlainValidator, field_validator

from engine.core.downtime import Window
from engine.core.errors import quoted
from engine.core.fields import Amount, Share, short_enough
from engine.core.instance import Job
from engine.core.limits import MAX_OPERATIONS
from engine.core.record import Record
from engine.core.schedule import Machine

_REMEDY = 'Give the machine a name or a number, such as "Lathe" or 3.'


def _machine(value: Any) -> Machine:
    if value is None or (isinstance(value, str) and not value.strip()):
        raise ValueError(f"the value is empty. {_REMEDY}")
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal):
        raise ValueError(f"{quoted(value)} is not a name. {_REMEDY}")
    text = short_enough(str(value))
    if isinstance(value, str):
        if text != text.encode("utf-8", "replace").decode():
            raise ValueError(f"{quoted(text)} is not valid Unicode text. {_REMEDY}")
        return text
    digits = text.removesuffix(".0")
    return int(digits) if digits.removeprefix("-").isdecimal() else text


MachineName = Annotated[Machine, PlainValidator(_machine)]


class NamedWindow(Window[MachineName]):
    """Downtime on a machine of any name."""


class Step(Record):
    """One operation. Without a `redo` of its own it has the instance's."""

    machine: MachineName
    time: Amount
    redo: Share | None = None
    splittable: bool = True
    release: Amount = 0
    tail: Amount = 0


class RouteJob(Job):
    operations: Annotated[tuple[Step, ...], Field(fail_fast=True)]
    release: Amount = 0
    due: Amount = 0
    weight: Amount = 1

    @field_validator("operations", mode="before")
    @classmethod
    def _limit_operations(cls, steps: Any) -> Any:
        if isinstance(steps, list | tuple) and len(steps) > MAX_OPERATIONS:
            raise ValueError(
                f"there are {len(steps):,} operations: the limit is {MAX_OPERATIONS:,} a job. "
                "Join or remove some."
            )
        return steps

    def worked_steps(self) -> list[tuple[int, Step]]:
        """The steps that are not skipped, each with its number in the route."""
        return [(number, step) for number, step in enumerate(self.operations, 1) if step.time]
