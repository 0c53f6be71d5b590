"""The availability instance of format 2: a flow line of any length."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import field_validator, model_validator

from engine.base.errors import InputError, quoted
from engine.base.plurals import counted
from engine.model.extras import ShopJob
from engine.model.fields import Amount, default_machine_name
from engine.model.shop_instance import ShopInstance, limit_operations
from engine.model.time import Number


class LineJob(ShopJob):
    """One time for each machine; None skips it. `position` counts from 1, or from -1 at the end."""

    times: tuple[Amount | None, ...]
    position: int | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_two_times(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and "times" not in data and data.keys() & {"m1", "m2"}:
            rest = {key: value for key, value in data.items() if key not in ("m1", "m2")}
            return {**rest, "times": [data.get("m1"), data.get("m2")]}
        return data

    @field_validator("times")
    @classmethod
    def _has_a_step(cls, times: tuple[Number | None, ...]) -> tuple[Number | None, ...]:
        if all(time is None for time in times):
            raise ValueError("the job has no step. Give it a time on a machine, or remove it.")
        return times

    @property
    def m1(self) -> Number | None:
        return self.times[0]

    @property
    def m2(self) -> Number | None:
        return self.times[1] if len(self.times) > 1 else None


class FlowLineInstance(ShopInstance[LineJob]):
    variant: Literal["availability"] = "availability"

    @model_validator(mode="before")
    @classmethod
    def _name_machines(cls, data: Any) -> Any:
        """Without names, the first job's times count the machines, and a number is a place."""
        if not isinstance(data, Mapping):
            return data
        limit_operations(jobs := data.get("jobs"), "times")
        if data.get("machines") or not (isinstance(jobs, list | tuple) and jobs):
            return data
        times = jobs[0].get("times") if isinstance(jobs[0], Mapping) else None
        count = len(times) if isinstance(times, list | tuple) else 2
        return with_machine_names(data, [default_machine_name(k + 1) for k in range(count)])

    def check_jobs(self) -> None:
        for place, machine in enumerate(self.machines):
            if machine.count > 1:
                raise InputError(
                    'a flow line has one of each machine. For copies, use the variant "job_shop".',
                    location=("machines", place, "count"),
                )
        for place, job in enumerate(self.jobs):
            if len(job.times) != len(self.machines):
                raise InputError(
                    f"the job has {counted(len(job.times), 'time')} for "
                    f"{counted(len(self.machines), 'machine')}. Give one for each machine, and "
                    "null where the job skips it.",
                    location=("jobs", place, "times"),
                )
        self._check_positions()

    def _check_positions(self) -> None:
        count, holders = len(self.jobs), dict[int, str]()
        for place, job in enumerate(self.jobs):
            if job.position is None:
                continue
            location = ("jobs", place, "position")
            if not 1 <= abs(job.position) <= count:
                raise InputError(
                    f"there is no position {quoted(job.position)}. Use 1 to {count:,}, or -1 for "
                    "the last.",
                    location=location,
                )
            position = job.position % (count + 1)
            if (holder := holders.setdefault(position, job.name)) != job.name:
                raise InputError(
                    f"{quoted(holder)} and {quoted(job.name)} both have position {position}. Move "
                    "or free one of them.",
                    location=location,
                )

    def changed(self, **keys: Any) -> Any:
        from engine.problems import from_dict

        return from_dict({**self.to_dict(), **keys})


def with_machine_names(data: Mapping[str, Any], names: list[str]) -> dict[str, Any]:
    """The JSON form with these machines, whose places in other entries become their names."""
    by_place = {str(place): name for place, name in enumerate(names, 1)}

    def named(entry: Any) -> Any:
        place = str(entry.get("machine")) if isinstance(entry, Mapping) else None
        return {**entry, "machine": by_place[place]} if place in by_place else entry

    lists = (key for key in ("downtime", "setups", "maintenance", "pins") if key in data)
    renamed = {k: list(map(named, data[k])) for k in lists if isinstance(data[k], list | tuple)}
    return {**data, **renamed, "machines": names}
