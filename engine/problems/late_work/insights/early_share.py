"""The paper's measure of quality: the share of the optimal weighted early work."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from engine.problems.late_work.instance import LateWorkInstance
from engine.schedule.result import Result

PROVEN_HEADING = "% of optimal early work"
BOUNDED_HEADING = "% of optimal early work, at least"


def early_share(instance: LateWorkInstance, late_work: Fraction, least: Fraction) -> Fraction:
    """A schedule's early work over that of one with the `least` late work. 1 if both are 0."""
    total = instance.shop.late_work(0)
    return (total - late_work) / (total - least) if least < total else Fraction(1)


def share_column(
    instance: LateWorkInstance, results: Sequence[Result]
) -> dict[str, list[float | None]]:
    """Percentages, rounded down so that only an optimum reads as 100."""
    bounds = [result.exact_bound for result in results if result.exact_bound is not None]
    least = max(bounds, default=Fraction(0))
    values = [result.exact_value for result in results]
    return {
        PROVEN_HEADING if least in values else BOUNDED_HEADING: [
            None if value is None else floor(early_share(instance, value, least) * 10_000) / 100
            for value in values
        ]
    }
