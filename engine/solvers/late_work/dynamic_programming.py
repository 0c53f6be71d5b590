"""The paper's dynamic programme (section 2), with recurrences of our own on sparse states.

Each job in turn is the first late job, and the others are decided in Johnson's order. The paper's
states also track the one job that the due date cuts on machine 1. Here that job is fixed for a
pass: heavier jobs are on machine 1 in time whether or not they are early, and lighter jobs only if
they are early. That leaves two choices a job, and states that do not depend on the unit of time.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Flags, Ints
from engine.base.jit import int64, kernel
from engine.search.budget import Budget, interrupted
from engine.search.method import Solution
from engine.solvers.late_work.incumbent import Incumbent
from engine.solvers.late_work.shop import NO_JOB, LateShop, order_of

MOST_STATES = 2_000_000
_LINKS_A_STATE = 8
OUT_OF_MEMORY = (
    "The states outgrew this method's memory allowance: this is the best schedule found. "
    "The exact method needs far less."
)

# A state: the early jobs' end on machine 1, the lighter ones' time there, their end on machine 2,
# the early work that they add, and the link that leads back through them.
_END1, _LIGHT, _END2, _WORTH, _LINK = range(5)


class _Memory(NamedTuple):
    """Two layers of states; links of (job, link before); each job's place by falling weight."""

    layers: Ints
    links: NDArray[np.int32]
    ranks: Ints


class _Pass(NamedTuple):
    """`cut` is the cut job's place by weight; `room` the time left for it and lighter jobs."""

    first_late: int
    cut: int
    room: int


@kernel
def _add_job(
    shop: LateShop, memory: _Memory, this: _Pass, job: int, layer: int, size: int, links: int
) -> tuple[int, int]:
    """Merge the states without and with `job`, which both come sorted, and drop dominated ones.

    Returns the new numbers of states and links. No states means that memory is full.
    """
    old, new = memory.layers[layer], memory.layers[1 - layer]
    first, second = shop.first[job], shop.second[job]
    light = first if memory.ranks[job] > this.cut else 0
    gain = shop.weight[job] * (second + light)
    without = with_job = kept = 0
    while without < size or with_job < size:
        take = with_job < size
        source = min(with_job, size - 1)
        end1, lighter = old[source, _END1] + first, old[source, _LIGHT] + light
        end2, worth = max(end1, old[source, _END2]) + second, old[source, _WORTH] + gain
        if take and (end2 > shop.due or lighter > this.room):
            with_job += 1
            continue
        if without < size:
            rival = (old[without, _END1], old[without, _LIGHT], old[without, _END2])
            if not take or rival <= (end1, lighter, end2):
                take, source, worth = False, without, old[without, _WORTH]
                end1, lighter, end2 = rival
        with_job, without = with_job + take, without + 1 - take
        if kept and new[kept - 1, _END1] == end1 and new[kept - 1, _LIGHT] == lighter:
            if worth <= new[kept - 1, _WORTH]:
                continue
            kept -= new[kept - 1, _END2] == end2
        if kept == len(new) or links == len(memory.links):
            return 0, links
        new[kept, _END1], new[kept, _LIGHT], new[kept, _END2] = end1, lighter, end2
        new[kept, _WORTH], new[kept, _LINK] = worth, links if take else old[source, _LINK]
        if take:
            memory.links[links, 0], memory.links[links, 1] = job, old[source, _LINK]
            links += 1
        kept += 1
    return kept, links


@kernel
def _run_pass(
    shop: LateShop, memory: _Memory, this: _Pass, early: Flags, flag: Ints
) -> tuple[int, bool]:
    """Mark the pass's best early set. Returns what it adds, and whether all jobs were decided."""
    for column in range(5):
        memory.layers[0, 0, column] = 0
    layer, size, links, whole = int64(0), int64(1), int64(1), True
    for job in shop.johnson:
        early[job] = False
        if whole and job != this.first_late and memory.ranks[job] != this.cut:
            grown, links = _add_job(shop, memory, this, job, layer, size, links)
            whole = grown > 0 and not interrupted(flag)
            if grown:
                layer, size = 1 - layer, grown
    states, best, link = memory.layers[layer], -1, 0
    for state in range(size):
        worth = states[state, _WORTH]
        if this.cut < len(early):
            job = shop.by_weight[this.cut]
            worth += shop.weight[job] * min(shop.first[job], this.room - states[state, _LIGHT])
        if this.first_late != NO_JOB:
            job = this.first_late
            start = max(states[state, _END1] + shop.first[job], states[state, _END2])
            worth += shop.weight[job] * max(0, min(shop.second[job], shop.due - start))
        if worth > best:
            best, link = worth, states[state, _LINK]
    while link:
        early[memory.links[link, 0]] = True
        link = memory.links[link, 1]
    return best, whole


def _passes(shop: LateShop) -> Iterator[tuple[_Pass, int]]:
    """Each pass, with the early work on machine 1 that it takes for granted.

    NO_JOB stands for any first late job that does not start on machine 2 in time.
    """
    jobs: list[int] = shop.by_weight.tolist()
    times, worths = shop.first.tolist(), (shop.first * shop.weight).tolist()
    for first_late in (NO_JOB, *jobs):
        room, granted = shop.due, 0
        if first_late != NO_JOB:
            room, granted = room - times[first_late], worths[first_late]
        for cut, job in enumerate((*jobs, None)):
            if room < 0:
                break
            if job != first_late:
                yield _Pass(first_late, cut, room), granted
                if job is not None:
                    room, granted = room - times[job], granted + worths[job]


def dynamic_programming(shop: LateShop, budget: Budget, most_states: int = MOST_STATES) -> Solution:
    count = len(shop.first)
    best = Incumbent(shop, budget)
    if best.worth == shop.total:
        return best.solution()
    states = min(most_states, 2 ** min(count, 30))
    memory = _Memory(
        np.empty((2, states, 5), dtype=np.int64),
        np.empty((states * _LINKS_A_STATE, 2), dtype=np.int32),
        np.argsort(shop.by_weight),
    )
    early, most = np.zeros(count, dtype=np.bool_), -1
    for this, granted in _passes(shop):
        added, whole = _run_pass(shop, memory, this, early, budget.flag)
        if granted + added > most:
            most = granted + added
            best.offer(order_of(shop, early, this.first_late))
        if budget.expired:
            return best.solution()
        if not whole:
            return best.solution([OUT_OF_MEMORY] if best.worth < best.ceiling else [])
    best.lower_ceiling(most)
    return best.solution()
