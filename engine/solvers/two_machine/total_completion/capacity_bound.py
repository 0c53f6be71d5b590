"""Lagrangian relaxation of the machines' capacity: a bound and an order for many jobs.

Each machine's time has a multiplier that is linear between knots. Each job alone then picks the
times of its operations, to minimise its end plus the multipliers of the time that it uses. The sum
over all jobs, less the multipliers of all working time, is a lower bound for any downtime.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.jit import kernel
from engine.search.windows import Calendar
from engine.solvers.two_machine.incumbent import Incumbent
from engine.solvers.two_machine.shop import FlowShop, completion_times
from engine.solvers.two_machine.total_completion.r_algorithm import RAlgorithm

KNOTS_PER_MACHINE = 14
WINDOWS_WITH_KNOTS = 4
SAMPLE = 3_000
STEPS_PER_KNOT = 30


class Relaxation(NamedTuple):
    """`capacity` is the working time that each knot's multiplier is paid for: machine 1's, then
    2's.

    Each job here stands for `weight` jobs. `choices` receives its knot on either machine.
    """

    knots: Floats
    capacity: Floats
    first: Floats
    second: Floats
    weight: float
    choices: Ints


def capacity_bound(best: Incumbent) -> tuple[int, Ints]:
    """A bound in grains, and the order in which the jobs want to run."""
    shop, count = best.shop, len(best.order)
    ends = completion_times(shop, best.order)
    knots = _knots(shop, *ends)
    every = -(-count // SAMPLE)
    sample = np.lexsort((shop.first, shop.first + shop.second))[every // 2 :: every]
    jobs_left = np.concatenate([count - np.searchsorted(row, knots, "right") for row in ends])
    dual = RAlgorithm(jobs_left / 2, count / 4, signed=0)
    oracle = partial(_solve, _relax(shop, knots, sample))
    for _ in range(STEPS_PER_KNOT * len(knots)):
        dual.step(oracle)
        if best.budget.flag[0] or dual.promise < 1e-7 * best.cost:
            break
    relaxation, multipliers = _relax(shop, knots, np.arange(count)), np.maximum(dual.best, 0)
    value = _solve(relaxation, multipliers, np.empty_like(multipliers))
    size = abs(value) + 2 * float((multipliers * relaxation.capacity).sum())
    margin = (
        size * (count + len(shop.down1.starts) + len(shop.down2.starts) + len(multipliers)) * 2**-48
    )
    return math.ceil(value - margin), _wanted_order(relaxation, multipliers)


def _knots(shop: FlowShop, ends1: Ints, ends2: Ints) -> Ints:
    """Spread over a schedule. A long window gets double knots, where multipliers can jump."""
    picks = np.linspace(0, len(ends1) - 1, KNOTS_PER_MACHINE).astype(np.int64)
    work = int(max(shop.first.sum(), shop.second.sum()))
    last = int(ends2[-1]) + work // 16 + 1
    starts = np.concatenate((shop.down1.starts, shop.down2.starts))
    ends = np.concatenate((shop.down1.ends, shop.down2.ends))
    longest = np.argsort((starts - ends) * (starts < last), kind="stable")[:WINDOWS_WITH_KNOTS]
    edges = np.concatenate((starts[longest], ends[longest]))
    # Machine 2 works off its queue early in a window.
    queue = starts[longest[:1], None] + work // np.array([64, 32, 16, 8, 4])
    spread = np.concatenate(([0], ends1[picks[1:]], ends2[picks[1:]], queue.ravel(), edges))
    inner = np.concatenate((_thinned(np.unique(spread), work // 100), edges, edges))
    return np.append(np.sort(inner[inner < last]), last)


def _thinned(times: Ints, gap: int) -> Ints:
    return times[np.diff(times, prepend=-gap - 1) > gap]


def _relax(shop: FlowShop, knots: Ints, jobs: Ints) -> Relaxation:
    return Relaxation(
        knots.astype(np.float64),
        np.concatenate((_capacity(shop.down1, knots), _capacity(shop.down2, knots))),
        shop.first[jobs].astype(np.float64),
        shop.second[jobs].astype(np.float64),
        len(shop.first) / len(jobs),
        np.zeros((2, len(jobs)), np.int64),
    )


def _capacity(calendar: Calendar, knots: Ints) -> Floats:
    """Each stretch of working time, shared between the knots on either side of it."""
    cuts = np.unique(np.minimum(np.concatenate((knots, calendar.starts, calendar.ends)), knots[-1]))
    begin, end = cuts[:-1], cuts[1:]
    opened, closed = (np.searchsorted(edges, begin, "right") for edges in calendar[:2])
    left = np.searchsorted(knots, begin, "right") - 1
    low, high = knots[left], knots[left + 1]
    working = (end - begin) * (opened == closed) / (high - low) / 2
    to_left = np.bincount(left, working * ((high - begin) + (high - end)), len(knots))
    to_right = np.bincount(left + 1, working * ((begin - low) + (end - low)), len(knots))
    return np.add(to_left, to_right, dtype=np.float64)


@kernel
def _solve(relaxation: Relaxation, multipliers: Floats, slope: Floats) -> float:
    """Let each job choose. Return the bound, and write each knot's demand less its capacity."""
    knots, first, second, choices = (
        relaxation.knots,
        relaxation.first,
        relaxation.second,
        relaxation.choices,
    )
    # Time is free from the last knot on.
    last = len(knots) - 1
    least, value, cheapest, rate1 = np.full(len(first), knots[last]), 0.0, 0, np.inf
    for job in range(len(first)):
        choices[0, job] = choices[1, job] = last
    for knot in range(last):
        if max(multipliers[knot], 0.0) < rate1:
            cheapest, rate1 = knot, max(multipliers[knot], 0.0)
        rate2, time = max(multipliers[len(knots) + knot], 0.0), knots[knot]
        for job in range(len(first)):
            cost = rate1 * first[job] + rate2 * second[job] + time
            better = cost < least[job]
            choices[0, job] = cheapest if better else choices[0, job]
            choices[1, job] = knot if better else choices[1, job]
            least[job] = cost if better else least[job]
    for index in range(len(multipliers)):
        slope[index] = -relaxation.capacity[index]
        value -= (
            max(multipliers[index], 0.0) * relaxation.capacity[index] * (index % len(knots) < last)
        )
    for job in range(len(first)):
        value += relaxation.weight * (least[job] + second[job] / 2)
        slope[choices[0, job]] += relaxation.weight * first[job]
        slope[len(knots) + choices[1, job]] += relaxation.weight * second[job]
    slope[last] = slope[-1] = 0
    return value


def _wanted_order(relaxation: Relaxation, multipliers: Floats) -> Ints:
    """By knot, and within one by how little a job gains from waiting for lower multipliers."""
    rate1, rate2 = multipliers.reshape(2, -1)
    rate1[-1] = rate2[-1] = 0
    fall1, fall2 = np.gradient(np.minimum.accumulate(rate1)), np.gradient(rate2)
    knot1, knot2 = relaxation.choices
    gain = -fall1[knot2] * relaxation.first - fall2[knot2] * relaxation.second
    return np.lexsort((gain, knot2, knot1))
