"""How long one machine must stand idle at each end of the early set's schedule.

In Johnson's order, machine 2 waits at the start for the jobs of the first group. Read backwards,
machine 1 waits in the same way for the second group. The schedule's length is the larger of each
machine's load plus its idle time, so the two ends can be bounded apart.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Ints
from engine.base.jit import kernel
from engine.solvers.late_work.exact.branch import EARLY, OPEN
from engine.solvers.late_work.shop import NO_JOB, LateShop

_NOISE = 1e-7


class End(NamedTuple):
    """One end of the schedule. The waiting machine waits `lead` for a job, then works `follow`.

    `group` holds this end's jobs from the outside in, and `by_lead` all jobs by rising lead.
    """

    lead: Ints
    follow: Ints
    group: Ints
    by_lead: Ints


def both_ends(shop: LateShop) -> tuple[End, End]:
    split = int((shop.first < shop.second).sum())
    return (
        End(shop.first, shop.second, shop.johnson[:split].copy(), np.argsort(shop.first)),
        End(shop.second, shop.first, shop.johnson[split:][::-1].copy(), np.argsort(shop.second)),
    )


@kernel
def least_idle(end: End, fates: Ints) -> int:
    """A floor for any early set of this branch that is not empty."""
    idle = ahead = 0
    for job in end.by_lead:
        if fates[job] <= EARLY:
            idle = end.lead[job]
            break
    for job in end.group:
        if ahead + idle >= end.lead[end.group[-1]]:
            break
        if fates[job] == EARLY:
            idle = max(idle, end.lead[job] - ahead)
        if fates[job] <= EARLY:
            ahead += end.follow[job] - end.lead[job]
    return idle


@kernel
def job_behind_idle(end: End, fates: Ints, shares: NDArray[np.float64], floor: int) -> int:
    """An open job to blame if the relaxation's early set idles longer than `floor`."""
    idle, ahead, doubtful, blamed = floor + _NOISE, 0.0, NO_JOB, NO_JOB
    for job in end.group:
        if ahead + idle >= end.lead[end.group[-1]]:
            break
        if fates[job] <= EARLY:
            is_open = fates[job] == OPEN
            share = shares[job] if is_open else 1.0
            if share > _NOISE and end.lead[job] - ahead > idle:
                idle, blamed = end.lead[job] - ahead, job if is_open else doubtful
            if is_open and doubtful == NO_JOB and share < 1 - _NOISE:
                doubtful = job
            ahead += share * (end.follow[job] - end.lead[job])
    return blamed
