"""Jobs that wait behind the first late job. Only their work on machine 1 can still be early."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import kernel
from engine.solvers.late_work.shop import LateShop


class Backlog(NamedTuple):
    """Jobs in turn on machine 1. `starts` and `worths` are the time and weighted work before each.

    One more job of weight 0 never ends, so that every moment falls in some job.
    """

    starts: Ints
    worths: Ints
    weights: Ints


def empty_backlog(jobs: int) -> Backlog:
    return Backlog(*(np.zeros(jobs + 1, dtype=np.int64) for _ in Backlog._fields))


def backlog_of(shop: LateShop, order: Ints) -> Backlog:
    times, weights = shop.first[order], shop.weight[order]
    return Backlog(
        np.append(0, np.cumsum(times)),
        np.append(0, np.cumsum(times * weights)),
        np.append(weights, 0),
    )


@kernel
def enqueue(backlog: Backlog, place: int, time: int, weight: int) -> None:
    """Make this the backlog's last job."""
    backlog.starts[place + 1] = backlog.starts[place] + time
    backlog.worths[place + 1] = backlog.worths[place] + time * weight
    backlog.weights[place] = weight
    backlog.weights[place + 1] = 0


@kernel
def worth_without(backlog: Backlog, length: int, place: int, moment: int) -> int:
    """The weighted work done by `moment` if the job at `place` leaves the `length` jobs."""
    starts, worths, weights = backlog
    left_out = 0
    if moment > starts[place]:
        moment += starts[place + 1] - starts[place]
        left_out = worths[place + 1] - worths[place]
    low, high = 0, length
    while low < high:
        middle = (low + high + 1) // 2
        if starts[middle] <= moment:
            low = middle
        else:
            high = middle - 1
    return worths[low] + weights[low] * (moment - starts[low]) - left_out
