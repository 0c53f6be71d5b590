"""Tables that describe a label's set of jobs eight jobs at a time, instead of one by one."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Floats, Ints
from engine.solvers.two_machine.job_sets import (
    byte_sums,
)
from engine.solvers.two_machine.total_completion.lagrangian.relaxation import Relaxation


class Lookups(NamedTuple):
    """By [byte's index, byte]: the placed jobs' `work` on machine 1 and sum of `ranks`, and the
    others' `refund`.

    `least_work[k]` is that of the k lowest ranks. A job's row of `rivals` lists, until a -1, the
    jobs that may take its position by rule 4.
    """

    work: Ints
    ranks: Ints
    refund: Floats
    least_work: Ints
    rivals: NDArray[np.int16]


def make_lookups(relaxation: Relaxation, multipliers: Floats) -> Lookups:
    first, second, count = relaxation.first, relaxation.second, len(relaxation.first)

    both = first + second
    is_rival = (
        np.tri(count, k=-1, dtype=bool) & (second >= second[:, None]) & (both <= both[:, None])
    )
    # The highest rank first, since it is the likeliest to be waiting still.
    rivals = -np.sort(-np.where(is_rival, np.arange(count), -1)).astype(np.int16)
    return Lookups(
        byte_sums(first),
        byte_sums(np.arange(count)),
        byte_sums(multipliers[:count] + relaxation.leftover, lacking=True),
        np.cumsum(first) - first,
        rivals,
    )
