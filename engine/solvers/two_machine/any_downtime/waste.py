"""A ranking for a beam that has no multipliers: the labels that leave both machines most room."""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.solvers.two_machine.any_downtime.labels import BITS, END1, END2, JOBS, SearchState
from engine.solvers.two_machine.any_downtime.passes import Ranking


def least_waste(state: SearchState) -> Ranking:
    shop = state.shop
    # Of equal labels, the better has done its long jobs: short ones fill gaps.
    machines = (
        (state.clock1, END1, shop.first, state.room1 - int(shop.first.sum())),
        (state.clock2, END2, shop.second, state.room2 - int(shop.second.sum())),
    )

    def rank(labels: Ints) -> np.ndarray:
        ranks, done = np.zeros(len(labels)), np.empty(len(labels), np.int64)
        for clock, column, times, spare in machines:
            _add_up(labels, times, done)
            share = (clock.worked_by(labels[:, column]) - done) / (spare + 1.0)
            ranks += share**2 - 0.05 * done / max(1, int(times.max()))
        return ranks

    return rank


@lean_kernel
def _add_up(labels: Ints, times: Ints, totals: Ints) -> None:
    for row in range(len(labels)):
        total = 0
        for job in range(len(times)):
            total += times[job] * (labels[row, JOBS + job // BITS] >> job % BITS & 1)
        totals[row] = total
