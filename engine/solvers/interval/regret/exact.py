"""Minimax regret, proven: four searches take turns, each with twice the effort of its last turn.

The paper on interval times stops at dominance, so these searches are ours.
"""

from engine.search.budget import Budget
from engine.search.method import Solution
from engine.solvers.interval.ranges import Ranges
from engine.solvers.interval.regret.both_ends import BothEnds
from engine.solvers.interval.regret.crossing import Crossing
from engine.solvers.interval.regret.incumbent import Incumbent
from engine.solvers.interval.regret.local_search import anneal
from engine.solvers.interval.regret.middle_out import MiddleOut

# The efforts of the first turn.
SUBSET_STEPS, BOXES, MOVES, SPLITS = 5_000, 200, 1_000, 2_000
# From here on one turn is slow, so a first bound comes before it.
MANY_JOBS = 5_000


def exact(ranges: Ranges, budget: Budget) -> Solution:
    best = Incumbent(ranges, budget)
    prove(best)
    return best.solution()


def prove(best: Incumbent) -> None:
    """Improve the incumbent and its bound until they meet or the budget is spent."""
    if best.finished:
        return
    subsets, crossing = BothEnds(best), Crossing(best)
    middle = MiddleOut(subsets, crossing)
    if best.ranges.jobs >= MANY_JOBS:
        crossing.advance(4)
    turn = 0
    while not best.finished:
        effort = 1 << min(turn, 30)
        subsets.improve(effort * SUBSET_STEPS + 3 * best.ranges.jobs)
        crossing.advance(effort * BOXES)
        if not best.finished:
            fresh = crossing.orders and turn % 2 == 0
            anneal(best, crossing.orders[-1] if fresh else best.order, effort * MOVES, turn)
        if crossing.ceiling <= best.bound:
            middle.improve(effort * SPLITS)
        turn += 1
