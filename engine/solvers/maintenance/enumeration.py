"""For a few operations: every order of them, each with every placement that can be best.

Unlike bisection, this needs no grain, so it also proves shops that lose a part of their work.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, combinations, permutations, product
from math import comb, factorial, prod

from engine.model.expansion import expanded, stops_until
from engine.model.maintenance import first_fit
from engine.model.shop import Shop, Step
from engine.schedule.plan import Operation, Plan
from engine.schedule.value import objective_value
from engine.solvers.maintenance.best import Best
from engine.solvers.maintenance.bounds import loses_in_part, relaxed
from engine.solvers.maintenance.placing import natural_starts, scored, spans_beside, timed

_MOST_OPERATIONS_TIMED = 100_000
_MOST_TASKS = 4
_MOST_STEPS = 200


def is_small(shop: Shop) -> bool:
    if len(shop.maintenance) > _MOST_TASKS or len(shop.steps) > _MOST_STEPS:
        return False
    if shop.permutation:
        plans = factorial(sum(job.position is None for job in shop.jobs))
    else:
        counts = [len(job.steps) for job in shop.jobs]
        plans = prod(map(comb, accumulate(counts), counts))
        plans *= prod(len(_resources(shop, step)) for step in shop.steps)
    return plans * len(shop.steps) <= _MOST_OPERATIONS_TIMED


def has_natural_optimum(shop: Shop) -> bool:
    """False where a task may do best just after a pinned start, by as little as a tick."""
    pinned = {step.choices[0].machine for step in shop.steps if step.pinned}
    return not any(
        shop.machines[index].count > 1 or loses_in_part(shop, index)
        for index in pinned & {task.machine for task in shop.maintenance}
    )


def enumerate_plans(best: Best, seconds: float) -> None:
    """Proves the best plan, unless the time runs out."""
    shop, deadline = best.shop, best.budget.elapsed + seconds
    free, search = relaxed(shop), _Placements(best, deadline)
    for plan in _plans(shop):
        if search.is_late or best.proven:
            return
        operations = timed(free, plan)
        if operations is not None and not best.rules_out(objective_value(free, operations)):
            search.extend(plan, {})
    if best.scored and not search.is_late and has_natural_optimum(shop):
        best.raise_bound(best.scored.value)


class _Placements:
    """Places the tasks of one plan in order of time. Later ones move no earlier operation's end."""

    def __init__(self, best: Best, deadline: float) -> None:
        self._best, self._deadline = best, deadline
        shop = self._shop = best.shop
        self._in_part = {t.machine for t in shop.maintenance if loses_in_part(shop, t.machine)}
        self._until = max(task.latest for task in shop.maintenance)
        # A task that interrupts a pinned operation cannot move ahead of it.
        pins = [step for step in shop.steps if step.pinned]
        grain = expanded(shop, self._until).grain if pins else 0
        self._inside_pins = [(step.choices[0].machine, step.release + grain) for step in pins]

    @property
    def is_late(self) -> bool:
        return self._best.budget.expired or self._best.budget.elapsed > self._deadline

    def extend(self, plan: Plan, starts: dict[int, int]) -> None:
        shop, tasks = self._shop, self._shop.maintenance
        if len(starts) == len(tasks):
            placement = tuple(starts[index] for index in range(len(tasks)))
            self._best.keep(scored(shop, plan._replace(maintenance=placement)))
            return
        so_far = replace(shop, maintenance=tuple(tasks[index] for index in starts))
        operations = timed(so_far, plan._replace(maintenance=tuple(starts.values())))
        if operations is None or self.is_late:
            return
        if not self._in_part and self._best.rules_out(objective_value(shop, operations)):
            return
        now = max(starts.values(), default=0)
        for index in (index for index in range(len(tasks)) if index not in starts):
            for start in self._starts(index, starts, operations):
                if start >= now:
                    self.extend(plan, {**starts, index: start})

    def _starts(
        self, index: int, starts: dict[int, int], operations: Sequence[Operation]
    ) -> list[int]:
        shop, task = self._shop, self._shop.maintenance[index]
        taken = spans_beside(shop, starts, index)
        further = {tick for machine, tick in self._inside_pins if machine == task.machine}
        if task.machine in self._in_part:
            further |= set(self._touching_starts(index, starts))
        fits = (tick for tick in further if first_fit(shop, task, tick, taken) == tick)
        return sorted({*natural_starts(shop, task, operations, taken), *fits})

    def _touching_starts(self, index: int, starts: dict[int, int]) -> Iterator[int]:
        """Stops that touch lose work only once, so a row of tasks may end where one begins."""
        tasks, task = self._shop.maintenance, self._shop.maintenance[index]
        others = [
            other
            for place, other in enumerate(tasks)
            if place != index and place not in starts and other.machine == task.machine
        ]
        edges = [s.start for s in stops_until(self._shop.machines[task.machine], self._until)]
        edges += (other.earliest for other in others)
        for count in range(len(others) + 1):
            for row in combinations(others, count):
                length = task.duration + sum(other.duration for other in row)
                yield from (edge - length for edge in edges)


def _plans(shop: Shop) -> Iterator[Plan]:
    if shop.permutation:
        fixed = {job.position: index for index, job in enumerate(shop.jobs)}
        for order in permutations(k for k, job in enumerate(shop.jobs) if job.position is None):
            free = iter(order)
            yield Plan(tuple(fixed[k] if k in fixed else next(free) for k in range(len(shop.jobs))))
        return
    flexible = shop.extras & {"choices", "copies"}
    for sequence in _interleavings([len(job.steps) for job in shop.jobs]):
        routes = [iter(job.steps) for job in shop.jobs]
        for resources in product(*(_resources(shop, next(routes[job])) for job in sequence)):
            yield Plan(sequence, resources=resources if flexible else None)


def _interleavings(counts: list[int]) -> Iterator[tuple[int, ...]]:
    if not any(counts):
        yield ()
    for job, count in enumerate(counts):
        if count:
            rest = [*counts[:job], count - 1, *counts[job + 1 :]]
            yield from ((job, *tail) for tail in _interleavings(rest))


def _resources(shop: Shop, step: Step) -> list[int]:
    machines = {choice.machine for choice in step.choices}
    return [
        place
        for place, (machine, copy) in enumerate(shop.resources)
        if machine in machines and step.copy in (None, copy)
    ]
