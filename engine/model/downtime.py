"""Downtime windows, as instance files give them."""

from typing import Annotated, Any, Generic, Self, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from engine.base.limits import limit_windows
from engine.model.fields import Amount, FlowMachine
from engine.model.record import Record

M = TypeVar("M", covariant=True)
W = TypeVar("W")


class Window(Record, Generic[M]):
    machine: M
    start: Amount
    end: Amount
    crossable: bool = True

    @model_validator(mode="after")
    def _ends_after_start(self) -> Self:
        # Only a calendar can compare dates.
        if str not in (type(self.start), type(self.end)) and self.end < self.start:
            raise ValueError(
                f"it ends at {self.end}, before it starts at {self.start}. Swap or correct them."
            )
        return self


class FlowWindow(Window[FlowMachine]):
    """Downtime on machine 1 or 2."""


def _limit_windows(windows: Any) -> Any:
    if isinstance(windows, list | tuple):
        limit_windows(len(windows))
    return windows


Downtime = Annotated[tuple[W, ...], Field(fail_fast=True), BeforeValidator(_limit_windows)]
