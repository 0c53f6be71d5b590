"""Random flow lines. The defaults are Huo and Zhao's: two machines, and one resumable window."""

from random import Random
from typing import Any, Literal, Self

from pydantic import Field, model_serializer, model_validator

from engine.base.errors import InputError
from engine.base.limits import MAX_ALL_OPERATIONS, MAX_MACHINES, MAX_WINDOWS, limit_windows
from engine.model.objectives import OBJECTIVES, ObjectiveName
from engine.problems.availability.instance import OBJECTIVE_LABELS
from engine.problems.problem import Settings

_MODULUS = 2**31 - 1
# A study's key holds its settings. These came later, so they count only where they are used.
_FOR_LONGER_LINES = (
    "machines",
    "windows_each",
    "tardiness_percent",
    "due_range_percent",
    "max_weight",
    "taillard_seed",
)


def taillard_times(seed: int, jobs: int, machines: int) -> list[list[int]]:
    """A row for each job, as in Taillard's "Benchmarks for basic scheduling problems"."""
    rows: list[list[int]] = [[] for _ in range(jobs)]
    for _ in range(machines):
        for row in rows:
            seed = 16807 * seed % _MODULUS
            row.append(1 + 99 * seed // _MODULUS)
    return rows


class AvailabilitySettings(Settings):
    machines: int = Field(2, ge=1, le=MAX_MACHINES, title="Machines")
    objective: ObjectiveName = Field("total_completion", title="Objective")
    max_time: int = Field(50, ge=1, le=10**7, title="Longest time")
    times: Literal["independent", "close"] = Field(
        "independent",
        title="A job's times",
        description="Close: they differ by at most a tenth of the longest time. That makes the "
        "makespan hard to prove.",
    )
    quarter: int = Field(
        2,
        ge=1,
        le=4,
        title="Window starts in quarter",
        description="The quarter of its total work in which a machine's only window starts. "
        "Several windows start anywhere.",
    )
    length_percent: int = Field(
        20,
        ge=0,
        le=1000,
        title="Window length, %",
        description="A machine's windows together, as a share of its total work. 0 gives no "
        "downtime.",
    )
    windows_m1: int = Field(
        1, ge=0, le=MAX_WINDOWS // 2, title="Windows on machine 1", description="For two machines."
    )
    windows_m2: int = Field(
        0, ge=0, le=MAX_WINDOWS // 2, title="Windows on machine 2", description="For two machines."
    )
    windows_each: int = Field(
        0,
        ge=0,
        le=MAX_WINDOWS,
        title="Windows on each machine",
        description="For any number of machines. If above 0, it replaces the two counts before.",
    )
    max_window: int = Field(
        0,
        ge=0,
        le=10**9,
        title="Longest window",
        description="If above 0, each window's length is drawn up to this, and the length in % "
        "is not used.",
    )
    redo: float = Field(
        0,
        ge=0,
        le=1,
        title="Redo",
        description="The share of its progress that interrupted work loses.",
    )
    uncrossable_percent: int = Field(
        0,
        ge=0,
        le=100,
        title="Not crossable, %",
        description="The chance that no operation may be split by a window.",
    )

    tardiness_percent: int = Field(
        40,
        ge=0,
        le=100,
        title="Due dates early by, %",
        description="For objectives with due dates: how far their mean lies before the end of the "
        "work.",
    )
    due_range_percent: int = Field(
        60,
        ge=0,
        le=200,
        title="Due dates spread over, %",
        description="The range of the due dates, as a share of the time that the work takes.",
    )
    max_weight: int = Field(
        5, ge=1, le=1000, title="Largest weight", description="For objectives with weights."
    )
    taillard_seed: int = Field(
        0,
        ge=0,
        le=_MODULUS - 1,
        title="Taillard's seed",
        description="If above 0, the times are those of Taillard's generator, from 1 to 99. "
        "873654221 with 20 jobs and 5 machines gives his first instance.",
    )

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.machines != 2 and (self.windows_m1 > 1 or self.windows_m2):
            raise InputError(
                "windows_m1 and windows_m2 are for two machines. Use windows_each.", "machines"
            )
        if (count := self.jobs * self.machines) > MAX_ALL_OPERATIONS:
            raise InputError(
                f"that gives {count:,} operations: the limit is {MAX_ALL_OPERATIONS:,}. Use fewer "
                "jobs or machines.",
                "machines",
            )
        limit_windows(self.windows_each * self.machines)
        return self

    @model_serializer(mode="wrap")
    def _as_released(self, write: Any) -> dict[str, Any]:
        unused = {
            k for k in _FOR_LONGER_LINES if getattr(self, k) == type(self).model_fields[k].default
        }
        return {key: value for key, value in write(self).items() if key not in unused}

    def build(self, random: Random) -> dict[str, Any]:
        if self.taillard_seed:
            rows = taillard_times(self.taillard_seed, self.jobs, self.machines)
        else:
            rows = [self._times(random) for _ in range(self.jobs)]
        loads = [sum(column) for column in zip(*rows, strict=True)]
        counts = [self.windows_each] * self.machines
        if self.machines == 2 and not self.windows_each:
            counts = [self.windows_m1, self.windows_m2]
        downtime = [
            window
            for machine, (count, load) in enumerate(zip(counts, loads, strict=True), 1)
            for window in self._windows(random, machine, count, load)
        ]
        for window in downtime:
            window["crossable"] = random.randrange(100) >= self.uncrossable_percent
        data = {"objective": self.objective, "redo": self.redo, "downtime": downtime}
        if self.machines == 2 and self.objective in OBJECTIVE_LABELS:
            return {**data, "jobs": [{"m1": first, "m2": second} for first, second in rows]}
        # The busiest machine's load, with an average job's time on the others.
        span = max(loads) + (sum(loads) - max(loads)) // self.jobs
        return {**data, "format": 2, "jobs": [self._job(random, row, span) for row in rows]}

    def _times(self, random: Random) -> list[int]:
        if self.times == "independent":
            return [random.randint(1, self.max_time) for _ in range(self.machines)]
        spread = self.max_time // 10
        first = random.randint(spread + 1, self.max_time)
        return [first, *(first + random.randint(-spread, spread) for _ in range(self.machines - 1))]

    def _job(self, random: Random, times: list[int], span: int) -> dict[str, Any]:
        """Due dates as Potts and Van Wassenhove draw them."""
        job: dict[str, Any] = {"times": times}
        if OBJECTIVES[self.objective].dues:
            middle, reach = 200 - 2 * self.tardiness_percent, self.due_range_percent
            due = random.randint(span * (middle - reach) // 200, span * (middle + reach) // 200)
            job["due"] = max(due, 0)
        if OBJECTIVES[self.objective].weights:
            job["weight"] = random.randint(1, self.max_weight)
        return job

    def _windows(self, random: Random, machine: int, count: int, load: int) -> list[dict[str, Any]]:
        """Each window opens after a different amount of work, so that no two merge."""
        if count == 0 or not (self.max_window or self.length_percent):
            return []
        if count == 1:
            worked = [random.randint(load * (self.quarter - 1) // 4, load * self.quarter // 4)]
        else:
            worked = sorted(random.sample(range(max(load, count)), count))
        even_length = -(-load * self.length_percent // (100 * count))
        windows, down = [], 0
        for work in worked:
            length = random.randint(1, self.max_window) if self.max_window else even_length
            windows.append({"machine": machine, "start": work + down, "end": work + down + length})
            down += length
        return windows
