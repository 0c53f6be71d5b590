"""Random job shops. By default each job visits every machine once, in a random order."""

from random import Random
from typing import Any, Literal

from pydantic import Field

from engine.base.errors import InputError
from engine.base.limits import MAX_ALL_OPERATIONS, MAX_JOBS, MAX_MACHINES, MAX_WINDOWS
from engine.model.objectives import OBJECTIVES, ObjectiveName
from engine.problems.problem import Settings


class JobShopSettings(Settings):
    jobs: int = Field(8, ge=1, le=MAX_JOBS, title="Jobs")
    machines: int = Field(5, ge=1, le=MAX_MACHINES, title="Machines")
    objective: ObjectiveName = Field("makespan", title="Objective")
    max_time: int = Field(99, ge=1, le=10**7, title="Longest time")
    routes: Literal["shuffled", "random", "line", "one_step"] = Field(
        "shuffled",
        title="Routes",
        description="Shuffled: each machine once, in any order. Random: machines may be missed or "
        "visited again. Line: each machine once, in one order. One step: a single operation.",
    )
    choices: int = Field(
        1,
        ge=1,
        le=20,
        title="Machines an operation",
        description="An operation can run on up to this many machines, with a time for each.",
    )
    copies: int = Field(1, ge=1, le=MAX_MACHINES, title="Copies of each machine")
    due_percent: int = Field(
        150,
        ge=0,
        le=100_000,
        title="Due after, %",
        description="Of the job's own work, from its release. For objectives with due dates.",
    )
    release_percent: int = Field(
        0, ge=0, le=1000, title="Releases within, %", description="Of a machine's average load."
    )
    windows: int = Field(0, ge=0, le=MAX_WINDOWS, title="Windows a machine")
    down_percent: int = Field(
        10, ge=1, le=90, title="Downtime, %", description="Of the time that the jobs need."
    )
    redo: float = Field(
        0, ge=0, le=1, title="Redo", description="The share of progress lost at a window."
    )

    def build(self, random: Random) -> dict[str, Any]:
        self._refuse_excess()
        names = [f"M{number}" for number in range(1, self.machines + 1)]
        routes = [self._route(random, names) for _ in range(self.jobs)]
        lengths = [sum(step.get("choices", [step])[0]["time"] for step in r) for r in routes]
        load = sum(lengths) // (self.machines * self.copies)
        # Downtime is drawn last, so that a seed's jobs are the same with and without it.
        jobs = [self._job(random, *pair, load) for pair in zip(routes, lengths, strict=True)]
        return {
            "format": 2,
            "objective": self.objective,
            "redo": self.redo,
            "machines": [{"name": name, "count": self.copies} for name in names],
            "jobs": jobs,
            "downtime": self._downtime(
                random, names, max(load, *lengths) + min(load, *lengths) // 2
            ),
        }

    def _refuse_excess(self) -> None:
        steps = 1 if self.routes == "one_step" else self.machines
        for field, count, what, limit in (
            ("jobs", self.jobs * steps, "operations", MAX_ALL_OPERATIONS),
            ("windows", self.windows * self.machines, "windows", MAX_WINDOWS),
            ("copies", self.copies * self.machines, "machines", MAX_MACHINES),
        ):
            if count > limit:
                reason = f"that makes {count:,} {what}: the limit is {limit:,}. Ask for fewer."
                raise InputError(reason, field, (field,))

    def _route(self, random: Random, names: list[str]) -> list[dict[str, Any]]:
        if self.routes == "shuffled":
            visits = random.sample(names, len(names))
        elif self.routes == "line":
            visits = names
        else:
            visits = random.choices(names, k=1 if self.routes == "one_step" else len(names))
        return [self._step(random, machine, names) for machine in visits]

    def _step(self, random: Random, machine: str, names: list[str]) -> dict[str, Any]:
        time = random.randint(1, self.max_time)
        count = random.randint(1, min(self.choices, len(names)))
        if count == 1:
            return {"machine": machine, "time": time}
        others = [name for name in random.sample(names, count) if name != machine][: count - 1]
        times = [random.randint(-(-time * 2 // 3), time * 3 // 2) for _ in others]
        pairs = zip([machine, *others], [time, *times], strict=True)
        return {"choices": [{"machine": name, "time": own} for name, own in pairs]}

    def _job(
        self, random: Random, route: list[dict[str, Any]], length: int, load: int
    ) -> dict[str, Any]:
        release = int(random.random() * load * self.release_percent / 100)
        job: dict[str, Any] = {"operations": route, "release": release}
        weight = random.choice((1, 2, 2, 2, 4))
        if OBJECTIVES[self.objective].dues:
            job["due"] = release + length * self.due_percent // 100
        if OBJECTIVES[self.objective].weights:
            job["weight"] = weight
        return job

    def _downtime(self, random: Random, names: list[str], horizon: int) -> list[dict[str, Any]]:
        """Each machine has one window in each of `windows` equal stretches."""
        stretch = max(2, horizon * 100 // (100 - self.down_percent) // max(1, self.windows))
        length = max(1, stretch * self.down_percent // 100)
        return [
            {"machine": name, "start": start, "end": start + length}
            for name in names
            for number in range(self.windows)
            for start in [number * stretch + random.randint(1, stretch - length)]
        ]
