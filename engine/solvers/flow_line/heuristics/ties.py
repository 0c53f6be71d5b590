"""Among orders of one cost, look for the one that finishes soonest, by threshold accepting."""

from collections.abc import Iterator

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.search.budget import interrupted
from engine.search.moves import pick_move, scrambled, source
from engine.solvers.flow_line.incumbent import Incumbent, mean_time
from engine.solvers.flow_line.line import Line
from engine.solvers.flow_line.portfolio import SLICE, seed_of
from engine.solvers.flow_line.timing import rank_of

_MOST_SLICES = 20
# How often each pair of jobs gets its turn, where the slices allow it.
_MOVES_A_PAIR = 100


@lean_kernel
def _shorten(
    line: Line,
    orders: Ints,
    places: Ints,
    front: Ints,
    threshold: int,
    seed: int,
    moves: int,
    flag: Ints,
) -> None:
    """`orders` holds the current order, a trial and the best. The cost never rises."""
    order, trial, best = orders[0], orders[1], orders[2]
    current = least = rank_of(line, order, front)
    for _ in range(moves):
        if interrupted(flag):
            return
        seed = scrambled(seed)
        low, high, kind = pick_move(seed, len(places), len(places))
        for turn in range(low, high + 1):
            trial[places[turn]] = order[places[source(turn, low, high, kind)]]
        rank = rank_of(line, trial, front)
        allowed = current[1] + (threshold >> ((seed >> 42) & 7))
        taken = rank[0] < current[0] or (rank[0] == current[0] and rank[1] <= allowed)
        for place in range(places[low], places[high] + 1):
            order[place] = trial[place] = trial[place] if taken else order[place]
        if taken:
            current = rank
            if rank[0] < least[0] or rank[1] < least[1]:
                least = rank
                for place in range(len(order)):
                    best[place] = order[place]


def finish_sooner(best: Incumbent) -> Iterator[None]:
    """One pass over the shared order, in slices."""
    line, places = best.line, best.free_places
    orders, front = np.tile(best.order, (3, 1)), np.empty(2 * line.times.shape[1], np.int64)
    moves = min(max(SLICE // line.times.size, 1), _MOVES_A_PAIR * len(places) ** 2 // _MOST_SLICES)
    for turn in range(_MOST_SLICES):
        threshold = int(mean_time(line) * (1 - (turn + 1) / _MOST_SLICES) ** 2)
        _shorten(line, orders, places, front, threshold, seed_of(turn), moves, best.budget.flag)
        best.offer(orders[2])
        yield
