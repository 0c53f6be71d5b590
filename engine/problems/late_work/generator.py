"""The random instances of Błażewicz, Pesch, Sterna and Werner, by default their small ones."""

from random import Random
from typing import Any, Self

from pydantic import Field, model_validator

from engine.problems.problem import Settings


class LateWorkSettings(Settings):
    min_time: int = Field(1, ge=0, le=10**7, title="Shortest time")
    max_time: int = Field(10, ge=1, le=10**7, title="Longest time")
    min_weight: int = Field(1, ge=0, le=10**6, title="Smallest weight")
    max_weight: int = Field(5, ge=1, le=10**6, title="Largest weight")
    due_percent: int = Field(
        30,
        ge=0,
        le=200,
        title="Due date, % of load",
        description="As a share of a machine's mean load, which is half of all the work.",
    )
    shorter_first_percent: int = Field(
        50,
        ge=0,
        le=100,
        title="Shorter on machine 1, %",
        description="The share of jobs that take less time on machine 1 than on machine 2.",
    )

    @model_validator(mode="after")
    def _ranges_are_not_empty(self) -> Self:
        for low, high, what in (
            (self.min_time, self.max_time, "time"),
            (self.min_weight, self.max_weight, "weight"),
        ):
            if low > high:
                raise ValueError(
                    f"the smallest {what}, {low}, is above the largest, {high}. Swap or "
                    "correct them."
                )
        if self.min_time == self.max_time and self.shorter_first_percent:
            raise ValueError(
                f"every time would be {self.max_time}, so no job can be shorter on machine 1. "
                "Widen the range of times, or set that share to 0."
            )
        return self

    def build(self, random: Random) -> dict[str, Any]:
        """One seed gives the same times, whatever the weights and the due date."""
        shorter = (self.jobs * self.shorter_first_percent + 50) // 100
        times = [self._times(random, place < shorter) for place in range(self.jobs)]
        random.shuffle(times)
        jobs = [
            {"m1": m1, "m2": m2, "weight": random.randint(self.min_weight, self.max_weight)}
            for m1, m2 in times
        ]
        return {"due": sum(map(sum, times)) * self.due_percent // 200, "jobs": jobs}

    def _times(self, random: Random, shorter_first: bool) -> tuple[int, int]:
        while True:
            m1, m2 = (random.randint(self.min_time, self.max_time) for _ in range(2))
            if (m1 < m2) == shorter_first:
                return m1, m2
