"""The memory of a sweep: the labels that wait at corners, and the choices that led to them."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.two_job.shop import NEVER, Table

NONE = -1
# A label keeps its latest winners as bits behind a leading 1. A full word moves to the trail.
NO_CHOICES = 1
FULL_WORD = 2**61


def _record(*fields: str) -> np.dtype[np.void]:
    return np.dtype([(field, np.int64) for field in fields])


# `next` links a diagonal's labels, or the free ones; `rival` links those of one corner.
LABEL = _record("row", "date", "bound", "choices", "trail", "next", "rival")
WORD = _record("choices", "trail")
FINISH = _record("cost", "end1", "end2", "choices", "trail")
DIAGONAL = _record("head", "size")
PROGRESS = _record(
    "diagonal", "cutoff", "free_head", "free", "words", "finishes", "corners", "dropped"
)


class Labels(NamedTuple):
    """A label that is free or beaten has the bound NEVER. A corner's diagonal is row + column."""

    pool: Table
    diagonals: Table
    at_row: Ints
    trail: Table
    finishes: Table
    progress: Table


def new_labels(rows: int, diagonals: int, cutoff: int) -> Labels:
    """Room for no label yet."""
    heads = np.zeros(diagonals, DIAGONAL)
    heads["head"] = NONE
    progress = np.array([(0, cutoff, NONE, 0, 0, 0, 0, 0)], PROGRESS)
    at_row = np.full(rows, NONE, np.int64)
    return Labels(
        np.empty(0, LABEL), heads, at_row, np.empty(0, WORD), np.empty(0, FINISH), progress
    )


def with_room(labels: Labels, count: int) -> Labels:
    """The same labels, with room to go on from `count` of them."""
    progress, pool = labels.progress[0], labels.pool
    old = len(pool)
    pool = _grown(pool, old - progress["free"] + 2 * count)
    if len(pool) > old:
        pool["bound"][old:] = NEVER
        pool["next"][old:] = np.arange(old + 1, len(pool) + 1)
        pool["next"][-1] = progress["free_head"]
        progress["free_head"] = old
        progress["free"] += len(pool) - old
    trail = _grown(labels.trail, progress["words"] + count)
    finishes = _grown(labels.finishes, progress["finishes"] + count)
    return labels._replace(pool=pool, trail=trail, finishes=finishes)


def _grown(table: Table, needed: int) -> Table:
    if needed <= len(table):
        return table
    larger = np.empty(needed * 3 // 2, table.dtype)
    larger[: len(table)] = table
    return larger


def winners_of(labels: Labels, finish: np.void) -> list[int]:
    """The job index that won each conflict on the way to a finish."""
    words = [finish]
    while words[-1]["trail"] != NONE:
        words.append(labels.trail[words[-1]["trail"]])
    return [int(bit) for word in reversed(words) for bit in f"{word['choices']:b}"[1:]]
