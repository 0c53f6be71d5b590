"""A late-work instance as arrays, and the early work of a job order in it.

The methods maximise weighted early work, which is the total less the weighted late work.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Ints
from engine.model.time import TICKS, Number, tick_array, to_ticks
from engine.solvers.two_machine.shop import FlowShop, plain_ends

NO_JOB = -1


class LateShop(NamedTuple):
    """What a kernel needs. Times and weights are in the coarsest grains that keep them exact.

    `johnson` and `by_weight` hold all jobs in Johnson's order and by falling weight. `total` is
    the weighted work of all jobs.
    """

    first: Ints
    second: Ints
    weight: Ints
    due: int
    johnson: Ints
    by_weight: Ints
    total: int
    time_grain: int
    weight_grain: int

    def in_units(self, worth: int) -> Fraction:
        """A kernel's weighted work in the user's units."""
        return Fraction(int(worth) * self.time_grain * self.weight_grain, TICKS * TICKS)

    def late_work(self, early_work: int) -> Fraction:
        return self.in_units(self.total - early_work)


def make_late_shop(line: FlowShop, weights: Sequence[Number], due: Number) -> LateShop:
    # Every order has ended by the horizon, so a later due date would only refine the grain.
    due_tick = min(to_ticks(due), line.horizon() * line.grain)
    time_grain = int(np.gcd(line.grain, due_tick))
    first, second = (times * (line.grain // time_grain) for times in (line.first, line.second))
    weight = tick_array(weights)
    weight_grain = int(np.gcd.reduce(weight)) or TICKS
    weight //= weight_grain
    return LateShop(
        first,
        second,
        weight,
        due_tick // time_grain,
        _johnson_order(first, second),
        np.argsort(-weight, kind="stable"),
        sum(w * time for w, time in zip(weight.tolist(), (first + second).tolist(), strict=True)),
        time_grain,
        weight_grain,
    )


def _johnson_order(first: Ints, second: Ints) -> Ints:
    """As the paper has it, a job with equal times joins the second group. That moves late work."""
    second_group = first >= second
    return np.lexsort((np.where(second_group, -second, first), second_group))


def early_times(shop: LateShop, order: Ints) -> Ints:
    """How long each position is worked on before the due date, on both machines together."""
    ends1, ends2 = plain_ends(shop.first, shop.second, order)
    first, second = shop.first[order], shop.second[order]
    return np.clip(shop.due - ends1 + first, 0, first) + np.clip(
        shop.due - ends2 + second, 0, second
    )


def early_work(shop: LateShop, order: Ints) -> int:
    return int(shop.weight[order] @ early_times(shop, order))


def order_of(shop: LateShop, early: Flags, first_late: int = NO_JOB) -> Ints:
    """The shape of an optimum: early jobs in Johnson's order, one job, the rest by weight."""
    rest = shop.by_weight[~early[shop.by_weight]]
    chosen = rest == first_late
    return np.concatenate((shop.johnson[early[shop.johnson]], rest[chosen], rest[~chosen]))
