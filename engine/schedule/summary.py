"""A schedule in brief: when everything is done, each job's end, and how each machine is used."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from engine.model.calendar import Clock
from engine.model.expansion import expanded
from engine.model.shop import Shop
from engine.model.time import from_ticks
from engine.schedule.plan import Operation, Span


def job_ends(shop: Shop, operations: Iterable[Operation]) -> list[int]:
    """When each job is done, in ticks. One without work is done at its release."""
    last = {operation.job: operation.end_tick for operation in operations}
    return [last.get(job.name, job.release) for job in shop.jobs]


def dates(clock: Clock | None, **ticks: int) -> dict[str, str]:
    """With a calendar, `end=tick` gives the key "end_at" with ISO text."""
    return {f"{name}_at": clock.iso(tick) for name, tick in ticks.items()} if clock else {}


def summarise(shop: Shop, operations: Sequence[Operation]) -> dict[str, Any]:
    """A machine's times add up over its copies. It is idle when it could work but does not."""
    makespan = max((operation.end_tick for operation in operations), default=0)
    busy, changing = Counter[Any](), Counter[Any]()
    for operation in operations:
        busy[operation.machine] += _length(operation.spans)
        changing[operation.machine] += _length(operation.changeover)
    jobs = [
        {
            "job": job.name,
            "end": from_ticks(end),
            **dates(shop.clock, end=end),
            "lateness": None if job.due is None else from_ticks(end - job.due),
        }
        for job, end in zip(shop.jobs, job_ends(shop, operations), strict=True)
    ]
    machines = []
    for machine in expanded(shop, makespan).machines:
        stops = ((s.start, min(s.end, makespan)) for s in machine.stops if s.start < makespan)
        down, key = machine.count * _length(stops), machine.key
        idle = machine.count * makespan - down - busy[key] - changing[key]
        times = {"busy": busy[key], "changeover": changing[key], "idle": idle, "down": down}
        in_units = {name: from_ticks(ticks) for name, ticks in times.items()}
        machines.append({"machine": key, "machine_name": machine.name, **in_units})
    whole = {"makespan": from_ticks(makespan), **dates(shop.clock, end=makespan)}
    return {**whole, "jobs": jobs, "machines": machines}


def _length(spans: Iterable[Span]) -> int:
    return sum(end - start for start, end in spans)
