"""A transposition table: for each set of jobs left, the Pareto labels that led nowhere.

When the table is full it starts again. That repeats work, but never prunes wrongly.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.shop_arrays import LARGEST, SUM
from engine.solvers.flow_line.line import POSITION, Line
from engine.solvers.flow_line.tree.node import AT_FRONT, COST, holds, jobs_left, side_of

# The entries of a label: the one before it in its bucket, its cost, its key, and then its times.
_PREVIOUS, _COST, _KEY = range(3)


class Memory(NamedTuple):
    """Label 0 is that of the node in question. The last of `buckets` counts the labels in use."""

    labels: Ints
    buckets: Ints
    key_end: int
    has_positions: bool
    most_compared: int


def empty_memory(line: Line, most_labels: int, most_bytes: int) -> Memory:
    count, machines = line.times.shape
    sides = 2 if line.goal.form == LARGEST else 1
    families = 0 if not line.has_setups else 1 if line.simple else machines
    key_end = _KEY + 1 + -(-count // 32) + sides * families
    width = key_end + sides * machines
    size = max(min(most_labels, most_bytes // (8 * width)), 2)
    buckets = np.zeros((1 << (size // 2).bit_length()) + 1, np.int64)
    has_positions = bool((line.jobs[POSITION] >= 0).any())
    # With two sides of many machines few labels dominate, and a plain line's nodes are cheap.
    compared = 200 if sides == 1 else 40 if not line.simple or machines <= 5 else 3
    return Memory(np.empty((size + 1, width), np.int64), buckets, key_end, has_positions, compared)


@inner_kernel
def forget(memory: Memory) -> None:
    for bucket in range(len(memory.buckets)):
        memory.buckets[bucket] = 0


@inner_kernel
def _write_label(line: Line, memory: Memory, node: Ints) -> int:
    """Write label 0, in which less is better throughout, and return its bucket."""
    label, machines, words = memory.labels[0], line.times.shape[1], jobs_left(line, node)
    label[_COST], label[_KEY] = node[COST], node[AT_FRONT] * memory.has_positions
    for word in range(len(words)):
        label[_KEY + 1 + word] = words[word]
    sides, column = 2 if line.goal.form == LARGEST else 1, _KEY + 1 + len(words)
    families = (memory.key_end - column) // sides
    for side in range(sides):
        row = side_of(line, node, side)
        for machine in range(families):
            label[column + side * families + machine] = row[machines + machine]
        for machine in range(machines):
            label[memory.key_end + side * machines + machine] = row[machine] * (1 - 2 * side)
    mixed = np.uint64(0)
    for column in range(_KEY, memory.key_end):
        mixed = (mixed ^ np.uint64(label[column] + 1)) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    return np.int64(mixed >> np.uint64(1)) & (len(memory.buckets) - 2)  # type: ignore[return-value]


@inner_kernel
def _dominates(memory: Memory, one: Ints, other: Ints, price: int) -> bool:
    """`price` is the most that a unit of delay can cost, or -1 if there is no such limit."""
    saved = other[_COST] - one[_COST]
    if saved < 0:
        return False
    for column in range(memory.key_end, len(one)):
        delay = one[column] - other[column]
        if delay > 0 and (price < 0 or delay * price > saved):
            return False
    for column in range(_KEY, memory.key_end):  # noqa: SIM110
        if one[column] != other[column]:
            return False
    return True


@inner_kernel
def _price_of_delay(line: Line, node: Ints) -> int:
    """Without stops, a delay of the front delays no later job by more."""
    if line.goal.form != SUM or line.has_stops:
        return -1
    price, words = 0, jobs_left(line, node)
    for job in range(len(line.times)):
        price += holds(words, job) * line.goal.weight[job]
    return price


@lean_kernel
def is_dominated(line: Line, memory: Memory, node: Ints) -> bool:
    labels, index = memory.labels, memory.buckets[_write_label(line, memory, node)]
    price = _price_of_delay(line, node) if index else -1
    for _ in range(memory.most_compared):
        if index == 0:
            break
        if _dominates(memory, labels[index], labels[0], price):
            return True
        index = labels[index, _PREVIOUS]
    return False


@lean_kernel
def remember(line: Line, memory: Memory, node: Ints) -> None:
    """Add the node's label, and unlink those that it dominates."""
    labels, buckets = memory.labels, memory.buckets
    if buckets[-1] == len(labels) - 1:
        forget(memory)
    bucket = _write_label(line, memory, node)
    labels[0, _PREVIOUS], newer, slot = buckets[bucket], 0, 0
    price = _price_of_delay(line, node) if buckets[bucket] else -1
    for _ in range(memory.most_compared):
        index = labels[newer, _PREVIOUS]
        if index == 0:
            break
        if _dominates(memory, labels[0], labels[index], price):
            labels[newer, _PREVIOUS], slot = labels[index, _PREVIOUS], index
        else:
            newer = index
    if slot == 0:
        buckets[-1] += 1
        slot = buckets[-1]
    for column in range(labels.shape[1]):
        labels[slot, column] = labels[0, column]
    buckets[bucket] = slot
