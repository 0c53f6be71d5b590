"""Random instances that meet H2's premise."""

from random import Random
from typing import Any

from pydantic import Field

from engine.problems.problem import Settings


class SemiOnlineSettings(Settings):
    max_time: int = Field(50, ge=1, le=10**7, title="Longest time")
    length_percent: int = Field(
        20,
        ge=0,
        le=50,
        title="Window length, %",
        description="Machine 2's window, as a share of the busier machine's work. 0 gives none.",
    )

    def build(self, random: Random) -> dict[str, Any]:
        jobs = [
            {"m1": random.randint(1, self.max_time), "m2": random.randint(1, self.max_time)}
            for _ in range(self.jobs)
        ]
        # No schedule is shorter than a machine's work, so the window ends by half the optimum.
        load = max(sum(job[machine] for job in jobs) for machine in ("m1", "m2"))
        length = load * self.length_percent // 100
        start = random.randint(0, load // 2 - length)
        downtime = [{"machine": 2, "start": start, "end": start + length}] if length else []
        return {"jobs": jobs, "downtime": downtime}
