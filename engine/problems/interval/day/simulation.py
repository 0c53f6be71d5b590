"""The world around a day's planner: it knows the real times, and reveals one at a time."""

from collections.abc import Iterator, Mapping
from random import Random

from engine.problems.interval.check import check_scenario
from engine.problems.interval.day.planner import finish
from engine.problems.interval.day.state import Day
from engine.schedule.plan import Operation, Plan
from engine.search.budget import Budget
from engine.solvers.interval.ranges import Scenario, ranges_of
from engine.solvers.interval.scenarios import drawing_step, middle, timetable_in

Event = tuple[int, int]
"""A machine, and how long its running operation took."""


def first_to_finish(day: Day, times: Mapping[int, int]) -> Event:
    """`times` are the running operations', by machine. On a tie machine 2 is heard first."""
    first = min(day.running[::-1], key=lambda one: one.start + times[one.machine])
    return first.machine, times[first.machine]


def draw_event(day: Day, seed: int) -> Event:
    """Draw the running operations' times, given how long they have run, and reveal the first."""
    random = Random(f"{seed} {len(day.ends1) + len(day.ends2)}")
    step, times = drawing_step(day.instance.ranges), {}
    for machine, job, _ in day.running:
        low, high = day.limits[2 * machine - 2 : 2 * machine, job].tolist()
        times[machine] = high - step * random.randint(0, (high - low) // step)
    return first_to_finish(day, times)


def advance(day: Day, event: Event, time_limit: float) -> Day:
    budget = Budget(time_limit)
    with budget.running():
        return finish(day, *event, budget)


def play(day: Day, real: Scenario, time_limit: float) -> Iterator[Day]:
    """The day after each operation ends, if these are the real times."""
    while not day.over:
        times = {machine: int(real[machine - 1][job]) for machine, job, _ in day.running}
        day = advance(day, first_to_finish(day, times), time_limit)
        yield day


def expected_times(day: Day) -> Scenario:
    """The real times where they are known, and else the middle of what is still possible."""
    return middle(ranges_of(day.limits))


def checked_timetable(day: Day) -> list[Operation]:
    """The plan under `expected_times`, once the checker has passed it."""
    names, plan = day.instance.job_names, Plan(day.order)
    operations = timetable_in(expected_times(day), names, plan, day.instance.machines)
    check_scenario(names, day.limits.T.tolist(), plan, operations)
    return operations
