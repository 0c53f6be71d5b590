"""The checker's account of an interval schedule. It shares no code with the methods."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np

from engine.base.arrays import Ints
from engine.base.errors import ScheduleError, quoted
from engine.base.jit import kernel
from engine.model.time import from_ticks
from engine.problems.interval.instance import IntervalInstance
from engine.problems.problem import Verdict
from engine.schedule.checker import MILLION, check_schedule, millionths
from engine.schedule.plan import Operation, Plan

Times = tuple[int, int]
Limits = Sequence[int]
"""A job's min1, max1, min2 and max2, in millionths."""

WORST_SCENARIO_NOTE = "Listed start and end times are those of this order's worst scenario."


def check(instance: IntervalInstance, plan: Plan, operations: Sequence[Operation]) -> Verdict:
    """The operations must show a scenario in which the order has its largest regret."""
    limits = limits_of(instance)
    shown = check_scenario(instance.job_names, limits, plan, operations)
    in_turn = [limits[job] for job in plan.sequence]
    regret = _largest_regret(np.array(in_turn, dtype=np.int64))
    if _makespan(shown) - _makespan(sorted(shown, key=_johnson_key)) != regret:
        raise ScheduleError("the scenario is not the worst one for this order")
    span = [_makespan((job[side], job[2 + side]) for job in in_turn) for side in (0, 1)]
    return Verdict(
        Fraction(regret, MILLION),
        notes=[WORST_SCENARIO_NOTE],
        details={"makespan": [from_ticks(end) for end in span]},
        optimal=regret == 0,
    )


def limits_of(instance: IntervalInstance) -> list[Limits]:
    exact = cache(millionths)
    return [[exact(time) for time in (*job.m1, *job.m2)] for job in instance.jobs]


def check_scenario(
    names: Sequence[str], limits: Sequence[Limits], plan: Plan, operations: Sequence[Operation]
) -> list[Times]:
    """Check that the jobs run in the plan's order, without delay, with times within `limits`.

    Returns the times, position by position.
    """
    if len(plan.sequence) != len(names) or set(plan.sequence) != set(range(len(names))):
        raise ScheduleError("the order does not hold each job once")
    done = {(operation.job, operation.step): operation for operation in operations}
    times, free = [], [0, 0, 0]
    for job in plan.sequence:
        name = names[job]
        for step in (1, 2):
            operation = done.get((name, step))
            if operation is None or operation.start_tick != max(free[step - 1], free[step]):
                raise ScheduleError(f"step {step} of job {quoted(name)} does not start in its turn")
            time, free[step] = operation.end_tick - operation.start_tick, operation.end_tick
            if not limits[job][2 * step - 2] <= time <= limits[job][2 * step - 1]:
                raise ScheduleError(f"step {step} of job {quoted(name)} leaves its range")
            times.append(time)
    shown = list(zip(times[::2], times[1::2], strict=True))
    written = cache(lambda ticks: Decimal(ticks).scaleb(-6))
    jobs = [
        {"name": names[job], "m1": written(first), "m2": written(second)}
        for job, (first, second) in sorted(zip(plan.sequence, shown, strict=True))
    ]
    check_schedule({"format": 1, "jobs": jobs}, plan, operations)
    return shown


def _makespan(times: Iterable[Times]) -> int:
    end1 = end2 = 0
    for first, second in times:
        end1 += first
        end2 = (end1 if end1 > end2 else end2) + second
    return end2


def _johnson_key(times: Times) -> Times:
    return (0, times[0]) if times[0] < times[1] else (1, -times[1])


def _largest_regret(limits: Ints) -> int:
    """The largest, over positions, of the path through it less the optimum in its scenario."""
    min1, max1, min2, max2 = limits.T
    paths = np.cumsum(max1) + np.cumsum(max2[::-1])[::-1]
    # Every job three times: before the position, at it, and after it.
    first, second = np.concatenate((max1, max1, min1)), np.concatenate((min2, max2, max2))
    ranked = np.lexsort((np.where(first < second, first, -second), first >= second))
    blocks = np.zeros((2 << len(ranked).bit_length(), 3), dtype=np.int64)
    slots = np.argsort(ranked) + len(blocks) // 2
    optima = np.empty_like(paths)
    _fill_optima(blocks, slots, first, second, optima)
    return int((paths - optima).max())


@kernel
def _fill_optima(blocks: Ints, slots: Ints, first: Ints, second: Ints, optima: Ints) -> None:
    """A block of jobs is its work on each machine and its makespan. Two blocks join into one."""
    count = len(optima)
    for event in range(5 * count):
        # All jobs enter as "after". Then each leaves, enters as "at", leaves, enters as "before".
        position, phase = divmod(event - count, 4)
        copy = 2 * count + event if event < count else (2 - (phase + 1) // 2) * count + position
        present = 1 if event < count else phase % 2
        block = slots[copy]
        blocks[block, 0], blocks[block, 1] = present * first[copy], present * second[copy]
        blocks[block, 2] = blocks[block, 0] + blocks[block, 1]
        while block > 1:
            block //= 2
            head, tail = 2 * block, 2 * block + 1
            blocks[block, 0] = blocks[head, 0] + blocks[tail, 0]
            blocks[block, 1] = blocks[head, 1] + blocks[tail, 1]
            blocks[block, 2] = max(
                blocks[head, 2] + blocks[tail, 1], blocks[head, 0] + blocks[tail, 2]
            )
        if event >= count and phase == 1:
            optima[position] = blocks[1, 2]
