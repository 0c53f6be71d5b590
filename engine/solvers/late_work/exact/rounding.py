"""From shares of being early to a real schedule."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Flags, Ints
from engine.base.jit import int64, kernel
from engine.solvers.late_work.backlog import Backlog, empty_backlog
from engine.solvers.late_work.enumeration import best_first_late
from engine.solvers.late_work.exact.branch import EARLY, OPEN
from engine.solvers.late_work.shop import NO_JOB, LateShop

WORTH, LEADER = range(2)


class Found(NamedTuple):
    """The best early set so far. `record` holds its schedule's worth and its first late job."""

    early: Flags
    record: Ints
    trial: Flags
    backlog: Backlog


def nothing_found(shop: LateShop) -> Found:
    count = len(shop.first)
    early = np.zeros(count, dtype=np.bool_)
    return Found(early, np.array([-1, NO_JOB], dtype=np.int64), early.copy(), empty_backlog(count))


@kernel
def round_shares(
    shop: LateShop, fates: Ints, shares: NDArray[np.float64], margin: float, found: Found
) -> None:
    """Carry each rounding error on to the next job, and leave out jobs that do not fit.

    Aiming short by a `margin` of time leaves room that a first late job can fill exactly.
    """
    end1 = end2 = worth = int64(0)
    owed1, owed2 = -3 * margin, -margin
    for job in shop.johnson:
        first, second = shop.first[job], shop.second[job]
        wanted = fates[job] == EARLY
        if fates[job] == OPEN and shares[job] > 1e-7:
            owed1, owed2 = owed1 + shares[job] * first, owed2 + shares[job] * second
            nearer = first * (2 * owed1 - first) + second * (2 * owed2 - second) > 0
            wanted = nearer or shares[job] > 1 - 1e-7
            owed1, owed2 = owed1 - first * wanted, owed2 - second * wanted
        end = max(end1 + first, end2) + second
        found.trial[job] = wanted and end <= shop.due
        if found.trial[job]:
            end1, end2, worth = end1 + first, end, worth + shop.weight[job] * (first + second)
    after, first_late = best_first_late(shop, found.trial, end1, end2, found.backlog)
    if worth + after > found.record[WORTH]:
        found.record[WORTH], found.record[LEADER] = worth + after, first_late
        for job in range(len(fates)):
            found.early[job] = found.trial[job]
