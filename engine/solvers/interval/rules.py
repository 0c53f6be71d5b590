"""Orders that come from sorting."""

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.interval.ranges import Ranges
from engine.solvers.two_machine.shop import johnson_order


def lower(ranges: Ranges) -> Ints:
    return johnson_order(ranges.min1, ranges.min2)


def midpoint(ranges: Ranges) -> Ints:
    return johnson_order(ranges.min1 + ranges.max1, ranges.min2 + ranges.max2)


def upper(ranges: Ranges) -> Ints:
    return johnson_order(ranges.max1, ranges.max2)


def by_risk(ranges: Ranges) -> Ints:
    """Jobs that risk little when early, and much when late, go first. The searches start here."""
    when_early, when_late = ranges.max1 - ranges.min2, ranges.max2 - ranges.min1
    share = (when_early / np.maximum(when_early + when_late, 1)).clip(0, 1)
    share[ranges.surely_late] = 1
    return np.lexsort((np.where(share < 0.5, ranges.max1, -ranges.max2), share))
