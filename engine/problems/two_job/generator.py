"""Random routes, with downtime spread over the time that they need."""

from random import Random
from typing import Any, Literal

from pydantic import Field

from engine.base.errors import InputError
from engine.base.limits import MAX_OPERATIONS, MAX_WINDOWS
from engine.model.objectives import OBJECTIVES
from engine.problems.problem import Settings
from engine.solvers.two_job.objectives import Objective

_REDO = {"resumable": 0, "semi_resumable": 0.5, "non_resumable": 1, "mixed": 0}


class TwoJobSettings(Settings):
    jobs: int = Field(
        20,
        ge=1,
        le=MAX_OPERATIONS,
        title="Operations a job",
        description="There are always two jobs: this is the length of each route.",
    )
    machines: int = Field(4, ge=1, le=MAX_OPERATIONS, title="Machines")
    objective: Objective = Field("makespan", title="Objective")
    max_time: int = Field(20, ge=1, le=10**7, title="Longest time")
    windows: int = Field(2, ge=0, le=MAX_WINDOWS, title="Windows a machine")
    down_percent: int = Field(
        10, ge=1, le=90, title="Downtime, %", description="Of the time that the jobs need."
    )
    interruption: Literal["resumable", "semi_resumable", "non_resumable", "mixed"] = Field(
        "resumable",
        title="Interrupted work is",
        description="Mixed draws a kind for each operation, and makes some windows not crossable.",
    )
    side_constraints: bool = Field(False, title="Releases, tails and precedences")

    def build(self, random: Random) -> dict[str, Any]:
        routes = [[self._step(random) for _ in range(self.jobs)] for _ in range(2)]
        lengths = [sum(step["time"] for step in route) for route in routes]
        # About what the jobs need: the fewer the machines, the more they wait for each other.
        horizon = max(lengths) + min(lengths) // self.machines
        used = sorted({step["machine"] for route in routes for step in route})
        return {
            "objective": self.objective,
            "redo": _REDO[self.interruption],
            "downtime": self._downtime(random, used, horizon),
            "precedence": self._constrain(random, routes, horizon) if self.side_constraints else [],
            "jobs": [self._job(random, *pair) for pair in zip(routes, lengths, strict=True)],
        }

    def _step(self, random: Random) -> dict[str, Any]:
        machine = f"M{random.randint(1, self.machines)}"
        step: dict[str, Any] = {"machine": machine, "time": random.randint(1, self.max_time)}
        if self.interruption == "mixed":
            step |= random.choice([{}, {"redo": 0.5}, {"redo": 1}, {"splittable": False}])
        return step

    def _job(self, random: Random, route: list[dict[str, Any]], length: int) -> dict[str, Any]:
        job: dict[str, Any] = {"operations": route}
        due, weight = random.randint(length, length * 5 // 4), random.randint(1, 5)
        if OBJECTIVES[self.objective].dues:
            job["due"] = due
        if OBJECTIVES[self.objective].weights:
            job["weight"] = weight
        return job

    def _downtime(self, random: Random, machines: list[str], horizon: int) -> list[dict[str, Any]]:
        """Each machine has one window in each of `windows` equal stretches."""
        if len(machines) * self.windows > MAX_WINDOWS:
            raise InputError(
                f"{self.windows:,} windows on each of {len(machines):,} machines are more than "
                f"the limit of {MAX_WINDOWS:,}. Ask for fewer.",
                "windows",
                ("windows",),
            )
        stretch = max(2, horizon * 100 // (100 - self.down_percent) // max(1, self.windows))
        length = max(1, stretch * self.down_percent // 100)
        downtime = []
        for machine in machines:
            for number in range(self.windows):
                start = number * stretch + random.randint(1, stretch - length)
                crossable = self.interruption != "mixed" or random.random() < 0.75
                window = {"machine": machine, "start": start, "end": start + length}
                downtime.append(window | {"crossable": crossable})
        return downtime

    def _constrain(
        self, random: Random, routes: list[list[dict[str, Any]]], horizon: int
    ) -> list[dict[str, Any]]:
        """Give a fifth of the steps a release, and a fifth a tail; return the precedences."""
        for route in routes:
            for place, step in enumerate(route):
                if random.random() < 0.2:
                    step["release"] = random.randint(0, horizon * place // self.jobs)
                if random.random() < 0.2 and OBJECTIVES[self.objective].tails:
                    step["tail"] = random.randint(0, horizon * (self.jobs - place) // self.jobs)
        # Each leads to a later step, so there is no cycle.
        precedence = []
        for step_number in random.sample(range(1, self.jobs), -(-(self.jobs - 1) // 10)):
            first, second = random.sample(["J1", "J2"], 2)
            later = random.randint(step_number + 1, min(self.jobs, step_number + 5))
            precedence.append({"before": [first, step_number], "after": [second, later]})
        return precedence
