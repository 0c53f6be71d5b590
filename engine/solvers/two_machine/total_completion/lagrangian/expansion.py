"""One step of the subset search: from the labels of k jobs to the labels of k + 1."""

from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import inner_kernel, kernel
from engine.search.budget import interrupted
from engine.solvers.two_machine.total_completion.lagrangian.detours import (
    DEAREST,
    Bytes,
    dearest_detour,
)
from engine.solvers.two_machine.total_completion.lagrangian.dominance import goes_first, next_lag
from engine.solvers.two_machine.total_completion.lagrangian.lag_table import LagTable, cost_to_go
from engine.solvers.two_machine.total_completion.lagrangian.layer import WORD, Layer, admit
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


class Remaining(NamedTuple):
    """Room to describe one parent: the ranks of its jobs left, and the detours that it needs."""

    reduced_costs: Floats
    left: Ints
    needed: Bytes


@inner_kernel
def _describe(tables: BoundTables, placed: Ints, remaining: Remaining) -> tuple[int, float]:
    """Fill the remaining. Return machine 1's work so far, and the refund for the jobs left."""
    relaxation, work, refund, found = tables.relaxation, 0, 0.0, 0
    for job in range(len(relaxation.first)):
        done = placed[job // WORD] >> job % WORD & 1
        remaining.needed[2 * job], remaining.needed[2 * job + 1] = (
            DEAREST * done,
            DEAREST * (1 - done),
        )
        remaining.left[found] = job
        found += 1 - done
        work += done * relaxation.first[job]
    for rank in range(found):
        refund += (
            tables.multipliers[remaining.left[rank]] + relaxation.leftover[remaining.left[rank]]
        )
    return work, refund


@inner_kernel
def _allowed_times(relaxation: Relaxation, position: int, work: int, left: Ints) -> tuple[int, int]:
    """The shortest and longest first times that keep the crossing where it is."""
    if position >= relaxation.latest:
        return relaxation.overrun - work, 2**62
    others, longest = relaxation.latest - position - 1, relaxation.room - work
    for rank in range(others):
        longest -= relaxation.first[left[rank]]
    return 0, longest if relaxation.first[left[others]] <= longest else -1


@inner_kernel
def _yields(relaxation: Relaxation, lag: int, job: int, crosses: bool, left: Ints) -> bool:
    """Whether rule 4 gives the position to another job."""
    rank = 0
    while left[rank] < job and not goes_first(relaxation, lag, job, left[rank], crosses):
        rank += 1
    return bool(left[rank] < job)


@inner_kernel
def _branch(
    tables: BoundTables,
    position: int,
    parent: Any,
    placed: Ints,
    remaining: Remaining,
    limit: float,
    offspring: Any,
) -> int:
    """Write a parent's children with bounds up to `limit` into `offspring`, and count them."""
    relaxation, network, added = tables.relaxation, tables.network, 0
    first, cell, crossing = relaxation.first, relaxation.cell, relaxation.latest
    work, refund = _describe(tables, placed, remaining)
    shortest, longest = _allowed_times(relaxation, position, work, remaining.left)
    fits, overruns = window_rates(relaxation, tables.multipliers)
    fits, overruns = fits * (position + 1 < crossing), overruns * (position < crossing)
    sparse, begin = len(tables.detours) > 0, int(network.arcs[parent.node])
    for option in range(network.arcs[parent.node + 1] - begin if sparse else len(first) - position):
        node = int(network.heads[begin + option]) if sparse else 0
        job = int(network.job[node]) if sparse else remaining.left[option]
        if remaining.needed[2 * job] or not shortest <= first[job] <= longest:
            continue
        lag = next_lag(relaxation, parent.lag, job, position == crossing)
        if sparse:
            to_go = (
                network.to_go[node] - remaining.reduced_costs[job] - float(cell) * network.lag[node]
            )
        else:
            crossed, cells = int(position >= crossing), lag // cell
            to_go = cost_to_go(tables.table, cell, crossed, position + 1, cells) - cells * cell
        cost = parent.cost + (len(first) - position) * first[job] + lag
        bound = cost + to_go + refund - tables.multipliers[job] - relaxation.leftover[job]
        bound += fits * (work + first[job] - relaxation.room)
        bound += overruns * (relaxation.overrun - work - first[job])
        if sparse and bound <= limit:
            bound += dearest_detour(tables.detours, node, remaining.needed) * tables.detour_unit
        if bound > limit or _yields(
            relaxation, parent.lag, job, position == crossing, remaining.left
        ):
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
    limit: float,
    flag: Ints,
) -> None:
    """Give parents a job at `position`, keeping the children with bounds up to `limit`.

    `progress` counts the parents done and the children made. It returns early when `children`
    is full, and can go on from there.
    """
    count, made, size = len(tables.relaxation.first), progress[1], 1
    needed = np.zeros(tables.detours.shape[1], np.uint8)
    remaining = Remaining(np.empty(count), np.empty(count, np.int64), needed)
    stage = stage_at(position, tables.relaxation.latest)
    fill_reduced_costs(
        tables.relaxation, tables.multipliers, position, stage, remaining.reduced_costs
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
            _branch(tables, position, parents.labels[index], placed, remaining, limit, offspring)
        ):
            child = offspring[added]
            child.parent, job = index, int(child.job)
            children.labels[made] = child
            for word in range(len(placed)):
                children.placed[made, word] = placed[word]
            children.placed[made, job // WORD] |= 1 << job % WORD
            made += admit(children, slots, made, count - position - 1)
        progress[0], progress[1] = index + 1, made
