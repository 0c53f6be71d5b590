"""The linear program behind LB5, solved by HiGHS."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.solvers.two_machine.total_completion.branch_and_bound.node import PaperShop


class Duals(NamedTuple):
    """Of "each job once", of the rows (9) and (10) from the second position on, and of row (11)."""

    jobs: Floats
    idle: Floats
    room: float


def solve_program(shop: PaperShop, before: int, give_up: Callable[[], bool]) -> Duals | None:
    """With `before` first operations ahead of the window; None if it was given up."""
    import highspy

    count = len(shop.first)
    unit = float(max(1, shop.first.max(), shop.second.max()))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("solver", "simplex")
    highs.setOptionValue("presolve", "off")
    highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt() if give_up() else None)
    _add_model(highs, shop, before, unit)
    highs.run()
    solution = highs.getSolution()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    duals = np.array(solution.row_dual)
    return Duals(duals[:count] * unit, duals[2 * count : -1], -float(duals[-1]))


def _add_model(highs: Any, shop: PaperShop, before: int, unit: float) -> None:
    """The columns are each position's share of each job, then each position's wait."""
    count, first, second = len(shop.first), shop.first / unit, shop.second / unit
    shares = np.arange(count * count).reshape(count, count)
    waits = shares.size + np.arange(count)
    costs = np.concatenate((np.outer(count - np.arange(count), first).ravel(), np.ones(count)))
    upper = np.full(len(costs), np.inf)
    upper[waits[0]] = 0
    highs.addVars(len(costs), np.zeros(len(costs)), upper)
    highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def add_row(low: float, high: float, columns: Any, values: Any) -> None:
        highs.addRow(low, high, len(columns), columns.astype(np.int32), values)

    for line in (*shares.T, *shares):
        add_row(1, 1, line, np.ones(count))
    for position in range(1, count):
        columns = np.concatenate(
            (shares[position], shares[position - 1], waits[[position, position - 1]])
        )
        least = -shop.length / unit if position == before else 0
        add_row(least, np.inf, columns, np.concatenate((first, -second, [1, -1])))
    add_row(-np.inf, shop.room / unit, shares[:before].ravel(), np.tile(first, before))
