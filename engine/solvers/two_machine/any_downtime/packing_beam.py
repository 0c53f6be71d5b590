"""A beam search that fills the stretches between windows, so that little work is lost.

It follows a given order, and pulls a later job forward where that one fits a stretch better.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import inner_kernel, int64, lean_kernel
from engine.search.budget import interrupted
from engine.search.windows import next_window, place
from engine.solvers.two_machine.any_downtime.clock import worked_near
from engine.solvers.two_machine.any_downtime.labels import SearchState

# A label's columns. DONE is its jobs' work, and OPEN the first job that it has not placed. From
# JOBS on, each column holds a bit for each of 64 jobs.
END1, END2, DONE1, DONE2, OPEN, JOBS = range(6)
# How many jobs a label may skip.
REACH = 1_000
# What it costs to leave a stretch so short that only few jobs can fill it.
SLIVER = 12.0


class Penalties(NamedTuple):
    """A grain of waste costs `rate1` or `rate2`, and `excess` more beyond a machine's `spare`."""

    spare1: int
    spare2: int
    rate1: float
    rate2: float
    excess: float
    longest: int


class _Beam(NamedTuple):
    """`labels` and `detours` hold two layers. `kept` holds the next one's best, sorted by `scores`.

    A row of `kept` is a parent, a job, the two ends. A detour is the cost of skipped jobs so far.
    """

    labels: Ints
    detours: Floats
    kept: Ints
    scores: Floats
    origins: Ints
    skip_costs: Floats


def packed(
    state: SearchState, penalties: Penalties, width: int, noise: Floats, flag: Ints
) -> Ints | None:
    """An order near the one in which the shop lists its jobs. None if it was interrupted.

    Skipping k jobs costs the sum of the first k entries of `noise`, which must be positive.
    """
    count = len(state.shop.first)
    beam = _Beam(
        np.zeros((2, width, JOBS + count // 64 + 1), np.int64),
        np.zeros((2, width)),
        np.zeros((width + 1, 4), np.int64),
        np.zeros((width + 1, 2)),
        np.zeros((count, width), np.int64),
        np.append(0.0, np.cumsum(noise)),
    )
    order = np.empty(count, np.int64)
    return order if _search(state, penalties, beam, order, flag) else None


@inner_kernel
def _waste_cost(penalties: Penalties, waste1: int, waste2: int) -> float:
    excess = max(waste1 - penalties.spare1, waste2 - penalties.spare2, 0)
    return penalties.rate1 * waste1 + penalties.rate2 * waste2 + penalties.excess * excess


@inner_kernel
def _sliver_cost(left: int, rate: float, longest: int) -> float:
    if left <= 0 or left >= longest:
        return 0.0
    return min(rate * left, SLIVER * (2 - 1.5 * left / longest))


@inner_kernel
def _keep(
    beam: _Beam, size: int, child: tuple[int, int, int, int], score: float, detour: float
) -> int:
    """Insert a child by its score, unless one with the same ends is better. Returns the size."""
    kept, scores, slot = beam.kept, beam.scores, size
    for other in range(size):
        if kept[other, 2] == child[2] and kept[other, 3] == child[3]:
            if scores[other, 0] <= score:
                return size
            slot = other
    size = min(max(size, slot + 1), len(kept) - 1)
    while slot and scores[slot - 1, 0] > score:
        for column in range(4):
            kept[slot, column] = kept[slot - 1, column]
        scores[slot, 0], scores[slot, 1] = scores[slot - 1, 0], scores[slot - 1, 1]
        slot -= 1
    kept[slot, 0], kept[slot, 1], kept[slot, 2], kept[slot, 3] = child
    scores[slot, 0], scores[slot, 1] = score, detour
    return size


@inner_kernel
def _extend(
    state: SearchState,
    penalties: Penalties,
    beam: _Beam,
    side: int,
    parent: int,
    size: int,
    flag: Ints,
) -> int:
    shop, clock1, clock2, label = state.shop, state.clock1, state.clock2, beam.labels[side, parent]
    free1, free2, width = label[END1], label[END2], len(beam.kept) - 1
    ahead1, ahead2 = next_window(clock1.ends, free1), next_window(clock2.ends, free2)
    waste1 = worked_near(clock1, ahead1, free1) - label[DONE1]
    waste2 = worked_near(clock2, ahead2, free2) - label[DONE2]
    least, skipped = _waste_cost(penalties, waste1, waste2), 0
    for job in range(label[OPEN], len(shop.first)):
        if label[JOBS + (job >> 6)] >> (job & 63) & 1:
            continue
        detour = beam.detours[side, parent] + beam.skip_costs[skipped]
        hopeless = size == width and least + detour >= beam.scores[width - 1, 0]
        if hopeless or skipped == len(beam.skip_costs) - 1 or (size and interrupted(flag)):
            break
        skipped += 1
        end1, window1 = free1 + shop.first[job], ahead1
        if end1 > clock1.starts[ahead1]:
            end1 = place(shop.down1, free1, shop.first[job], shop.redo)[1]
            window1 = next_window(clock1.ends, end1)
        end2, window2 = max(end1, free2) + shop.second[job], ahead2
        if end2 > clock2.starts[ahead2]:
            end2 = place(shop.down2, max(end1, free2), shop.second[job], shop.redo)[1]
            window2 = next_window(clock2.ends, end2)
        waste1 = worked_near(clock1, window1, end1) - label[DONE1] - shop.first[job]
        waste2 = worked_near(clock2, window2, end2) - label[DONE2] - shop.second[job]
        score = detour + _waste_cost(penalties, waste1, waste2)
        score += _sliver_cost(clock1.starts[window1] - end1, penalties.rate1, penalties.longest)
        score += _sliver_cost(clock2.starts[window2] - end2, penalties.rate2, penalties.longest)
        if size < width or score < beam.scores[width - 1, 0]:
            size = _keep(beam, size, (parent, job, end1, end2), score, detour)
    return size


@lean_kernel
def _search(state: SearchState, penalties: Penalties, beam: _Beam, order: Ints, flag: Ints) -> bool:
    shop, labels, count, parents = state.shop, beam.labels, len(order), 1
    for position in range(count):
        side, size = position & 1, int64(0)
        for parent in range(parents):
            size = _extend(state, penalties, beam, side, parent, size, flag)
        if interrupted(flag):
            return False
        for child in range(size):
            parent, job, label = beam.kept[child, 0], beam.kept[child, 1], labels[1 - side, child]
            for column in range(len(label)):
                label[column] = labels[side, parent, column]
            label[END1], label[END2] = beam.kept[child, 2], beam.kept[child, 3]
            label[DONE1] += shop.first[job]
            label[DONE2] += shop.second[job]
            label[JOBS + (job >> 6)] |= 1 << (job & 63)
            while label[JOBS + (label[OPEN] >> 6)] >> (label[OPEN] & 63) & 1:
                label[OPEN] += 1
            beam.detours[1 - side, child] = beam.scores[child, 1]
            beam.origins[position, child] = parent * count + job
        parents = size
    best = 0
    for child in range(parents):
        if beam.kept[child, 3] < beam.kept[best, 3]:
            best = child
    for position in range(count - 1, -1, -1):
        best, order[position] = divmod(beam.origins[position, best], count)
    return True
