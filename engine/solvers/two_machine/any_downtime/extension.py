"""The step that adds a job to each label of a layer, and the bounds that score the children."""

import math
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import kernel_with, lean_kernel
from engine.base.limits import NEVER
from engine.search.budget import interrupted
from engine.search.threads import Part
from engine.search.windows import next_window, place
from engine.solvers.two_machine.any_downtime.clock import (
    window_near,
    worked,
    worked_near,
)
from engine.solvers.two_machine.any_downtime.counts import (
    COLUMN_MASK,
    COLUMNS,
    ROW_SHIFT,
    ROWS,
    keeps_limits,
    next_cell,
)
from engine.solvers.two_machine.any_downtime.dominance import Slots, admit
from engine.solvers.two_machine.any_downtime.labels import (
    BITS,
    BLOCK,
    CELL,
    COST,
    END1,
    END2,
    JOBS,
    ORIGIN,
    SCORE,
    BoundTable,
    SearchState,
    holds,
)
from engine.solvers.two_machine.shop import FlowShop

# So many children wait to enter the hash table together.
_HANDFUL = 48
_UNKNOWN = -NEVER
# A table's sums have about 24 bits. With quanta this large, their differences might not fit in 64.
_OVERFLOWING_QUANTUM = 2.0**30


class Room(NamedTuple):
    """Where `extend` works: rows for children, their hash table, and which part it makes.

    Parents that end alike share two numbers for each job, by its rank in the state's `jobs`: its
    end on machine 2, and the least by which it raises a label's cost plus its waiting multipliers.
    """

    children: Ints
    slots: Slots
    part: Part
    ends2: Ints
    rises: Ints
    ranks: Ints


@kernel_with(inline="always")
def _entry(bound_table: BoundTable, work1: int, work2: int, cell: int) -> tuple[int, int]:
    """The row and column at which to read a table."""
    if len(bound_table.count_rates):
        return cell >> ROW_SHIFT, cell & COLUMN_MASK
    return work1 // bound_table.cell, work2 // bound_table.cell


@kernel_with(inline="always")
def _prospect(
    bound_table: BoundTable, row: int, column: int, placed: int, multipliers_left: float
) -> int:
    """What the table says that the remaining jobs cost at least, after `placed` jobs."""
    if row < len(bound_table.table) and column < len(bound_table.costs):
        multipliers_left += bound_table.table[row, column - bound_table.ready[row]]
        multipliers_left -= bound_table.costs[column]
        if len(bound_table.count_rates):
            if column - bound_table.ready[row] >= bound_table.widths[row]:
                return 2**61
            # The table's entry holds the rates of the last of them already.
            rates, refunds = bound_table.count_rates, bound_table.count_refunds
            multipliers_left += (placed - 1) * (rates[ROWS, row] + rates[COLUMNS, column])
            multipliers_left -= refunds[ROWS, row] + refunds[COLUMNS, column]
    return math.ceil(min(max(multipliers_left * bound_table.quantum, -(2.0**61)), 2.0**61))


@kernel_with(inline="always")
def _gives_way(state: SearchState, labels: Ints, row: int, ends2: Ints, rank: int) -> bool:
    """Whether swapping this job with one that waits makes no end later (Huo and Zhao's rule 4).

    The other must be no longer on machine 1, no shorter on machine 2, and done no later. The
    swap must also keep the later of the two positions' end on machine 1.
    """
    shop, job = state.shop, state.jobs[rank]
    for earlier in range(rank - 1, -1, -1):
        other = state.jobs[earlier]
        if labels[row, END1] < state.safe_from and shop.first[other] < shop.first[job]:
            break
        is_better = (ends2[earlier] <= ends2[rank]) & (shop.second[other] >= shop.second[job])
        if is_better & (not holds(labels, row, other)):
            return True
    return False


@kernel_with(inline="always")
def _left_over(
    shop: FlowShop, bound_table: BoundTable, labels: Ints, row: int
) -> tuple[int, int, int, int, int, float]:
    """Of the waiting jobs: count, sum of indices, work on each machine, least first time, and sum
    of multipliers.
    """
    count, indices, work1, work2, shortest = 0, 0, 0, 0, NEVER
    for job in range(len(shop.first)):
        waits = 1 - (labels[row, JOBS + (job >> 6)] >> (job & 63) & 1)
        work1, work2 = work1 + waits * shop.first[job], work2 + waits * shop.second[job]
        count, indices = count + waits, indices + waits * job
        shortest = min(shortest, shop.first[job] if waits else NEVER)
    return count, indices, work1, work2, shortest, _refund(bound_table, labels, row)


@kernel_with(inline="always")
def _refund(bound_table: BoundTable, labels: Ints, row: int) -> float:
    total = 0.0
    for index in range(len(bound_table.refunds)):
        total += bound_table.refunds[
            index, labels[row, JOBS + (index >> 3)] >> 8 * (index & 7) & 255
        ]
    return total


@kernel_with(inline="always")
def _overdue(bound_table: BoundTable, grid_row: int, labels: Ints, row: int, placed: int) -> int:
    """The least slacks of the jobs that wait, without the job `placed`. -1 leaves none out."""
    slacks, block = bound_table.least_slacks, grid_row // BLOCK
    if block >= len(slacks):
        return 0
    total = -slacks[block, placed] if placed >= 0 else 0
    for word in range(labels.shape[1] - JOBS):
        waiting, first = ~labels[row, JOBS + word], np.uint64(word * BITS)
        for bit in range(np.uint64(min(BITS, slacks.shape[1] - word * BITS))):
            total += slacks[block, first + bit] & -(waiting >> np.int64(bit) & 1)
    return int(total)


@kernel_with(inline="always")
def _promising(state: SearchState, labels: Ints, row: int, most_rise: int, room: Room) -> int:
    """List in `room.ranks` the waiting jobs not known to rise by more, and say how many."""
    listed = 0
    for rank in range(len(state.jobs)):
        room.ranks[listed] = rank
        listed += (not holds(labels, row, state.jobs[rank])) & (room.rises[rank] <= most_rise)
    return listed


@lean_kernel
def extend(
    state: SearchState, bound_table: BoundTable, parents: Ints, room: Room, flag: Ints
) -> tuple[int, int]:
    """Extend parents while their children fit; return how many rows of each were used."""
    shop, children, count, size = state.shop, room.children, len(state.jobs), 0
    clock1, clock2, track = state.clock1, state.clock2, state.track
    branched, made, last_start = len(track.ready) > 0, 0, (-1, -1, -1)
    learns = bound_table.quantum < _OVERFLOWING_QUANTUM
    for parent in range(len(parents) + 1):
        stops = parent == len(parents) or interrupted(flag)
        if stops or made - size >= _HANDFUL or made + count > len(children):
            made = size = admit(children, size, made, room.slots, branched)
        if stops or size + count > len(children):
            break
        if parents[parent, SCORE] > state.limit:
            continue
        waiting, indices, left1, left2, shortest, multipliers = _left_over(
            shop, bound_table, parents, parent
        )
        free1, free2 = parents[parent, END1], parents[parent, END2]
        ahead1, ahead2 = next_window(clock1.ends, free1), next_window(clock2.ends, free2)
        if (free1, free2, parents[parent, CELL]) != last_start:
            last_start, room.rises[:] = (free1, free2, parents[parent, CELL]), _UNKNOWN
        owed = parents[parent, COST]
        owed += math.floor(multipliers * bound_table.quantum) if learns else 0
        for index in range(_promising(state, parents, parent, state.limit - owed, room)):
            rank = room.ranks[index]
            job = state.jobs[rank]
            # Most operations end before the next window, which saves looking for it.
            end1 = free1 + shop.first[job]
            if end1 > clock1.starts[ahead1]:
                end1 = place(shop.down1, free1, shop.first[job], shop.redo)[1]
            end2 = max(end1, free2) + shop.second[job]
            if end2 > clock2.starts[ahead2]:
                end2 = place(shop.down2, max(end1, free2), shop.second[job], shop.redo)[1]
            room.ends2[rank], cost = end2, parents[parent, COST] + state.weight * end2
            if (indices - job) % room.part.parts != room.part.number:
                continue
            if waiting > 1:
                # Machine 2 gets nothing before then, so more labels compare as equal.
                end2 = max(end2, end1 + shortest)
            work1, work2 = worked_near(clock1, ahead1, end1), worked_near(clock2, ahead2, end2)
            need1, need2 = work1 + left1 - shop.first[job], work2 + left2 - shop.second[job]
            if len(state.waste1):
                need1 += state.waste1[window_near(clock1, ahead1, end1)]
                need2 += state.waste2[window_near(clock2, ahead2, end2)]
            if end2 > state.deadline or need1 > state.room1 or need2 > state.room2:
                continue
            cell, placed = 0, count - waiting + 1
            if branched:
                cell = next_cell(track, parents[parent, CELL], job)
                if not keeps_limits(track, cell, placed):
                    continue
            score = cost + state.weight * (waiting - 1) * end2
            if len(bound_table.table) and waiting > 1:
                grid_row, grid_column = _entry(bound_table, work1, work2, cell)
                left = multipliers - bound_table.multipliers[job]
                score = cost + _prospect(bound_table, grid_row, grid_column, placed, left)
                if learns and (branched or end2 == room.ends2[rank]):
                    # Both numbers were rounded, which the 1 makes up for.
                    room.rises[rank] = score - owed - 1
                if score <= state.limit:
                    score += _overdue(bound_table, grid_row, parents, parent, job)
            if score > state.limit or _gives_way(state, parents, parent, room.ends2, rank):
                continue
            for column in range(JOBS, children.shape[1]):
                children[made, column] = parents[parent, column]
            children[made, JOBS + (job >> 6)] |= 1 << (job & 63)
            children[made, END1], children[made, END2], children[made, COST] = end1, end2, cost
            children[made, SCORE], children[made, ORIGIN] = score, parent * count + job
            children[made, CELL] = cell
            made += 1
    return parent, size


@lean_kernel
def rescore(state: SearchState, bound_table: BoundTable, labels: Ints) -> None:
    """Raise each score of one layer to what a further bound table says."""
    placed = 0
    for job in range(len(state.jobs) if len(labels) else 0):
        placed += holds(labels, 0, job)
    for row in range(len(labels)):
        if labels[row, SCORE] > state.limit:
            continue
        work1, work2 = (
            worked(state.clock1, labels[row, END1]),
            worked(state.clock2, labels[row, END2]),
        )
        multipliers = _refund(bound_table, labels, row)
        grid_row, column = _entry(bound_table, work1, work2, labels[row, CELL])
        score = labels[row, COST] + _prospect(bound_table, grid_row, column, placed, multipliers)
        score += _overdue(bound_table, grid_row, labels, row, -1)
        labels[row, SCORE] = max(labels[row, SCORE], score)
