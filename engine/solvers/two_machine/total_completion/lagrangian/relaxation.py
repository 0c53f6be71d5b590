"""The relaxed problem: any job may take any position, and Lagrange multipliers penalise that.

A job's lag is its end on machine 2 minus its end on machine 1. The crossing is the position,
counted from 0, of the first job that leaves machine 1 after the window.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import inner_kernel
from engine.solvers.two_machine.shop import FlowShop
from engine.solvers.two_machine.total_completion.rules import single_window

BEFORE, CROSSING, AFTER = 0, 1, 2
# Multipliers are one for each job, then these two, for the two sides of the window.
FITS, OVERRUNS = -2, -1


class Relaxation(NamedTuple):
    """The orders whose crossing lies from `earliest` to `latest`.

    Machine 1's work is at most `room` before the crossing and at least `overrun` with it. Lag is
    counted in cells of `cell` grains: a job turns it into max(lag - drain, 0) + fill, which never
    exceeds the truth. `leftover` is the lag that this rounding certainly loses.
    """

    first: Ints
    second: Ints
    drain: Ints
    fill: Ints
    leftover: Ints
    cell: int
    room: int
    overrun: int
    pause: int
    typical_time: float
    earliest: int
    latest: int


def job_ranking(shop: FlowShop) -> Ints:
    """The relaxation numbers jobs in this order, which the tie-breaks of the rules rely on."""
    return np.lexsort((-shop.second, shop.first))


def largest_lag(first: Ints, second: Ints) -> int:
    """No job of any order has a larger lag."""
    return int(np.minimum(first, second).max() + np.maximum(second - first, 0).sum())


def relax(shop: FlowShop, cell: int) -> Relaxation:
    """The relaxation of all orders of a shop in the paper's setting."""
    ranking = job_ranking(shop)
    first, second = shop.first[ranking], shop.second[ranking]
    room, pause = single_window(shop)
    fill, growth = second // cell, (second - first) // cell
    leftover = np.minimum(second % cell, (second - first) % cell)
    jobs = (first, second, fill - growth, fill, leftover, cell)
    typical_time = max(float(first.mean()), 1.0)
    if pause == 0:
        return Relaxation(*jobs, 0, 0, 0, typical_time, 0, 0)
    earliest, latest = (int((np.cumsum(times) <= room).sum()) for times in (first[::-1], first))
    return Relaxation(*jobs, room, room + 1, pause, typical_time, earliest, latest)


def first_multipliers(relaxation: Relaxation) -> Floats:
    """The multipliers that would be best if each job's two times were equal."""
    times = (relaxation.first + relaxation.second) / 2
    order = np.argsort(times, kind="stable")
    multipliers = np.zeros(len(times) + 2)
    multipliers[order] = np.cumsum(np.diff(times[order], prepend=0) * np.arange(len(times), 0, -1))
    return multipliers


def window_cost(relaxation: Relaxation) -> int:
    """What the window adds at the least. Values in the relaxation leave it out."""
    return relaxation.pause * (len(relaxation.first) - relaxation.latest)


def rounding_margin(relaxation: Relaxation, multipliers: Floats) -> float:
    """More than the floating-point error of any sum of reduced costs along a path."""
    count = len(relaxation.first)
    work = float(relaxation.first.max() + relaxation.second.max()) * count
    rates = count + float(np.abs(multipliers[FITS:]).sum()) / relaxation.typical_time
    delays = float(relaxation.pause) * (relaxation.latest - relaxation.earliest)
    size = work * rates + count * float(np.abs(multipliers).max()) + delays
    return size * (count + 8) * 2.0**-48


@inner_kernel
def stage_at(position: int, crossing: int) -> int:
    return BEFORE if position < crossing else CROSSING if position == crossing else AFTER


@inner_kernel
def drained_by_window(relaxation: Relaxation, stage: int) -> int:
    return -(-relaxation.pause // relaxation.cell) if stage == CROSSING else 0


@inner_kernel
def window_rates(relaxation: Relaxation, multipliers: Floats) -> tuple[float, float]:
    """The penalties for a grain too much before the window, and one too little across it."""
    scale = relaxation.typical_time
    return max(multipliers[FITS], 0.0) / scale, max(multipliers[OVERRUNS], 0.0) / scale


@inner_kernel
def fill_reduced_costs(
    relaxation: Relaxation, multipliers: Floats, position: int, stage: int, reduced_costs: Floats
) -> None:
    """What each job costs at a position, apart from its lag."""
    fits, overruns = window_rates(relaxation, multipliers)
    count = len(relaxation.first)
    rate = count - position + (fits if stage == BEFORE else 0) - (overruns if stage < AFTER else 0)
    delay = relaxation.pause * (relaxation.latest - position) if stage == CROSSING else 0
    for job in range(count):
        reduced_costs[job] = rate * relaxation.first[job] - multipliers[job] + delay


@inner_kernel
def constant_term(relaxation: Relaxation, multipliers: Floats) -> float:
    """What every path costs besides its reduced costs and lags."""
    fits, overruns = window_rates(relaxation, multipliers)
    total = overruns * relaxation.overrun - fits * relaxation.room
    for job in range(len(relaxation.first)):
        total += multipliers[job] + relaxation.leftover[job]
    return total


@inner_kernel
def fill_slope(relaxation: Relaxation, path: Ints, crossing: int, slope: Floats) -> None:
    """The subgradient: how far a path is from using each job once and meeting the window."""
    work = 0.0
    for job in range(len(path)):
        slope[job] = 1
    for position in range(len(path)):
        slope[path[position]] -= 1
        if position == crossing:
            slope[FITS] = (work - relaxation.room) / relaxation.typical_time
        work += relaxation.first[path[position]]
        if position == crossing:
            slope[OVERRUNS] = (relaxation.overrun - work) / relaxation.typical_time
