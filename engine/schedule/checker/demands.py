"""What an instance asks for, read from its JSON form. Numbers are in millionths."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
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
    line, routed = list(machine_counts(written)), has_routes(written)
    for job in written["jobs"]:
        pieces, release = millionths(job.get("quantity", 1)), moment(written, job.get("release", 0))
        for number, step in enumerate(job["operations"] if routed else _line(job, line), 1):
            if step.get("time") is None and "choices" not in step:
                continue
            times = {
                option["machine"]: (millionths(option["time"]) * pieces + MILLION - 1) // MILLION
                for option in step.get("choices") or [step]
            }
            if routed and 0 in times.values():
                continue
            yield Task(
                job["name"],
                number,
                times,
                millionths(step.get("redo", written.get("redo", 0))),
                job.get("splittable", True) and step.get("splittable", True),
                max(release, moment(written, step.get("release", 0))),
                millionths(step.get("tail", 0)),
            )


def _line(job: Written, machines: Sequence[Any]) -> list[Written]:
    times = job["times"] if "times" in job else [job["m1"], job["m2"]]
    return [{"machine": m, "time": time} for m, time in zip(machines, times, strict=True)]
