"""Which jobs of a schedule are early, partly late and late, and what each costs."""

from fractions import Fraction
from typing import NamedTuple

from engine.model.time import TICKS, to_ticks
from engine.problems.late_work.instance import LateWorkInstance, WeightedJob
from engine.schedule.result import Result

EARLY, PARTLY_LATE, LATE = "Early", "Partly late", "Late"


class JobOutcome(NamedTuple):
    """`late1` and `late2` are the ticks of work after the due date on each machine."""

    job: WeightedJob
    late1: int
    late2: int

    @property
    def state(self) -> str:
        late = self.late1 + self.late2
        if late == 0:
            return EARLY
        return LATE if late == to_ticks(self.job.m1) + to_ticks(self.job.m2) else PARTLY_LATE

    @property
    def cost(self) -> Fraction:
        return Fraction((self.late1 + self.late2) * to_ticks(self.job.weight), TICKS * TICKS)


def job_outcomes(instance: LateWorkInstance, result: Result) -> list[JobOutcome]:
    """In the schedule's order. The costs add up to the result's value."""
    due, jobs = to_ticks(instance.due), dict(zip(instance.job_names, instance.jobs, strict=True))
    late = {
        (operation.job, operation.step): max(0, operation.end_tick - max(operation.start_tick, due))
        for operation in result.operations
    }
    return [JobOutcome(jobs[name], late[name, 1], late[name, 2]) for name in result.order or ()]
