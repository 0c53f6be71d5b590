"""Two-job insertion (Aggoune and Portmann, "Flow shop scheduling problem with limited machine
availability: a heuristic approach"): the geometric method places two jobs at a time around those
already placed.

The geometric method knows no choices, changeovers or pins. So each operation gets a resource
first, and a timeline then places each pair's operations in the order that the method found.
"""

from collections import defaultdict
from dataclasses import replace
from math import inf

from engine.model.objectives import OBJECTIVES
from engine.model.shop import Choice, Job, Shop
from engine.schedule.plan import Span
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.solvers.job_shop.pins import anchored
from engine.solvers.job_shop.timeline import Timeline
from engine.solvers.two_job.solver import schedule_pair

# Of a machine's placed operations, a pair sees the gaps between only this many, the last ones.
_MOST_SPANS = 200


def two_job_insertion(shop: Shop, budget: Budget) -> Solution:
    """After the time limit, the remaining jobs go one at a time into the first gaps."""
    timeline = anchored(shop)
    busy: dict[int, list[Span]] = defaultdict(list)
    for slot in filter(None, timeline.slots):
        busy[slot.resource].append((slot.start, slot.end))
    load = [0] * len(shop.resources)
    order = [job for job in _insertion_order(shop) if timeline.unplaced(job)]
    for pair in (order[place : place + 2] for place in range(0, len(order), 2)):
        operations = [operation for job in pair for operation in timeline.unplaced(job)]
        if len(pair) == 2 and not budget.expired:
            starts = _pair_starts(timeline, pair, busy, load, budget)
            operations.sort(key=lambda operation: starts.get(operation, 0))
        for operation in operations:
            slot = timeline.best_slot(operation)
            timeline.place(operation, slot)
            busy[slot.resource].append((slot.start, slot.end))
            load[slot.resource] += slot.end - slot.start
    return Solution(timeline.plan())


def _insertion_order(shop: Shop) -> list[int]:
    objective = OBJECTIVES[shop.objective]

    def key(index: int) -> float:
        job = shop.jobs[index]
        length = sum(min(choice.time for choice in step.choices) for step in job.steps)
        if objective.dues:
            return inf if job.due is None else job.due
        if objective.weights:
            return length / job.weight if job.weight else inf
        return length if objective.adds else -length

    return sorted(range(len(shop.jobs)), key=key)


def _pair_starts(
    timeline: Timeline,
    pair: list[int],
    busy: dict[int, list[Span]],
    load: list[int],
    budget: Budget,
) -> dict[int, int]:
    """When the pair's operations start in its best schedule. Empty if the method cannot tell."""
    shop, load = timeline.shop, list(load)
    used: dict[int, int] = {}
    jobs: list[Job] = []
    for job in pair:
        steps = []
        for operation in timeline.unplaced(job):
            resource, time = min(timeline.options(operation), key=lambda o: load[o[0]] + o[1])
            load[resource] += time
            choice = Choice(used.setdefault(resource, len(used)), time)
            step = shop.steps[operation]._replace(number=operation, choices=(choice,))
            steps.append(step._replace(release=timeline.ready(operation)))
        jobs.append(shop.jobs[job]._replace(steps=tuple(steps)))
    machines = tuple(
        shop.machines[shop.resources[resource].machine]._replace(key=resource, count=1, setups={})
        for resource in used
    )
    objective = "weighted_tardiness" if shop.objective == "late_jobs" else shop.objective
    two = replace(shop, machines=machines, jobs=tuple(jobs), objective=objective)
    taken = {index: _recent(busy[resource]) for resource, index in used.items()}
    return {each.step: each.start_tick for each in schedule_pair(two, (0, 1), taken, budget) or ()}


def _recent(spans: list[Span]) -> list[Span]:
    spans.sort()
    if len(spans) > _MOST_SPANS:
        spans[:-_MOST_SPANS] = [(0, spans[-_MOST_SPANS - 1][1])]
    return spans
