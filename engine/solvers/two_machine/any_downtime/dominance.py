"""A hash table of labels that keeps only the Pareto labels of each set of jobs.

Of two labels with the same jobs, one is dropped if the other is no later on either machine and
no dearer. That is safe because a later start never gives an earlier end.
"""

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Ints
from engine.base.jit import kernel_with, lean_kernel
from engine.base.limits import NEVER
from engine.search.prefetch import prefetch
from engine.solvers.two_machine.any_downtime.labels import CELL, COST, END1, END2, JOBS, SCORE
from engine.solvers.two_machine.job_sets import first_slot

# Each holds a label's row plus 1, or 0.
Slots = NDArray[np.int32]
DROPPED = NEVER


@lean_kernel
def admit(labels: Ints, size: int, end: int, slots: Slots, branched: bool) -> int:
    """Let the rows from `size` to `end` join those before them. Return how many rows that makes."""
    # A large table lies outside the processor's caches.
    for new in range(size, end):
        prefetch(slots, first_slot(labels, new, JOBS, len(slots)))
    for new in range(size, end):
        after_rival = slots[first_slot(labels, new, JOBS, len(slots))] * labels.shape[1]
        prefetch(labels, after_rival - labels.shape[1])
        prefetch(labels, after_rival - 1)
    for new in range(size, end):
        row = _row_for(labels, new, size, slots, branched)
        for column in range(labels.shape[1] if row >= 0 else 0):
            labels[row, column] = labels[new, column]
        size += row == size
    return size


@kernel_with(inline="always")
def _row_for(labels: Ints, new: int, free: int, slots: Slots, branched: bool) -> int:
    """Drop the rivals that label `new` beats, and give it one of their rows or else the `free` one.

    It gets -1 if a rival is as good. A rival's orders may lie in another branch. So there, only a
    cheaper or an identical one counts.
    """
    slot, row = first_slot(labels, new, JOBS, len(slots)), free
    while slots[slot]:
        old = slots[slot] - 1
        rivals = labels[old, SCORE] != DROPPED
        for column in range(JOBS, labels.shape[1]):
            rivals &= labels[old, column] == labels[new, column]
        if rivals and branched and labels[old, COST] == labels[new, COST]:
            for column in (END1, END2, CELL):
                rivals &= labels[old, column] == labels[new, column]
        if rivals:
            wins = loses = False
            for column in range(SCORE):
                wins |= labels[new, column] < labels[old, column]
                loses |= labels[new, column] > labels[old, column]
            if not wins:
                return -1
            if not loses:
                labels[old, SCORE], row = DROPPED, old
        slot = (slot + 1) & (len(slots) - 1)
    if row == free:
        slots[slot] = free + 1
    return row
