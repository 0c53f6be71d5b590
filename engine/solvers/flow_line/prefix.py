"""The first jobs of an order, timed in plain Python, so that rules need no compiler."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from engine.model.objectives import OBJECTIVES
from engine.model.shop import Job, Shop
from engine.model.time import TICKS
from engine.schedule.decoder import work

# Below any lateness.
_NO_COST = -(2**63)


class Prefix(NamedTuple):
    """When each machine is free, and for which family. `end` is that of the last job added."""

    cost: int
    free: tuple[int, ...]
    families: tuple[str | None, ...]
    end: int = 0

    @property
    def rank(self) -> tuple[int, int]:
        """Less is better. Of two orders with one cost, the one that finishes sooner wins."""
        return self.cost, max(self.free)


def empty_prefix(shop: Shop) -> Prefix:
    count = len(shop.machines)
    return Prefix(
        _NO_COST if shop.objective == "max_lateness" else 0, (0,) * count, (None,) * count
    )


def extended(shop: Shop, prefix: Prefix, jobs: Iterable[int]) -> Prefix:
    """The prefix with these jobs after it."""
    cost, free, families, end = prefix.cost, list(prefix.free), list(prefix.families), prefix.end
    for index in jobs:
        job, end = shop.jobs[index], 0
        for step in job.steps:
            place, time = step.choices[0]
            machine, ready, family = shop.machines[place], free[place], families[place]
            if machine.setups and family is not None:
                length = machine.changeover(family, job.family)
                if spans := work(machine.stops, max(ready, step.changeover_from), length, None):
                    ready = spans[-1][1]
            end = max(end, ready, step.release)
            end = work(machine.stops, end, time, step.redo)[-1][1] if time else end
            free[place], families[place] = end, job.family
        cost = _with_job(shop.objective, cost, job, end)
    return Prefix(cost, tuple(free), tuple(families), end)


def timed(shop: Shop, order: Iterable[int]) -> Prefix:
    return extended(shop, empty_prefix(shop), order)


def value_of(shop: Shop, prefix: Prefix) -> Fraction | None:
    """The objective's value so far. There is no lateness before the first job with a due date."""
    if prefix.cost == _NO_COST:
        return None
    return Fraction(prefix.cost, TICKS**2 if OBJECTIVES[shop.objective].weights else TICKS)


def _with_job(name: str, cost: int, job: Job, end: int) -> int:
    objective = OBJECTIVES[name]
    if objective.dues:
        if job.due is None:
            return cost
        end -= job.due
    if not objective.adds:
        return max(cost, end)
    if end <= 0:
        return cost
    return cost + (TICKS if name == "late_jobs" else end) * (job.weight if objective.weights else 1)
