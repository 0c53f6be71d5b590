"""What an instance asks for, read from its JSON form. Numbers are in millionths."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from engine.schedule.checker.calendar import elapsed

MILLION = 10**6

Written = Mapping[str, Any]


def millionths(value: int | float | Decimal) -> int:
    return value * MILLION if isinstance(value, int) else int(Decimal(str(value)).scaleb(6))


def moment(written: Written, value: int | float | str, is_due: bool = False) -> int:
    """A number or a date. Only a due date can lie before the start."""
    if not isinstance(value, str):
        return millionths(value)
    ticks = elapsed(written, value, is_due)
    return ticks if is_due else max(ticks, 0)


class Task(NamedTuple):
    """An operation to be done. `times` has an entry for each machine that can do it."""

    job: str
    step: int
    times: Mapping[Any, int]
    redo: int
    splittable: bool
    release: int
    tail: int


def has_routes(written: Written) -> bool:
    return "operations" in written["jobs"][0]


def machine_counts(written: Written) -> dict[Any, int]:
    """The copies of each machine that the instance lists. Format 1 has the machines 1 and 2."""
    if written["format"] == 1:
        return {1: 1, 2: 1}
    return dict(
        (m, 1) if isinstance(m, str) else (m["name"], m.get("count", 1))
        for m in written["machines"]
    )


def tasks_of(written: Written) -> Iterator[Task]:
    """Job by job, in route order."""
    return _route_tasks(written) if has_routes(written) else _line_tasks(written)


def _line_tasks(written: Written) -> Iterator[Task]:
    line, redo = list(machine_counts(written)), millionths(written.get("redo", 0))

    @lru_cache(2**15)  # Long lists repeat their times, unless those have many decimals.
    def lot(number: int, time: int | float | Decimal, pieces: int) -> Mapping[Any, int]:
        return {line[number - 1]: _lot(time, pieces)}

    for job in written["jobs"]:
        name, splittable, pieces, release = _facts(written, job)
        times = job["times"] if "times" in job else (job["m1"], job["m2"])
        for number, time in enumerate(times, 1):
            if time is not None:
                yield Task(name, number, lot(number, time, pieces), redo, splittable, release, 0)


def _route_tasks(written: Written) -> Iterator[Task]:
    for job in written["jobs"]:
        name, splittable, pieces, release = _facts(written, job)
        for number, step in enumerate(job["operations"], 1):
            if step.get("time") is None and "choices" not in step:
                continue
            times = {o["machine"]: _lot(o["time"], pieces) for o in step.get("choices") or [step]}
            if 0 not in times.values():
                yield Task(
                    name,
                    number,
                    times,
                    millionths(step.get("redo", written.get("redo", 0))),
                    splittable and step.get("splittable", True),
                    max(release, moment(written, step.get("release", 0))),
                    millionths(step.get("tail", 0)),
                )


def _facts(written: Written, job: Written) -> tuple[str, bool, int, int]:
    """The job's name, whether it can be split, its quantity and its release."""
    pieces = millionths(job["quantity"]) if "quantity" in job else MILLION
    release = moment(written, job["release"]) if "release" in job else 0
    return job["name"], job.get("splittable", True), pieces, release


def _lot(time: int | float | Decimal, pieces: int) -> int:
    return (millionths(time) * pieces + MILLION - 1) // MILLION
