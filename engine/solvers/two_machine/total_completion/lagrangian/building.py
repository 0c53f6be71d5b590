"""Building the sparse network from the part of the lag table that could hold a better order."""

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import kernel
from engine.search.budget import interrupted
from engine.solvers.two_machine.total_completion.lagrangian.dominance import swap_wins
from engine.solvers.two_machine.total_completion.lagrangian.lag_table import LagTable, cost_to_go
from engine.solvers.two_machine.total_completion.lagrangian.network import Network
from engine.solvers.two_machine.total_completion.lagrangian.relaxation import (
    Relaxation,
    constant_term,
    drained_by_window,
    fill_reduced_costs,
    stage_at,
)


@kernel
def _add_nodes(
    network: Network,
    relaxation: Relaxation,
    table: LagTable,
    position: int,
    reduced_costs: Floats,
    spare: Floats,
) -> Ints:
    """Add the nodes that each lag's `spare` cost can pay for, and return where each lag's begin.

    The result is empty if the network is full.
    """
    stage = stage_at(position, relaxation.latest)
    pause, cell = drained_by_window(relaxation, stage), relaxation.cell
    begins, node = np.empty(len(spare) + 1, np.int64), network.layers[position]
    for lag in range(len(spare)):
        begins[lag] = node
        if node + len(reduced_costs) > len(network.job):
            return begins[:0]
        for job in range(len(reduced_costs) if spare[lag] > -np.inf else 0):
            own = max(lag - pause - relaxation.drain[job], 0) + relaxation.fill[job]
            to_go = reduced_costs[job] + cost_to_go(table, cell, min(stage, 1), position + 1, own)
            if to_go <= spare[lag]:
                network.job[node], network.lag[node], network.to_go[node] = job, own, to_go
                node += 1
    begins[-1] = network.layers[position + 1] = node
    return begins


@kernel
def build_network(
    network: Network,
    relaxation: Relaxation,
    table: LagTable,
    multipliers: Floats,
    limit: float,
    flag: Ints,
) -> bool:
    """Fill an empty network with every path that costs at most `limit`; False if it cannot.

    `table` must be solved at `multipliers`.
    """
    count, tails, arc = len(relaxation.first), 0, 0
    reduced_costs, lag_before = np.empty(count), np.zeros(len(network.job), np.int32)
    # What a path through a node may still spend after it.
    spare = np.empty(len(network.job))
    spare[0] = limit - constant_term(relaxation, multipliers)
    for position in range(count):
        fill_reduced_costs(
            relaxation, multipliers, position, stage_at(position, relaxation.latest), reduced_costs
        )
        heads, widest = network.layers[position], 0
        for tail in range(tails, heads):
            widest = max(widest, network.lag[tail])
        spare_by_lag = np.full(widest + 1, -np.inf)
        for tail in range(tails, heads):
            spare_by_lag[network.lag[tail]] = max(spare_by_lag[network.lag[tail]], spare[tail])
        begins = _add_nodes(network, relaxation, table, position, reduced_costs, spare_by_lag)
        if len(begins) == 0:
            return False
        for lag in range(widest + 1):
            for head in range(begins[lag], begins[lag + 1]):
                lag_before[head], spare[head] = lag, -np.inf
        for tail in range(tails, heads):
            if arc + count > len(network.heads) or interrupted(flag):
                return False
            network.arcs[tail], job, lag = arc, int(network.job[tail]), network.lag[tail]
            for head in range(begins[lag], begins[lag + 1]):
                follower = int(network.job[head])
                if network.to_go[head] > spare[tail] or (tail and job == follower):
                    continue
                if tail and swap_wins(relaxation, position - 1, lag_before[tail], job, follower):
                    continue
                cost = reduced_costs[follower] + float(relaxation.cell) * network.lag[head]
                spare[head] = max(spare[head], spare[tail] - cost)
                network.heads[arc] = head
                arc += 1
        tails = heads
    for tail in range(tails, network.layers[count] + 1):
        network.arcs[tail] = arc
    return True
