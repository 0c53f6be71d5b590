"""A population of good plans, which path relinking breeds. Threads share it.

It lives through epochs. Each starts afresh, with more members and longer runs than the last, so
that small shops are done at once and a long time limit is put to use.
"""

import threading

from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.graph import FAR
from engine.solvers.job_shop.local.relinking import between, distances, shaken
from engine.solvers.job_shop.local.runs import Member, Runner

# Beyond this many operations, a new member starts ever closer to the best plan.
_FULLY_SHAKEN = 400
_MOST_MEMBERS = 30
_FIRST_LENGTH = 2000
# At first, members must differ by this share of the mean distance between fresh ones.
_APART = 0.3
# The temperature at which annealing starts, and the share of it for a child of two members.
_HEAT = 8
_CHILD_HEAT = 0.35


class Population:
    """`idle_epochs` counts the epochs in a row that did not improve the best plan."""

    def __init__(self, best: Best) -> None:
        self._best, self._lock = best, threading.Lock()
        self._count = len(best.graph.order)
        self.epoch = self.idle_epochs = self.runs = 0
        self._begin_epoch()

    def breed(self, runner: Runner) -> None:
        """Make one new plan, improve it, and let it compete for a place."""
        best, random = self._best, runner.random
        with self._lock:
            epoch, members, first = self.epoch, list(self._members), self._started == 0
            self._started += 1
            self.runs += 1
        heat = _HEAT * 4 ** random.uniform(-0.5, 0.5)
        if first and (epoch == 0 or self._count > _FULLY_SHAKEN):
            plan = best.plan
        elif len(members) < self._size:
            force = min(1.0, (_FULLY_SHAKEN / self._count) ** 2)
            plan = shaken(runner.graph, best.plan, force, random)
        else:
            one, other = (members[k].plan for k in random.choice(len(members), 2, replace=False))
            plan = between(runner.graph, one, other, random.uniform(0.3, 0.5), random)
            heat *= _CHILD_HEAT
        child = runner.improve(plan, self._length, heat, best.bound)
        with self._lock:
            if epoch == self.epoch and not best.finished:
                self._admit(child)

    def _begin_epoch(self) -> None:
        self._members: list[Member] = []
        self._size = min(3 + 5 * self.epoch, _MOST_MEMBERS)
        self._length = min(5 * self._count, _FIRST_LENGTH) * (1 + 3 * self.epoch)
        self._children = self._size * (3 + 6 * self.epoch)
        self._started = self._ended = 0
        self._spread = 0.0
        self._cost_before = self._best.cost

    def _admit(self, child: Member) -> None:
        """Members must keep a distance, which shrinks to nothing as the epoch goes on."""
        members = self._members
        self._ended += 1
        if child.cost < FAR:
            apart = distances(child.plan, [member.plan for member in members])
            if len(members) < self._size:
                self._spread = sum(apart) / max(len(apart), 1)
                members.append(child)
            else:
                least = _APART * self._spread * (1 - self._ended / self._children)
                close = [k for k, distance in enumerate(apart) if distance <= least]
                rivals = close or range(len(members))
                worst = max(rivals, key=lambda k: members[k].cost)
                if child.cost <= min(members[k].cost for k in close or [worst]):
                    members[worst] = child
        if self._ended >= self._children:
            self.idle_epochs = self.idle_epochs + 1 if self._best.cost == self._cost_before else 0
            self.epoch += 1
            self._begin_epoch()
