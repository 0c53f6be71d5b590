"""A job's route, as the instance file gives it."""

from typing import Annotated, Any

from pydantic import Field, field_validator

from engine.base.limits import MAX_OPERATIONS
from engine.model.downtime import Window
from engine.model.fields import Amount, MachineName, Share
from engine.model.instance import Job
from engine.model.record import Record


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


def limit_route(steps: Any) -> Any:
    if isinstance(steps, list | tuple) and len(steps) > MAX_OPERATIONS:
        raise ValueError(
            f"there are {len(steps):,} operations: the limit is {MAX_OPERATIONS:,} a job. "
            "Join or remove some."
        )
    return steps


class RouteJob(Job):
    operations: Annotated[tuple[Step, ...], Field(fail_fast=True)]
    release: Amount = 0
    due: Amount = 0
    weight: Amount = 1

    @field_validator("operations", mode="before")
    @classmethod
    def _limit_operations(cls, steps: Any) -> Any:
        return limit_route(steps)

    def worked_steps(self) -> list[tuple[int, Step]]:
        """The steps that are not skipped, each with its number in the route."""
        return [(number, step) for number, step in enumerate(self.operations, 1) if step.time]
