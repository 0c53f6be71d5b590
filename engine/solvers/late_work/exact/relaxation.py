"""The best multipliers for a node, by column generation.

The linear programme mixes at most four of the jobs' responses so that the three limits hold. Its
duals are the next multipliers to try, and the mix gives each job a share of being early.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Floats, Ints
from engine.base.jit import kernel
from engine.solvers.late_work.backlog import Backlog
from engine.solvers.late_work.exact.lagrangian import Multipliers, Node, respond, whole_multipliers
from engine.solvers.late_work.shop import LateShop

_MOST_PIVOTS = 120
_SMALLEST_PIVOT = 1e-11
# The tableau's columns after the basis inverse, and its row of duals.
_AMOUNT, _ENTERING = 4, 5
_DUALS = 4


class Relaxation(NamedTuple):
    """Working memory. `responses` marks the early rows of `table` in each column of the basis.

    `largest_worth` and `longest` bound the numbers that multipliers are multiplied with.
    """

    table: Ints
    tableau: Floats
    responses: Flags
    newest: Flags
    shares: Floats
    wanted: Floats
    largest_worth: float
    longest: float


def new_relaxation(shop: LateShop) -> Relaxation:
    count = len(shop.first)
    return Relaxation(
        np.empty((count, 4), dtype=np.int64),
        np.empty((5, 6)),
        np.empty((4, count), dtype=np.bool_),
        np.empty(count, dtype=np.bool_),
        np.zeros(count),
        np.empty(3),
        float(max(1, shop.total, shop.weight.max())),
        float(max(1, shop.due, (shop.first + shop.second).max())),
    )


@kernel
def _pivot(tableau: Floats) -> int:
    """Bring the entering column into the basis, and return its row; -1 if there is none."""
    leaving, step = -1, np.inf
    for row in range(4):
        rate = tableau[row, _ENTERING]
        if rate > _SMALLEST_PIVOT and max(0.0, tableau[row, _AMOUNT]) < step * rate:
            leaving, step = row, max(0.0, tableau[row, _AMOUNT]) / rate
    if leaving >= 0:
        for column in range(_ENTERING):
            tableau[leaving, column] /= tableau[leaving, _ENTERING]
            for row in range(5):
                if row != leaving:
                    tableau[row, column] -= tableau[row, _ENTERING] * tableau[leaving, column]
    return leaving


@kernel
def relax(node: Node, work: Relaxation, backlog: Backlog, target: int) -> tuple[int, Multipliers]:
    """The lowest scaled bound found, with its multipliers. Below `target`, any bound will do."""
    tableau, unit = work.tableau, float(max(1, node.rooms[0], node.rooms[1]))
    for row in range(5):
        for column in range(5):
            tableau[row, column] = row == column and row != _DUALS
    for limit in range(3):
        tableau[limit, _AMOUNT] = node.rooms[limit] / unit
    tableau[3, _AMOUNT] = 1.0
    lowest, best, holds_response = np.inf, (0, Multipliers(0, 0, 0, 1)), 0
    for _ in range(_MOST_PIVOTS):
        noise, loose = 1e-3 + 1e-14 * tableau[_DUALS, _AMOUNT], -1
        for limit in range(3):
            work.wanted[limit] = tableau[_DUALS, limit] / unit
            if tableau[_DUALS, limit] < -noise:
                loose = limit
        if loose >= 0:
            for row in range(5):
                tableau[row, _ENTERING] = tableau[row, loose]
        else:
            multipliers = whole_multipliers(work.wanted, work.largest_worth, work.longest)
            bound, used, worth = respond(node, work.table, backlog, multipliers, work.newest)
            if bound < target * multipliers.scale:
                return bound, multipliers
            if bound / multipliers.scale <= lowest:
                lowest, best = bound / multipliers.scale, (bound, multipliers)
            for row in range(5):
                tableau[row, _ENTERING] = tableau[row, 3] - (worth if row == _DUALS else 0)
                for limit in range(3):
                    tableau[row, _ENTERING] += tableau[row, limit] * (used[limit] / unit)
            if tableau[_DUALS, _ENTERING] > -noise:
                break
        leaving = _pivot(tableau)
        if leaving < 0:
            break
        holds_response = holds_response & ~(1 << leaving) | (loose < 0) << leaving
        for row in range(node.jobs):
            work.responses[leaving, row] = work.newest[row]
    for row in range(node.jobs):
        share = 0.0
        for column in range(4):
            if holds_response >> column & 1 and work.responses[column, row]:
                share += tableau[column, _AMOUNT]
        work.shares[work.table[row, 3]] = share
    return best
