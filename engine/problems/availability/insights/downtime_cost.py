"""What the downtime costs, against the same shop without it."""

from fractions import Fraction
from typing import NamedTuple

from engine.model.time import readable


class Span(NamedTuple):
    """What is known about a number: it is at least `low` and at most `high`."""

    low: Fraction
    high: Fraction

    @property
    def proven(self) -> bool:
        return self.low == self.high

    def __str__(self) -> str:
        low, high = readable(self.low), readable(self.high)
        return low if self.proven else f"between {low} and {high}"


def narrowed(optimum: Span, free: Span) -> tuple[Span, Span]:
    """The optima with and without downtime. No order gains by it, so each limits the other."""
    return (
        optimum._replace(low=max(optimum.low, free.low)),
        free._replace(high=min(optimum.high, free.high)),
    )


def downtime_cost(optimum: Span, free: Span) -> Span:
    return Span(max(Fraction(0), optimum.low - free.high), optimum.high - free.low)


def cost_sentence(objective: str, optimum: Span, free: Span) -> str:
    """`objective` is its label, such as "Makespan"."""
    optimum, free = narrowed(optimum, free)
    cost, what = downtime_cost(optimum, free), f"the best {objective.lower()}"
    if cost.high == 0:
        return f"The downtime costs nothing: {what} is {optimum} with or without it."
    share = f" ({float(cost.low / free.low):,.1%})" if cost.proven and free.low > 0 else ""
    sentence = f"The downtime adds {cost}{share}: {what} is {optimum} with it, and {free} without."
    return sentence if cost.proven else f"{sentence} Not all is proven; more time may narrow this."
