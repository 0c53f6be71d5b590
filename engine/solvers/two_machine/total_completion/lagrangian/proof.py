"""Branching on the crossing. All open branches get cheap rounds before any gets a expensive one."""

from functools import partial

from engine.solvers.two_machine.incumbent import Incumbent
from engine.solvers.two_machine.total_completion.lagrangian.branch import Branch
from engine.solvers.two_machine.total_completion.lagrangian.effort import Effort
from engine.solvers.two_machine.total_completion.lagrangian.lag_table import empty_table
from engine.solvers.two_machine.total_completion.lagrangian.relaxation import (
    first_multipliers,
    largest_lag,
    relax,
)
from engine.solvers.two_machine.total_completion.lagrangian.rounds import play_round
from engine.solvers.two_machine.total_completion.local_search import while_annealing


def root_branch(best: Incumbent, effort: Effort) -> Branch:
    shop = best.shop
    cells = min(effort.cells, effort.table_work // len(shop.first) ** 2)
    lags = largest_lag(shop.first, shop.second)
    # A table that rounds nothing is so much stronger that it may be twice as large.
    relaxation = relax(shop, 1 if lags < 2 * cells else lags // cells + 1)
    return Branch(best, empty_table(relaxation), relaxation, first_multipliers(relaxation))


def prove(best: Incumbent, effort: Effort) -> None:
    """Raise the bound and improve the order, until they meet or time or effort is used up."""
    # For each open branch: its r-algorithm on the table is turn 0, and its rounds follow.
    turns = {(root := root_branch(best, effort)): 0}
    if root.is_range:
        first, *others = while_annealing(
            best, partial(root.start_at_best_crossing, effort.tolerance)
        )
        turns = {first: 1} | dict.fromkeys(others, 0)
    while True:
        turns = {branch: turn for branch, turn in turns.items() if not branch.closed}
        best.bound_the_better(min((branch.bound for branch in turns), default=best.cost))
        waiting = [branch for branch, turn in turns.items() if turn <= len(effort.rounds)]
        if best.finished or not waiting:
            return
        # A better order shortens every later turn, so a first round goes before other branches.
        branch = min(waiting, key=lambda b: (turns[b] != 1, turns[b], b.bound))
        turn = turns[branch]
        if turn == 0:
            while_annealing(best, partial(branch.optimise_table, effort.tolerance))
        else:
            play_round(branch, effort.rounds[turn - 1])
        turns[branch] += 1
        if branch.is_range:
            del turns[branch]
            turns |= dict.fromkeys(branch.split(), 0)
