"""Several searches that take turns on the threads, each with its share of the time."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

from engine.base.jit import int64
from engine.search.threads import in_parallel
from engine.solvers.flow_line.incumbent import Incumbent

# About how many operations a search times before it gives way: some ten milliseconds.
SLICE = 4_000_000
# After so many seconds the number of threads is read again, as other users come and go.
_ROUND = 1.0


@dataclass
class Search:
    """`slices` does a little work at each step. A `share` of 0 lets the search rest."""

    slices: Iterator[None]
    share: Callable[[], float]
    turns: float = 0.0
    busy: bool = False


def seed_of(number: int) -> int:
    return int64(Random(number).getrandbits(62) | 1)


def take_turns(best: Incumbent, searches: Sequence[Search], enough: Callable[[], bool]) -> None:
    """Run until the order is proven, the time is up, all searches have ended, or it is `enough`."""
    budget, lock, running = best.budget, threading.Lock(), list(searches)

    def over() -> bool:
        return best.finished or not running or enough()

    def work(until: float) -> None:
        while not over() and budget.elapsed < until:
            with lock:
                shares = {id(search): search.share() for search in running if not search.busy}
                waiting = [search for search in running if shares.get(id(search))]
                search = min(waiting, key=lambda search: search.turns, default=None)
                if search:
                    search.busy = True
            if search is None:
                time.sleep(0.002)
                continue
            before = budget.elapsed
            ended = next(search.slices, True)
            with lock:
                # A search that has rested does not make up for that time.
                now = min((s.turns for s in waiting if s is not search), default=search.turns)
                spent = max(budget.elapsed - before, 1e-4)
                search.turns = max(search.turns, now - 1) + spent / shares[id(search)]
                search.busy = False
                if ended:
                    running[:] = [other for other in running if other is not search]

    while not over():
        until = budget.elapsed + _ROUND
        in_parallel(budget, lambda _, until=until: work(until))  # type: ignore[misc]
