"""Branching on the crossing. All open branches get cheap rounds before any gets a expensive one."""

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


def root_branch(best: Incumbent, effort: Effort) -> Branch:
    shop = best.shop
    cells = min(effort.cells, effort.table_work // len(shop.first) ** 2)
    relaxation = relax(shop, largest_lag(shop.first, shop.second) // cells + 1)
    return Branch(best, empty_table(relaxation), relaxation, first_multipliers(relaxation))


def prove(best: Incumbent, effort: Effort) -> None:
    """Raise the bound and improve the order, until they meet or time or effort is used up."""
    # For each open branch: its r-algorithm on the table is turn 0, and its rounds follow.
    turns = {root_branch(best, effort): 0}
    while not best.finished:
        waiting = [branch for branch, turn in turns.items() if turn <= len(effort.rounds)]
        if not waiting:
            return
        # A better order shortens every later turn, so a first round goes before other branches.
        branch = min(waiting, key=lambda b: (turns[b] != 1, turns[b], b.bound))
        turn = turns[branch]
        if turn == 0:
            branch.optimise_table(effort.tolerance)
        else:
            play_round(branch, effort.rounds[turn - 1])
        turns[branch] += 1
        if branch.is_range:
            del turns[branch]
            turns |= dict.fromkeys(branch.split(), 0)
        turns = {branch: turn for branch, turn in turns.items() if not branch.closed}
        best.raise_bound(min((branch.bound for branch in turns), default=best.cost))
