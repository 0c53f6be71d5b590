"""Sets of jobs as bits, and a table of visited sets that never outgrows its memory.

The table keeps whole sets, not hashes, so it never claims a set that it was not given. When a
bucket is full it forgets one, which costs a search time but not its proof.
"""

import numpy as np
from numpy.typing import NDArray

from engine.base.jit import kernel

Words = NDArray[np.uint64]

_BUCKET = 4
_MIX = np.uint64(0x9E3779B97F4A7C15)


def empty_set(jobs: int) -> Words:
    return np.zeros(-(-jobs // 64), np.uint64)


def make_visited(jobs: int, most_bytes: int) -> Words:
    """A table for sets of these jobs, one to a row. Do not ask it about the empty set."""
    words = len(empty_set(jobs))
    rows = max(_BUCKET, min(most_bytes // (8 * words), 2 << min(jobs, 40)))
    return np.zeros((1 << (rows.bit_length() - 1), words), np.uint64)


@kernel
def flip(jobs: Words, job: int) -> None:
    """Add the job to the set, or take it out."""
    jobs[job >> 6] ^= np.uint64(1) << np.uint64(job & 63)


@kernel
def has_job(jobs: Words, job: int) -> bool:
    return bool((jobs[job >> 6] >> np.uint64(job & 63)) & np.uint64(1))


@kernel
def _home(table: Words, jobs: Words) -> int:
    mixed = np.uint64(0)
    for word in range(len(jobs)):
        mixed = (mixed ^ jobs[word]) * _MIX
        mixed ^= mixed >> np.uint64(32)
    return int(np.int64((mixed * _MIX) >> np.uint64(32))) & (len(table) - _BUCKET)


@kernel
def is_visited(table: Words, jobs: Words) -> bool:
    home = _home(table, jobs)
    for row in range(home, home + _BUCKET):
        word = 0
        while word < len(jobs) and table[row, word] == jobs[word]:
            word += 1
        if word == len(jobs):
            return True
    return False


@kernel
def visit(table: Words, jobs: Words) -> None:
    """Remember the set, in place of the oldest in its bucket."""
    home = _home(table, jobs)
    for word in range(len(jobs)):
        for row in range(home + _BUCKET - 1, home, -1):
            table[row, word] = table[row - 1, word]
        table[home, word] = jobs[word]
