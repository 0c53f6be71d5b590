"""The one shop model: machines, and jobs made of steps. Every extra is optional.

Times, weights and shares are whole ticks. Machines, jobs and steps refer to each other by index.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd
from typing import NamedTuple

from engine.model.calendar import Clock, WorkingTime
from engine.model.fields import MachineKey
from engine.model.objectives import OBJECTIVES
from engine.model.stops import Stop, merged
from engine.model.time import TICKS


class Choice(NamedTuple):
    """A machine that can do a step, and how long the whole batch takes there."""

    machine: int
    time: int


class Step(NamedTuple):
    """One operation of a job. `number` is its place in the file's route or line, from 1.

    `redo` is the share of progress that it loses at a window, or UNSPLITTABLE. `release` includes
    the job's. The changeover before it starts no earlier than `changeover_from`. A `pinned` step
    starts exactly at its release, on its one choice, and on `copy` (from 0) if that is given.
    `waits_for` holds (job, count) pairs: that many steps of that job must have ended first.
    """

    number: int
    choices: tuple[Choice, ...]
    redo: int = 0
    release: int = 0
    tail: int = 0
    changeover_from: int = 0
    pinned: bool = False
    copy: int | None = None
    waits_for: tuple[tuple[int, int], ...] = ()


class Job(NamedTuple):
    """Skipped steps are not in `steps`. `position` is a fixed place in a flow line, from 0."""

    name: str
    steps: tuple[Step, ...]
    release: int = 0
    due: int | None = None
    weight: int = TICKS
    family: str = ""
    position: int | None = None
    quantity: int = TICKS


class Machine(NamedTuple):
    """`key` is what results call it. `count` identical copies share its stops and changeovers.

    `setups` maps (from, to) families to a time, with None for any family. `stops` does not hold
    the breaks between `shifts` until the shop is expanded.
    """

    key: MachineKey
    name: str
    count: int = 1  # type: ignore[assignment]
    stops: tuple[Stop, ...] = ()
    setups: Mapping[tuple[str | None, str | None], int] = {}
    shifts: WorkingTime | None = None

    def changeover(self, before: str, after: str) -> int:
        """The time between two operations of these families. The most specific entry counts."""
        if before != after and self.setups:
            for entry in ((before, after), (None, after), (before, None), (None, None)):
                if entry in self.setups:
                    return self.setups[entry]
        return 0


class Maintenance(NamedTuple):
    """A stop that a solver places: it starts at `earliest` or later, and ends by `latest`."""

    machine: int
    duration: int
    earliest: int
    latest: int


class Resource(NamedTuple):
    """One copy of one machine, counted from 0. It does one operation at a time."""

    machine: int
    copy: int


@dataclass(frozen=True, eq=False)
class Shop:
    """In a `permutation` shop, a flow line, all machines take the jobs in one order."""

    machines: tuple[Machine, ...]
    jobs: tuple[Job, ...]
    permutation: bool
    objective: str = "makespan"
    maintenance: tuple[Maintenance, ...] = ()
    clock: Clock | None = None

    @cached_property
    def has_shifts(self) -> bool:
        return any(machine.shifts for machine in self.machines)

    @cached_property
    def resources(self) -> tuple[Resource, ...]:
        return tuple(
            Resource(index, copy)
            for index, machine in enumerate(self.machines)
            for copy in range(machine.count)
        )

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """All steps, job by job."""
        return tuple(step for job in self.jobs for step in job.steps)

    @cached_property
    def extras(self) -> frozenset[str]:
        """What this shop has beyond plain times. A solver's `supports` lists those it can take."""
        steps, machines = self.steps, self.machines
        used = {
            "stops": any(machine.stops for machine in machines),
            "shifts": self.has_shifts,
            "lost_work": any(self._shares_lost),
            "setups": any(any(machine.setups.values()) for machine in machines),
            "copies": any(machine.count > 1 for machine in machines),
            "choices": any(len(step.choices) > 1 for step in steps),
            "releases": any(step.release for step in steps),
            "tails": any(step.tail for step in steps),
            "pins": any(step.pinned for step in steps),
            "precedence": any(step.waits_for for step in steps),
            "positions": any(job.position is not None for job in self.jobs),
            "skips": self.permutation and len(steps) < len(self.jobs) * len(machines),
            "maintenance": bool(self.maintenance),
        }
        return frozenset(name for name, present in used.items() if present)

    def has_only(self, *extras: str) -> bool:
        """Whether the shop has no extras but these. A new extra thus gates every old solver."""
        return self.extras <= set(extras)

    @cached_property
    def grain(self) -> int:
        """The most ticks that divide every time. Losing a part of the work needs single ticks."""
        if any(0 < share < TICKS for share in self._shares_lost):
            return 1
        times = [choice.time for step in self.steps for choice in step.choices]
        times += (t for step in self.steps for t in (step.release, step.tail, step.changeover_from))
        times += (time for job in self.jobs for time in (job.release, job.due or 0))
        times += (time for task in self.maintenance for time in task[1:])
        for machine in self.machines:
            times += (edge for stop in machine.stops for edge in stop[:2])
            times += machine.setups.values()
        return gcd(*times) or TICKS

    @cached_property
    def horizon(self) -> int:
        """No plan whose operations start as early as they can ends later, tails included."""
        dates = [job.release for job in self.jobs] + [step.release for step in self.steps]
        dates += (machine.stops[-1].end for machine in self.machines if machine.stops)
        dates += (task.latest for task in self.maintenance)
        setups = [max(machine.setups.values(), default=0) for machine in self.machines]
        work = sum(max(time + setups[m] for m, time in step.choices) for step in self.steps)
        return max(dates) + work + max((step.tail for step in self.steps), default=0)

    @cached_property
    def weight_unit(self) -> int:
        """The most ticks that divide every weight that the objective reads."""
        if not OBJECTIVES[self.objective].weights:
            return TICKS
        return gcd(*(job.weight for job in self.jobs)) or TICKS

    @cached_property
    def largest_total(self) -> int:
        """An upper bound on any time in ticks, and on any cost in a kernel's units."""
        objective, factor = OBJECTIVES[self.objective], 1
        if objective.weights:
            factor = sum(job.weight for job in self.jobs) // self.weight_unit
        elif objective.adds:
            factor = len(self.jobs)
        reach = max(self.horizon, *(abs(job.due or 0) for job in self.jobs))
        return max(reach, (reach // self.grain + 1) * factor)

    def with_maintenance_at(self, starts: Sequence[int]) -> "Shop":
        """The shop in which each task of maintenance has become a window."""
        machines, placed = list(self.machines), dict[int, list[Stop]]()
        for task, start in zip(self.maintenance, starts, strict=True):
            placed.setdefault(task.machine, []).append(Stop(start, start + task.duration))
        for index, stops in placed.items():
            machine = machines[index]
            machines[index] = machine._replace(stops=merged((*machine.stops, *stops)))
        return replace(self, machines=tuple(machines), maintenance=())

    @cached_property
    def _shares_lost(self) -> set[int]:
        """Each share that some step can lose at some stop."""
        kinds = [{Stop(0, 0, *stop[2:]) for stop in machine.stops} for machine in self.machines]
        for task in self.maintenance:
            kinds[task.machine].add(Stop(0, 0))
        met = {(choice.machine, step.redo) for step in self.steps for choice in step.choices}
        return {stop.share_lost(redo) for machine, redo in met for stop in kinds[machine]}
