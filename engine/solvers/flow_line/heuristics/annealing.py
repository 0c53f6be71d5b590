"""Simulated annealing over shifts and swaps, for objectives that add up the jobs' costs.

Timing the rest of the order after each move would take most of the time. So each place keeps the
gradient of the later jobs' cost in the machines' free times, and a move is dropped as soon as
that predicts a loss. Without stops, sums of ends and of tardiness are convex in the free times,
so that no good move is lost. Moves pass over fixed jobs, so it also serves lines that have those.
"""

import math
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.budget import interrupted
from engine.search.moves import pick_move, scrambled, source
from engine.search.shop_arrays import COUNT, LARGEST, SUM, job_cost
from engine.solvers.flow_line.incumbent import Incumbent, mean_time
from engine.solvers.flow_line.line import RELEASE, SKIP, Line
from engine.solvers.flow_line.portfolio import SLICE, seed_of
from engine.solvers.flow_line.timing import NOBODY, advance, changeover_row, family_of

_TEMPERATURE = 0.12
# The runs take these factors in turn. A cool run refines the order, and a hot one leaves it.
_WARMTHS = 2.0, 1.0, 0.25


class Chain(NamedTuple):
    """The current order. `fronts[k]` follows k jobs, and `energies[k]` is what those count for.

    `pull` is what a unit of time costs a job that is not late, under the number of late jobs.
    Without it, nearly all moves would tie.
    """

    order: Ints
    fronts: Ints
    energies: Floats
    gradients: Floats
    trial_order: Ints
    trial_fronts: Ints
    trial_energies: Floats
    free_places: Ints
    best: Ints
    pull: float


@inner_kernel
def _with_job(line: Line, chain: Chain, energy: float, job: int, end: int) -> float:
    cost = job_cost(line.goal, job, end)
    if line.goal.form == LARGEST:
        return max(energy, cost)
    if line.goal.form == COUNT and end <= line.goal.due[job]:
        return energy + chain.pull * end
    return energy + cost * (2 if line.goal.form == COUNT else 1)


@inner_kernel
def _differentiate(line: Line, chain: Chain, start: int) -> None:
    """Pass each job's cost of delay back along its critical path, from the place `start` down."""
    machines, goal = line.times.shape[1], line.goal
    for place in range(start, -1, -1):
        job, front, after = chain.order[place], chain.fronts[place], chain.fronts[place + 1]
        later, own = chain.gradients[place + 1], chain.gradients[place]
        carried, waiting = 0.0, -1
        for machine in range(machines - 1, -2, -1):
            if machine >= 0 and line.times[job, machine] == SKIP:
                own[machine] = later[machine]
                continue
            ready = after[machine] if machine >= 0 else 0
            if waiting >= 0:
                before = front[machines + (0 if line.simple else waiting)]
                gap = line.changeovers[changeover_row(line, before, family_of(line, job)), waiting]
                release = line.dates[RELEASE, job, waiting]
                carried += later[waiting]
                own[waiting] = carried if front[waiting] + gap >= max(ready, release) else 0.0
                carried = carried - own[waiting] if ready >= release else 0.0
            elif ready > goal.due[job]:
                carried = goal.weight[job] if goal.form == SUM else 0.0
            else:
                carried = chain.pull
            waiting = machine


@lean_kernel
def _anneal(line: Line, chain: Chain, temperature: float, bits: int, work: int, flag: Ints) -> int:
    """Try moves until about `work` jobs have been timed. Return the next random bits."""
    size, machines = line.times.shape
    order, places, energies = chain.order, chain.free_places, chain.energies
    # The first turn times the order as it stands.
    first, last, kind, low, high, limit, least = 0, size - 1, 0, 0, -1, math.inf, math.inf
    while work > 0 and not interrupted(flag):
        for place in range(first, last + 1):
            chain.trial_order[place] = order[place]
        for turn in range(low, high + 1):
            chain.trial_order[places[turn]] = order[places[source(turn, low, high, kind)]]
        front, energy, stop, taken = chain.fronts[first], energies[first], size, True
        for place in range(first, size):
            job = chain.trial_order[place] if place <= last else order[place]
            after = chain.trial_fronts[place + 1]
            energy = _with_job(line, chain, energy, job, advance(line, job, front, after))
            chain.trial_energies[place + 1], front, work = energy, after, work - 1
            outlook = energy
            if place >= last + line.has_setups and line.goal.form != LARGEST and high >= 0:
                old, gradient, changed = chain.fronts[place + 1], chain.gradients[place + 1], 0
                outlook += energies[size] - energies[place + 1]
                for machine in range(machines):
                    outlook += gradient[machine] * (after[machine] - old[machine])
                    changed |= after[machine] - old[machine]
                if line.has_setups and not line.simple:
                    for machine in range(machines, 2 * machines):
                        changed |= after[machine] - old[machine]
                if not changed:
                    stop = place + 1
            if outlook > limit or stop < size:
                taken = outlook <= limit
                break
        if taken:
            change = energy - energies[stop]
            for place in range(first, last + 1):
                order[place] = chain.trial_order[place]
            for place in range(first + 1, stop + 1):
                energies[place] = chain.trial_energies[place]
                for column in range(2 * machines if line.has_setups else machines):
                    chain.fronts[place, column] = chain.trial_fronts[place, column]
            for place in range(stop + 1, size + 1):
                energies[place] += change
            if line.goal.form != LARGEST:
                _differentiate(line, chain, stop - 1)
                work -= stop
            if energies[size] < least:
                least = energies[size]  # type: ignore[assignment]
                for place in range(size):
                    chain.best[place] = order[place]
        bits = scrambled(bits)
        low, high, kind = pick_move(bits, len(places), len(places))
        first, last = places[low], places[high]
        limit = energies[size] - temperature * math.log((((bits >> 42) & 0xFFFFF) + 1) / 2**20)  # type: ignore[assignment]
    return bits


def _chain(best: Incumbent) -> Chain:
    line, order = best.line, best.order.copy()
    size, machines = line.times.shape
    fronts, trial_fronts = np.full((2, size + 1, 2 * machines), NOBODY, np.int64)
    fronts[0, :machines] = 0
    energies, trial_energies = np.zeros((2, size + 1))
    energies[0] = -math.inf if line.goal.form == LARGEST else 0
    pull = float(line.goal.weight.mean()) / max(best.makespan, 1) / 2
    return Chain(
        order,
        fronts,
        energies,
        np.zeros((size + 1, machines)),
        order.copy(),
        trial_fronts,
        trial_energies,
        best.free_places,
        order.copy(),
        pull if line.goal.form == COUNT else 0.0,
    )


def _starting_temperature(best: Incumbent, chain: Chain) -> float:
    """A share of what it would cost to delay all jobs by one operation."""
    line = best.line
    if line.goal.form == LARGEST:
        return 0.2 * mean_time(line)
    if line.goal.form == COUNT:
        return 0.3 * float(line.goal.weight.mean())
    _anneal(line, chain, 0.0, 1, 1, best.budget.flag)
    slope = max(float(chain.gradients[0].sum()), 5 * float(line.goal.weight.mean()))
    return _TEMPERATURE * mean_time(line) * slope


def annealing(best: Incumbent, number: int) -> Iterator[None]:
    """Cool down from the shared order again and again, each time more slowly."""
    line, bits, budget = best.line, seed_of(number), best.budget
    work = SLICE // (line.times.shape[1] + 5)
    for run in count():
        chain, slices, progress = _chain(best), 2 * 2**run, 0.0
        temperature = _starting_temperature(best, chain) * _WARMTHS[(run + number) % len(_WARMTHS)]
        while progress < 1:
            left = budget.remaining
            bits = _anneal(line, chain, temperature * (1 - progress) ** 2, bits, work, budget.flag)
            best.offer(chain.best)
            yield
            # A run that would not end in time cools faster.
            progress += max(
                1 / slices, 1.1 * (1 - progress) * (left - budget.remaining) / (left + 1e-9)
            )
