"""Random instances: a nominal time for each operation, and a spread either way."""

from random import Random
from typing import Any

from pydantic import Field

from engine.base.errors import InputError
from engine.model.time import TICKS, Number, from_ticks
from engine.problems.problem import Settings


class IntervalSettings(Settings):
    min_time: int = Field(10, ge=0, le=10**7, title="Shortest nominal time")
    max_time: int = Field(50, ge=1, le=10**7, title="Longest nominal time")
    spread_percent: int = Field(
        30,
        ge=0,
        le=100,
        title="Spread, % either way",
        description="How far a time may fall short of its nominal time, or overrun it.",
    )
    uneven: bool = Field(
        False,
        title="Uneven ranges",
        description="Each end of each range lies anywhere within the spread.",
    )

    def build(self, random: Random) -> dict[str, Any]:
        if self.min_time > self.max_time:
            raise InputError(
                f"the shortest nominal time, {self.min_time:,}, is above the longest, "
                f"{self.max_time:,}. Swap them, or correct one.",
                "min_time",
            )
        jobs = [{"m1": self._range(random), "m2": self._range(random)} for _ in range(self.jobs)]
        return {"jobs": jobs}

    def _range(self, random: Random) -> list[Number]:
        percent = random.randint(self.min_time, self.max_time) * TICKS // 100
        return [from_ticks(percent * (100 + side * self._spread(random))) for side in (-1, 1)]

    def _spread(self, random: Random) -> int:
        return random.randint(0, self.spread_percent) if self.uneven else self.spread_percent
