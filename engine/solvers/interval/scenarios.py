"""Scenarios, and what an order does in them. Times are in ticks."""

from collections.abc import Sequence
from functools import cache
from random import Random

import numpy as np

from engine.base.arrays import Ints
from engine.model.conversion import two_machines
from engine.model.shop import Choice, Job, Shop, Step
from engine.model.time import TICKS
from engine.schedule.decoder import decode
from engine.schedule.plan import Operation, Plan
from engine.solvers.interval.johnson_tree import losses_along, make_tree
from engine.solvers.interval.ranges import Ranges, Scenario
from engine.solvers.two_machine.shop import johnson_order, plain_ends


def shortest(ranges: Ranges) -> Scenario:
    return Scenario(*ranges.in_ticks()[0::2])


def longest(ranges: Ranges) -> Scenario:
    return Scenario(*ranges.in_ticks()[1::2])


def middle(ranges: Ranges) -> Scenario:
    ticks = ranges.in_ticks()
    return Scenario(*(ticks[0::2] + ticks[1::2]) // 2)


def worst(ranges: Ranges, order: Ints) -> Scenario:
    """A scenario in which the order has its largest regret."""
    pivot = losses_along(make_tree(ranges), order).argmax()
    position = np.argsort(order)
    min1, max1, min2, max2 = ranges.in_ticks()
    return Scenario(
        np.where(position <= pivot, max1, min1), np.where(position >= pivot, max2, min2)
    )


def drawing_step(ranges: Ranges) -> int:
    """Drawn times get one decimal more than the instance has, so narrow ranges have an inside."""
    step = TICKS
    while ranges.grain % step:
        step //= 10
    return max(1, step // 10)


def drawn(ranges: Ranges, seed: int) -> Scenario:
    """Each time uniform in its range. The same seed gives the same times."""
    step = drawing_step(ranges)
    steps = ranges.in_ticks() // step
    # numpy keeps the raw stream of a bit generator stable, though not its distributions.
    bits = np.random.PCG64(Random(seed).getrandbits(64)).random_raw((2, ranges.jobs))
    offsets = (bits >> np.uint64(1)).astype(np.int64) % (steps[1::2] - steps[0::2] + 1)
    return Scenario(*(steps[0::2] + offsets) * step)


def makespan(scenario: Scenario, order: Ints) -> int:
    return int(plain_ends(*scenario, order)[1][-1])


def best_makespan(scenario: Scenario) -> int:
    """The makespan of the best order in hindsight."""
    return makespan(scenario, johnson_order(*scenario))


def timetable_in(
    scenario: Scenario, names: Sequence[str], plan: Plan, machines: Sequence[str] | None = None
) -> list[Operation]:
    step = cache(lambda machine, time: Step(machine + 1, (Choice(machine, time),)))
    jobs = tuple(
        Job(name, (step(0, first), step(1, second)))
        for name, first, second in zip(names, *(times.tolist() for times in scenario), strict=True)
    )
    return decode(Shop(two_machines(machines), jobs, permutation=True), plan)
