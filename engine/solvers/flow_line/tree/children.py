"""Room for the work on one node's children, with the jobs that are left side by side in lanes."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import inner_kernel
from engine.search.lanes import LANES
from engine.solvers.flow_line.line import RELEASE, Line
from engine.solvers.flow_line.tree.node import jobs_left

# The powers of 2 below 2**36 leave different remainders on division by 37.
_EXPONENTS = np.zeros(37, np.int64)
_EXPONENTS[[2**exponent % 37 for exponent in range(36)]] = range(36)


class Children(NamedTuple):
    """`jobs` lists the jobs left, `slots` says where, and `listed` holds them as bits, with their
    number last. The job in slot k has lane k % LANES of block k // LANES.

    A block of `columns` has the times on each machine, then the release and the due date.
    `edges[side]` is laid out alike: the working time at which the job starts if it goes to that
    side. `room[side]` is the latest edge that leaves each machine time for its load.
    The children to be searched are listed in `moves`, with their slots in `kept`.
    """

    jobs: Ints
    slots: Ints
    listed: Ints
    columns: Floats
    edges: Floats
    room: Floats
    slacks: Floats
    ratings: Floats
    kept: Ints
    moves: Ints
    loads: Ints
    limits: Ints
    row: Ints
    marks: Ints
    ends: Ints
    keys: Ints


def room_for_children(line: Line) -> Children:
    count, machines = line.times.shape
    blocks = -(-count // LANES)

    def ints(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    return Children(
        jobs=ints(count),
        slots=ints(count),
        listed=ints(-(-count // 32) + 1),
        columns=np.zeros((blocks, machines + 2, LANES)),
        edges=np.zeros((2, blocks, machines + 2, LANES)),
        room=np.zeros((2, machines)),
        slacks=np.zeros((4, blocks * LANES)),
        ratings=np.zeros(count),
        kept=ints(count),
        moves=ints(count),
        loads=ints(machines),
        limits=ints(4, machines),
        row=ints(2 * machines),
        marks=ints(count),
        ends=ints(count),
        keys=ints(count),
    )


@inner_kernel
def lowest_bit(bits: int) -> int:
    return _EXPONENTS[np.uint64(bits & -bits) % np.uint64(37)]


@inner_kernel
def list_jobs(line: Line, node: Ints, children: Children) -> None:
    """Nodes that follow each other differ in few jobs, so only those are moved."""
    words, listed, machines = jobs_left(line, node), children.listed, line.times.shape[1]
    for adding in range(2):
        for word in range(len(words)):
            changed = (words[word] ^ listed[word]) & (words[word] if adding else listed[word])
            listed[word] ^= changed
            while changed:
                job = 32 * word + lowest_bit(changed)
                changed &= changed - 1
                slot = listed[-1]
                listed[-1] += 2 * adding - 1
                if not adding:
                    slot, job = children.slots[job], children.jobs[slot - 1]
                children.jobs[slot], children.slots[job] = job, slot
                block, lane, times = (
                    children.columns[slot >> 3],
                    np.uint64(slot & 7),
                    line.times[job],
                )
                for machine in range(machines):
                    block[machine, lane] = max(times[machine], 0)
                block[machines, lane] = line.dates[RELEASE, job, 0]
                block[machines + 1, lane] = line.goal.due[job]
