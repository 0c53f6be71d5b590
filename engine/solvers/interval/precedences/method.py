"""The `dominance` method: the paper's precedences, its sound lemmas, and its fallback."""

import numpy as np

from engine.base.arrays import Flags, Ints
from engine.search.budget import Budget
from engine.search.method import Solution, plan_of
from engine.solvers.interval.johnson_tree import losses_along, make_tree
from engine.solvers.interval.precedences.lemmas import lone_pairs
from engine.solvers.interval.precedences.relation import Precedences
from engine.solvers.interval.ranges import Ranges

# Passes times jobs. It keeps the method instant at any size.
_MOST_WORK = 400_000


def dominance(ranges: Ranges, _: Budget) -> Solution:
    precedences = Precedences(ranges)
    order = _middle_order(precedences)
    settled = np.zeros(len(order), dtype=bool)
    for pair in lone_pairs(precedences):
        if proven := next((way for way in (pair, pair.swapped()) if way.proof()), None):
            order[pair.position : pair.position + 2] = proven.first, proven.second
            settled[[pair.first, pair.second]] = True
    _swap_for_smaller_losses(precedences, order, settled)
    conflicts, by_lemma = precedences.conflict_count, int(settled.sum()) // 2
    note = (
        f"Pairs in conflict: {conflicts:,}. Settled by a lemma: {by_lemma:,}."
        if conflicts
        else "No two jobs are in conflict."
    )
    details = {"conflicts": conflicts, "settled_by_lemmas": by_lemma}
    return Solution(plan_of(order), notes=[note], details=details)


def _middle_order(precedences: Precedences) -> Ints:
    """Johnson's order on the middle times, with ties broken as the precedences break them."""
    ranges = precedences.ranges
    first, second = ranges.min1 + ranges.max1, ranges.min2 + ranges.max2
    late = precedences.late | (first > second)
    return np.lexsort((precedences.rank, np.where(late, -second, first), late))


def _swap_for_smaller_losses(precedences: Precedences, order: Ints, settled: Flags) -> None:
    """Swap neighbours in conflict while that lowers the larger of their two losses.

    A swap changes no other position's loss, so one sweep judges every second pair.
    """
    tree = make_tree(precedences.ranges)
    losses, quiet = losses_along(tree, order), 0
    for turn in range(_MOST_WORK // len(order)):
        left = np.arange(turn % 2, len(order) - 1, 2)
        left = left[(precedences.condition(order[left], order[left + 1]) == 0)]
        left = left[~settled[order[left]]]
        trial = order.copy()
        trial[left], trial[left + 1] = order[left + 1], order[left]
        tried = losses_along(tree, trial)
        before, after = (np.maximum(row[left], row[left + 1]) for row in (losses, tried))
        moved = np.concatenate((left[after < before], left[after < before] + 1))
        order[moved], losses[moved] = trial[moved], tried[moved]
        quiet = 0 if len(moved) else quiet + 1
        if quiet == 2:
            return
