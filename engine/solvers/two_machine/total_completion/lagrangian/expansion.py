"""One step of the subset search: from the labels of k jobs to the labels of k + 1."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Floats, Ints
from engine.base.jit import inner_kernel, kernel
from engine.search.budget import interrupted
from engine.search.threads import Part
from engine.solvers.two_machine.job_sets import (
    Bytes,
    dearest_detour,
    mark_needed,
)
from engine.solvers.two_machine.total_completion.lagrangian.dominance import goes_first, next_lag
from engine.solvers.two_machine.total_completion.lagrangian.lag_table import LagTable, cost_to_go
from engine.solvers.two_machine.total_completion.lagrangian.layer import WORD, Layer, admit
from engine.solvers.two_machine.total_completion.lagrangian.lookups import Lookups
from engine.solvers.two_machine.total_completion.lagrangian.network import Network
from engine.solvers.two_machine.total_completion.lagrangian.relaxation import (
    Relaxation,
    fill_reduced_costs,
    stage_at,
    window_rates,
)


class BoundTables(NamedTuple):
    """What bounds a label, solved at `multipliers`: a network, or with no detours the lag table."""

    relaxation: Relaxation
    multipliers: Floats
    table: LagTable
    network: Network
    detours: Bytes
    detour_unit: float
    lookups: Lookups


class _Scratch(NamedTuple):
    """`needed` marks the detours that a parent needs, and `words` is the same memory.

    Its column 2j is set if job j is placed. `residues` are the ranks modulo the number of parts.
    """

    reduced_costs: Floats
    needed: Bytes
    words: NDArray[np.uint64]
    residues: Ints
    part: Part


@inner_kernel
def _describe(lookups: Lookups, placed: Ints, scratch: _Scratch) -> tuple[int, int, float]:
    """Fill `needed`. Return machine 1's work, the sum of ranks, and the waiting jobs' refund."""
    work, ranks, refund = 0, 0, 0.0
    for index in range(len(lookups.work)):
        byte = placed[index >> 3] >> 8 * (index & 7) & 255
        mark_needed(scratch.words, index, byte)
        work, ranks = work + lookups.work[index, byte], ranks + lookups.ranks[index, byte]
        refund += lookups.refund[index, byte]
    return work, ranks, refund


@inner_kernel
def _allowed_times(tables: BoundTables, position: int, work: int, needed: Bytes) -> tuple[int, int]:
    """The shortest and longest first times that keep the crossing where it is."""
    relaxation = tables.relaxation
    if position >= relaxation.latest:
        return relaxation.overrun - work, 2**62
    # At best, the jobs before the crossing are the ranks up to `last` and the placed ones above.
    last, longest, rank = relaxation.latest - 1, relaxation.room, len(relaxation.first) - 1
    while rank >= last:
        if needed[2 * rank]:
            last, longest = last - 1, longest - relaxation.first[rank]
        rank -= 1
    longest -= tables.lookups.least_work[last]
    return 0, longest if relaxation.first[last] <= longest else -1


@inner_kernel
def _yields(tables: BoundTables, lag: int, job: int, crosses: bool, needed: Bytes) -> bool:
    """Whether rule 4 gives the position to another job."""
    for index in range(job):
        other = np.int64(tables.lookups.rivals[job, index])
        if other < 0:
            break
        if needed[2 * other] == 0 and goes_first(tables.relaxation, lag, job, int(other), crosses):
            return True
    return False


@inner_kernel
def _branch(
    tables: BoundTables,
    position: int,
    parent: Any,
    placed: Ints,
    scratch: _Scratch,
    limit: float,
    offspring: Any,
) -> int:
    """Write a parent's children with bounds up to `limit` into `offspring`, and count them."""
    relaxation, network, added = tables.relaxation, tables.network, 0
    first, cell, crossing = relaxation.first, relaxation.cell, relaxation.latest
    work, ranks, refund = _describe(tables.lookups, placed, scratch)
    residue = (scratch.part.number - ranks) % scratch.part.parts
    shortest, longest = _allowed_times(tables, position, work, scratch.needed)
    fits, overruns = window_rates(relaxation, tables.multipliers)
    fits, overruns = fits * (position + 1 < crossing), overruns * (position < crossing)
    sparse, begin = len(tables.detours) > 0, int(network.arcs[parent.node])
    for option in range(network.arcs[parent.node + 1] - begin if sparse else len(first)):
        node = int(network.heads[begin + option]) if sparse else 0
        job = int(network.job[node]) if sparse else option
        taken = (scratch.needed[2 * job] > 0) | (scratch.residues[job] != residue)
        if taken or not shortest <= first[job] <= longest:
            continue
        lag = next_lag(relaxation, parent.lag, job, position == crossing)
        if sparse:
            to_go = (
                network.to_go[node] - scratch.reduced_costs[job] - float(cell) * network.lag[node]
            )
        else:
            crossed, cells = int(position >= crossing), lag // cell
            to_go = cost_to_go(tables.table, cell, crossed, position + 1, cells) - cells * cell
        cost = parent.cost + (len(first) - position) * first[job] + lag
        bound = cost + to_go + refund - tables.multipliers[job] - relaxation.leftover[job]
        bound += fits * (work + first[job] - relaxation.room)
        bound += overruns * (relaxation.overrun - work - first[job])
        if sparse and bound <= limit:
            bound += dearest_detour(tables.detours, node, scratch.needed) * tables.detour_unit
        if bound > limit or _yields(tables, parent.lag, job, position == crossing, scratch.needed):
            continue
        child = offspring[added]
        child.node, child.job, child.lag, child.cost, child.bound = node, job, lag, cost, bound
        added += 1
    return added


@kernel
def expand(
    tables: BoundTables,
    position: int,
    parents: Layer,
    children: Layer,
    progress: Ints,
    part: Part,
    limit: float,
    flag: Ints,
) -> None:
    """Give parents a job at `position`, keeping the children with bounds up to `limit`.

    `progress` counts the parents done and the children made. It returns early when `children`
    is full, and can go on from there.
    """
    count, made, size = len(tables.relaxation.first), progress[1], 1
    needed = np.zeros(tables.detours.shape[1], np.uint8)
    residues = np.empty(count, np.int64)
    for job in range(count):
        residues[job] = job % part.parts
    scratch = _Scratch(np.empty(count), needed, needed.view(np.uint64), residues, part)
    stage = stage_at(position, tables.relaxation.latest)
    fill_reduced_costs(
        tables.relaxation, tables.multipliers, position, stage, scratch.reduced_costs
    )
    while size < 2 * len(children.labels):
        size *= 2
    slots = np.zeros(size, np.int32)
    for earlier in range(made):
        admit(children, slots, earlier, count - position - 1)
    for index in range(progress[0], len(parents.labels)):
        if made + count > len(children.labels) or interrupted(flag):
            return
        placed, offspring = parents.placed[index], children.labels[made:]
        for added in range(
            _branch(tables, position, parents.labels[index], placed, scratch, limit, offspring)
        ):
            child = offspring[added]
            child.parent, job = index, int(child.job)
            children.labels[made] = child
            for word in range(len(placed)):
                children.placed[made, word] = placed[word]
            children.placed[made, job // WORD] |= 1 << job % WORD
            made += admit(children, slots, made, count - position - 1)
        progress[0], progress[1] = index + 1, made
