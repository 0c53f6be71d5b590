"""The job shop instance: a route for each job, with a choice of machines where it has one."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from engine.base.errors import quoted
from engine.model.calendar import Moment
from engine.model.extras import ShopJob
from engine.model.fields import Amount, MachineText, machine_text
from engine.model.record import Record
from engine.model.route import Step, limit_route
from engine.model.shop_instance import ShopInstance, limit_operations


class ChoiceEntry(Record):
    machine: MachineText
    time: Amount


class FlexibleStep(Step):
    """An operation with a `machine` and a `time`, or with `choices` of them."""

    machine: MachineText | None = None  # type: ignore[assignment]
    time: Amount | None = None  # type: ignore[assignment]
    release: Moment = 0  # type: ignore[assignment]
    choices: tuple[ChoiceEntry, ...] | None = None

    @model_validator(mode="after")
    def _has_a_machine(self) -> Self:
        if self.choices is None:
            if self.machine is None:
                raise ValueError('it has no machine. Give a "machine" and a "time", or "choices".')
            if self.time is None:
                raise ValueError(f'it has no time on {quoted(self.machine)}. Give a "time".')
        elif not self.choices:
            raise ValueError('its "choices" are empty. Give at least one machine with its time.')
        elif self.machine is not None or self.time is not None:
            raise ValueError('it has "choices" beside a "machine" or a "time". Keep only one form.')
        elif len({choice.machine for choice in self.choices}) < len(self.choices):
            raise ValueError('a machine stands twice in its "choices". Give each machine once.')
        return self


class RoutedJob(ShopJob):
    operations: Annotated[tuple[FlexibleStep, ...], Field(fail_fast=True)]

    @field_validator("operations", mode="before")
    @classmethod
    def _has_steps(cls, steps: Any) -> Any:
        if isinstance(steps, list | tuple) and not steps:
            raise ValueError("the job has no step. Give it an operation, or remove it.")
        return limit_route(steps)


class JobShopInstance(ShopInstance[RoutedJob]):
    variant: Literal["job_shop"] = "job_shop"

    @model_validator(mode="before")
    @classmethod
    def _list_all_machines(cls, data: Any) -> Any:
        """Machines that only the routes name follow the listed ones."""
        if not isinstance(data, Mapping):
            return data
        limit_operations(data.get("jobs"), "operations")
        listed = data.get("machines") or []
        if not isinstance(listed, list | tuple):
            return data
        names = {_name(m.get("name") if isinstance(m, Mapping) else m) for m in listed}
        used = dict.fromkeys(
            _name(option.get("machine"))
            for job in _objects(data, "jobs")
            for step in _objects(job, "operations")
            for option in (step, *_objects(step, "choices"))
        )
        return {**data, "machines": [*listed, *(n for n in used if n and n not in names)]}

    @cached_property
    def job_named(self) -> dict[str, RoutedJob]:
        return {job.name: job for job in self.jobs}

    def check_jobs(self) -> None:
        """Every machine of a route is one of the shop's, since the routes complete the list."""


def _objects(data: Mapping[str, Any], key: str) -> Iterator[Mapping[str, Any]]:
    entries = data.get(key)
    return (
        (e for e in entries if isinstance(e, Mapping))
        if isinstance(entries, list | tuple)
        else iter(())
    )


def _name(value: Any) -> str | None:
    """None for a bad name, which its own field then reports in the right place."""
    try:
        return machine_text(value)
    except ValueError:
        return None
