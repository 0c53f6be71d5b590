"""Simulated annealing for minimax regret, from the best of the simple orders."""

from random import Random

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.moves import Cooling
from engine.solvers.interval.johnson_tree import losses_along
from engine.solvers.interval.ranges import Ranges
from engine.solvers.interval.regret.annealing import Repair, repair
from engine.solvers.interval.regret.incumbent import Incumbent

# As multiples of the mean width of a range. Rounds take them in turn.
TEMPERATURES = (0.0, 0.03, 0.2)
PATIENCE = 6


def local_search(ranges: Ranges, budget: Budget) -> Solution:
    best, jobs = Incumbent(ranges, budget), ranges.jobs
    done = stalled = 0
    while not best.finished and stalled < PATIENCE:
        moves = min(500 << min(done, 6), 100 * jobs * jobs)
        stalled = 0 if anneal(best, best.order, moves, done) else stalled + 1
        done += 1
    return best.solution()


def anneal(best: Incumbent, start: Ints, moves: int, seed: int) -> bool:
    """One round from `start`; whether it beat the incumbent. The seed decides all of it."""
    ranges = best.ranges
    width = float((ranges.max1 - ranges.min1).mean() + (ranges.max2 - ranges.min2).mean()) / 2
    cooling = Cooling(
        moves, TEMPERATURES[seed % len(TEMPERATURES)] * width, Random(seed).getrandbits(62) | 1
    )
    losses = losses_along(best.tree, start)
    work = Repair(start.copy(), losses, start.copy(), best.cost - 1, best.bound)
    repair(best.tree.copy(), work, cooling, best.budget.flag)
    return best.offer(work.best) | best.offer(work.order)
