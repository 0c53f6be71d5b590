"""A pool is a set of machines, with the operations that can run nowhere else.

Relaxed, it is one machine that is as fast as all its resources together, and that may interrupt
work at no loss. Its clock counts the work that it could have done, so stops slow it down.
"""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush, heapreplace

import numpy as np

from engine.base.arrays import Ints
from engine.model.shop import Shop
from engine.solvers.job_shop.graph import FAR, Graph

_MOST_SHARED_POOLS = 60


class Pool:
    """From `moments[k]` on, with `works[k]` done, `rates[k]` of its `size` resources work."""

    def __init__(
        self, shop: Shop, graph: Graph, machines: frozenset[int], operations: Ints, least: Ints
    ) -> None:
        self.operations, self.times = operations, least[operations]
        self.size = sum(shop.machines[machine].count for machine in machines)
        self._horizon = shop.horizon // shop.grain
        first, rows = graph.clock.stops
        edges, changes = [np.zeros(1, np.int64)], [np.array([self.size])]
        for machine in machines:
            stops, count = (
                rows[first[machine] : first[machine + 1] - 1],
                shop.machines[machine].count,
            )
            edges.append(stops[:, :2].ravel())
            changes.append(np.tile([-count, count], len(stops)))
        order = np.argsort(np.concatenate(edges), kind="stable")
        self.moments = np.concatenate(edges)[order]
        self.rates = np.cumsum(np.concatenate(changes)[order])
        self.works = np.concatenate(([0], np.cumsum(np.diff(self.moments) * self.rates[:-1])))
        self._changeovers = _least_changeovers(graph, machines, operations, self.size)

    def worked(self, times: Ints) -> Ints:
        """The pool's clock. Some best plan ends by the horizon, so later times count as that."""
        times = np.clip(times, 0, self._horizon)
        stretch = np.searchsorted(self.moments, times, "right") - 1
        work: Ints = self.works[stretch] + (times - self.moments[stretch]) * self.rates[stretch]
        return work

    def moment_of(self, works: Ints) -> Ints:
        """When the pool's clock first shows these amounts, each above 0."""
        stretch = np.searchsorted(self.works, works) - 1
        moments: Ints = self.moments[stretch] - (self.works[stretch] - works) // self.rates[stretch]
        return moments

    def fits(self, est: Ints, lct: Ints) -> bool:
        """Whether Jackson's preemptive schedule, earliest deadline first, keeps all windows."""
        heads, deadlines = self.worked(est[self.operations]), self.worked(lct[self.operations])
        if heads.min() + self.times.sum() + self._changeovers > deadlines.max():
            return False
        order = np.argsort(heads, kind="stable")
        arrivals = zip(*(a[order].tolist() for a in (heads, deadlines, self.times)), strict=True)
        waiting: list[tuple[int, int]] = []
        now = 0
        for head, deadline, time in (*arrivals, (FAR, FAR, 0)):
            while waiting and now < head:
                due, left = waiting[0]
                if now + left > due:
                    return False
                if now + left > head:
                    heapreplace(waiting, (due, now + left - head))
                    break
                heappop(waiting)
                now += left
            now = head
            heappush(waiting, (deadline, time))
        return True


def pools_of(shop: Shop, graph: Graph, least: Ints) -> Iterator[Pool]:
    """One for each operation's set of machines, and one for all. The most loaded comes first."""
    groups: dict[frozenset[int], list[int]] = defaultdict(list)
    for operation, step in enumerate(shop.steps):
        groups[frozenset(choice.machine for choice in step.choices)].append(operation)
    members = {machines: np.array(own) for machines, own in groups.items() if len(machines) == 1}
    shared = sorted((m for m in groups if len(m) > 1), key=lambda m: -len(groups[m]))
    if shared:
        for machines in (frozenset[int]().union(*shared), *shared[:_MOST_SHARED_POOLS]):
            members[machines] = np.sort([o for m in groups if m <= machines for o in groups[m]])
    sizes = {machines: sum(shop.machines[m].count for m in machines) for machines in members}
    for machines in sorted(members, key=lambda m: -least[members[m]].sum() / sizes[m]):
        if shop.horizon // shop.grain * sizes[machines] < FAR:
            yield Pool(shop, graph, machines, members[machines], least)


def _least_changeovers(graph: Graph, machines: frozenset[int], operations: Ints, size: int) -> int:
    """Each family is changed to at least once, unless it is the first on a resource."""
    if not graph.has_setups:
        return 0
    family, kind, table = graph.setups
    jobs = graph.nodes.job[operations]
    kinds = kind[jobs[np.unique(family[jobs], return_index=True)[1]]]
    into = table[sorted(machines)].min(axis=0)
    # Only the families that no entry names share a kind, which is kind 0.
    named = np.arange(1, len(into))
    into[named, named] = FAR
    if not (kind == 0).any():
        into = into[1:]
    return int(np.sort(into.min(axis=0)[kinds])[:-size].sum())
