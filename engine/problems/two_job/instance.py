"""The two-job instance."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, Self, TypeVar

from pydantic import ValidationInfo, field_validator

from engine.model.conversion import Written
from engine.model.downtime import Downtime
from engine.model.fields import MachineKey, Share
from engine.model.instance import Instance
from engine.model.route import NamedWindow, RouteJob, Step
from engine.model.time import Number
from engine.problems.two_job.notes import doubts
from engine.problems.two_job.precedence import (
    Precedence,
    Precedences,
    refuse_cycle,
    require_known_steps,
)
from engine.solvers.two_job.objectives import Objective
from engine.solvers.two_job.shop import Model, make_model

OnMachine = TypeVar("OnMachine", Step, NamedWindow)


class TwoJobInstance(Instance[RouteJob]):
    variant: Literal["two_job"] = "two_job"
    objective: Objective = "makespan"
    redo: Share = 0
    downtime: Downtime[NamedWindow] = ()
    precedence: Precedences = ()

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        instance = super().from_dict(data)
        instance._notes += tuple(
            doubts(instance.jobs, instance.downtime, instance.precedence, instance.objective)
        )
        return instance

    @field_validator("jobs", mode="before")
    @classmethod
    def _require_two_jobs(cls, jobs: Any) -> Any:
        if isinstance(jobs, list | tuple) and len(jobs) != 2:
            count = "is 1 job" if len(jobs) == 1 else f"are {len(jobs):,} jobs"
            raise ValueError(f"there {count}: a two-job shop has exactly 2. Give two.")
        return jobs

    @field_validator("jobs")
    @classmethod
    def _spell_routes_alike(cls, jobs: tuple[RouteJob, ...]) -> tuple[RouteJob, ...]:
        spellings = _spellings(jobs)
        return tuple(
            job.model_copy(update={"operations": _respelt(job.operations, spellings)})
            for job in jobs
        )

    @field_validator("downtime")
    @classmethod
    def _spell_downtime_alike(
        cls, windows: tuple[NamedWindow, ...], info: ValidationInfo
    ) -> tuple[NamedWindow, ...]:
        return _respelt(windows, _spellings(info.data.get("jobs", ())))

    @field_validator("precedence")
    @classmethod
    def _check_precedence(
        cls, entries: tuple[Precedence, ...], info: ValidationInfo
    ) -> tuple[Precedence, ...]:
        if jobs := info.data.get("jobs"):
            require_known_steps(jobs, entries)
            refuse_cycle(jobs, entries)
        return entries

    def redo_of(self, step: Step) -> Number:
        """The share of a step's progress that a crossable window costs."""
        if not step.splittable:
            return 1
        return self.redo if step.redo is None else step.redo

    @cached_property
    def written(self) -> Written:
        """Here a job without a due date is due at 0."""
        data = self.to_dict()
        return {**data, "jobs": [{"due": 0, **job} for job in data["jobs"]]}

    @cached_property
    def model(self) -> Model:
        return make_model(self.shop_model)

    def largest_total(self) -> int:
        return self.model.largest_total


def _spellings(jobs: Iterable[RouteJob]) -> dict[str, MachineKey]:
    """The number 3 and the text "3" are one machine, written as the routes first write it."""
    spellings: dict[str, MachineKey] = {}
    for job in jobs:
        for step in job.operations:
            spellings.setdefault(str(step.machine), step.machine)
    return spellings


def _respelt(
    records: Sequence[OnMachine], spellings: Mapping[str, MachineKey]
) -> tuple[OnMachine, ...]:
    machines = (spellings.get(str(record.machine), record.machine) for record in records)
    return tuple(
        record if record.machine == machine else record.model_copy(update={"machine": machine})
        for record, machine in zip(records, machines, strict=True)
    )
