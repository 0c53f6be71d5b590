"""Random instances. The defaults are Huo and Zhao's: one resumable window on machine 1."""

from random import Random
from typing import Any, Literal

from pydantic import Field

from engine.base.limits import MAX_WINDOWS
from engine.problems.availability.instance import Objective
from engine.problems.problem import Settings


class AvailabilitySettings(Settings):
    objective: Objective = Field("total_completion", title="Objective")
    max_time: int = Field(50, ge=1, le=10**7, title="Longest time")
    times: Literal["independent", "close"] = Field(
        "independent",
        title="A job's two times",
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
    windows_m1: int = Field(1, ge=0, le=MAX_WINDOWS // 2, title="Windows on machine 1")
    windows_m2: int = Field(0, ge=0, le=MAX_WINDOWS // 2, title="Windows on machine 2")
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

    def build(self, random: Random) -> dict[str, Any]:
        jobs = [self._job(random) for _ in range(self.jobs)]
        downtime = [
            *self._windows(random, 1, self.windows_m1, sum(job["m1"] for job in jobs)),
            *self._windows(random, 2, self.windows_m2, sum(job["m2"] for job in jobs)),
        ]
        for window in downtime:
            window["crossable"] = random.randrange(100) >= self.uncrossable_percent
        return {"objective": self.objective, "redo": self.redo, "jobs": jobs, "downtime": downtime}

    def _job(self, random: Random) -> dict[str, int]:
        if self.times == "independent":
            return {"m1": random.randint(1, self.max_time), "m2": random.randint(1, self.max_time)}
        spread = self.max_time // 10
        first = random.randint(spread + 1, self.max_time)
        return {"m1": first, "m2": first + random.randint(-spread, spread)}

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
