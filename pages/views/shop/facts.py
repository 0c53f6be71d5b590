"""What a planner asks first about a plan, as sentences of plain text."""

from collections.abc import Mapping
from typing import Any

from engine import Result
from engine.model.calendar import UNIT_SECONDS
from engine.model.instance import AnyInstance
from engine.model.time import Number, readable

_MOST_NAMED = 4
_LONGEST_NAME = 40


def length_text(instance: AnyInstance, length: Number, days: bool = False) -> str:
    """With a calendar, such as "26 h 5 min". Otherwise a number in the instance's unit.

    `days` counts in days of 24 hours too, which suits a delay but not working time.
    """
    if getattr(instance, "calendar", None) is None or not length:
        return f"{readable(length)} {instance.unit}".strip()
    left, parts = max(1, round(length * UNIT_SECONDS[instance.unit])), []
    for unit, seconds in list(reversed(UNIT_SECONDS.items()))[0 if days else 1 :]:
        count, left = divmod(left, seconds)
        parts += [f"{count} {unit}"] if count else []
    return " ".join(parts)


def late_jobs(result: Result) -> list[Mapping[str, Any]]:
    """The latest first."""
    jobs = result.summary["jobs"] if result.summary and result.format > 1 else ()
    return sorted((job for job in jobs if (job["lateness"] or 0) > 0), key=lambda j: -j["lateness"])


def late_sentence(instance: AnyInstance, result: Result) -> str:
    late = late_jobs(result)
    named = ", ".join(
        f"{job['job'][:_LONGEST_NAME]} by {length_text(instance, job['lateness'], days=True)}"
        for job in late[:_MOST_NAMED]
    )
    more = f", and {len(late) - _MOST_NAMED:,} more under Orders" * (len(late) > _MOST_NAMED)
    return f"Late: {named}{more}." if late else ""


def busy_share(machine: Mapping[str, Any]) -> float:
    """Of the time in which it could work until everything is done. Changeovers count as work."""
    used = machine["busy"] + machine["changeover"]
    return float(used / (used + machine["idle"])) if used else 0.0


def bottleneck_sentence(result: Result) -> str:
    machines = result.summary["machines"] if result.summary else ()
    busiest = max(machines, key=busy_share, default=None)
    if busiest is None or len(machines) < 2 or not busy_share(busiest):
        return ""
    share = f"{busy_share(busiest):.0%}"
    return f"Bottleneck: {busiest['machine_name']}, busy for {share} of the time that it can work."
