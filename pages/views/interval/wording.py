"""Small pieces of text that the views share."""

from collections.abc import Sequence

from engine.model.time import decimal_text
from engine.problems.interval.instance import IntervalInstance

_MOST_NAMES = 40


def time_text(ticks: int) -> str:
    return decimal_text(int(ticks), grouped=True)


def order_text(instance: IntervalInstance, jobs: Sequence[int]) -> str:
    """It holds the user's names."""
    text = ", ".join(instance.job_names[job] for job in jobs[:_MOST_NAMES])
    return text if len(jobs) <= _MOST_NAMES else f"{text} and {len(jobs) - _MOST_NAMES:,} more"
