"""Searches that raise the bound: at the root, by probing low targets, and by the whole tree."""

import threading
from collections.abc import Iterator

from engine.search.shop_arrays import LARGEST
from engine.solvers.flow_line.incumbent import Incumbent
from engine.solvers.flow_line.portfolio import SLICE
from engine.solvers.flow_line.timing import OPEN
from engine.solvers.flow_line.tree.children import room_for_children
from engine.solvers.flow_line.tree.deadline_bounds import can_be_in_time
from engine.solvers.flow_line.tree.depth_first import (
    EXHAUSTED,
    FOUND,
    WHOLE_TREE,
    Branch,
    DepthFirst,
)
from engine.solvers.flow_line.tree.node import root_of
from engine.solvers.flow_line.tree.sum_bounds import sum_bound
from engine.solvers.flow_line.tree.tables import Tables, aimed_at

_WORK = SLICE // 2


def bound_at_root(best: Incumbent, tables: Tables) -> None:
    """A sum has a bound of its own. Else bisect for the highest target that the root rules out."""
    line, root, children = best.line, root_of(best.line), room_for_children(best.line)
    if line.goal.form != LARGEST:
        best.raise_bound(sum_bound(line, aimed_at(line, tables, OPEN), root, children))
        return
    possible = best.cost
    while best.bound < possible:
        target = (best.bound + possible - 1) // 2
        if can_be_in_time(line, aimed_at(line, tables, target), root, children):
            possible = target
        else:
            best.raise_bound(target + 1)
        if best.budget.expired and 1000 * (possible - best.bound) <= abs(possible):
            return


def probing(best: Incumbent, tables: Tables) -> Iterator[None]:
    """Rule out targets just above the bound, in steps that grow while that is quick.

    A low target prunes hard, so this also finds optimal orders that lie near the bound.
    """
    search, step, allowed = (
        DepthFirst(best.line, guided=True),
        max((best.cost - best.bound) // 16, 1),
        2,
    )
    while True:
        aim = aimed_at(best.line, tables, min(best.bound + step, best.cost) - 1)
        search.forget()
        search.start(WHOLE_TREE)
        for used in range(allowed):
            outcome = search.run(aim, best.order, _WORK, best.budget.flag)
            if outcome == FOUND:
                best.offer(search.order)
            elif outcome == EXHAUSTED:
                best.raise_bound(aim.target + 1)
                step *= 2 if 4 * used < allowed else 1
            yield
            if not best.bound <= aim.target < best.cost:
                break
        else:
            step, allowed = max(step // 4, 1), 2 * allowed


class Proof:
    """The whole tree below the best cost, shared among threads by work stealing."""

    def __init__(self, best: Incumbent, tables: Tables) -> None:
        self._best, self._tables = best, tables
        self._lock = threading.Lock()
        self._branches: list[Branch] = [WHOLE_TREE]
        self._unfinished = 1
        self.nodes = 0

    def worker(self) -> Iterator[None]:
        best, search, aim = self._best, DepthFirst(self._best.line, guided=False), None
        while True:
            with self._lock:
                branch = self._branches.pop() if self._branches else None
            if branch is None:
                yield
                continue
            search.start(branch)
            outcome = None
            while outcome != EXHAUSTED:
                if aim is None or aim.target >= best.cost:
                    aim = aimed_at(best.line, self._tables, best.cost - 1)
                before = search.nodes
                outcome = search.run(aim, best.order, _WORK, best.budget.flag)
                if outcome == FOUND:
                    best.offer(search.order)
                with self._lock:
                    self.nodes += search.nodes - before
                    self._unfinished -= outcome == EXHAUSTED
                    if not self._branches and (spare := search.hand_over()):
                        self._branches.append(spare)
                        self._unfinished += 1
                    if not self._unfinished:
                        best.raise_bound(best.cost)
                yield
