"""A binary heap with the largest key on top, in two arrays."""

from typing import Any

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel


@inner_kernel
def push(keys: Any, items: Ints, size: int, key: Any, item: int) -> None:
    """Add to a heap of `size` entries."""
    while size and keys[(size - 1) >> 1] < key:
        parent = (size - 1) >> 1
        keys[size], items[size], size = keys[parent], items[parent], parent
    keys[size], items[size] = key, item


@inner_kernel
def replace_top(keys: Any, items: Ints, size: int, key: Any, item: int) -> None:
    place, child = 0, 1
    while child < size:
        if child + 1 < size and keys[child + 1] > keys[child]:
            child += 1
        if keys[child] <= key:
            break
        keys[place], items[place] = keys[child], items[child]
        place, child = child, 2 * child + 1
    keys[place], items[place] = key, item


@inner_kernel
def pop(keys: Any, items: Ints, size: int) -> None:
    """Move the top of a heap of `size` entries to just behind the rest."""
    key, item = keys[0], items[0]
    replace_top(keys, items, size - 1, keys[size - 1], items[size - 1])
    keys[size - 1], items[size - 1] = key, item
