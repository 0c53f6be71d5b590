"""How orders fare in a scenario, and against the best order in hindsight."""

from collections.abc import Iterator, Sequence

from engine.base.arrays import Ints
from engine.problems.interval.check import check_scenario, limits_of
from engine.problems.interval.instance import IntervalInstance
from engine.schedule.plan import Operation
from engine.search.method import plan_of
from engine.solvers.interval.ranges import Ranges, Scenario
from engine.solvers.interval.scenarios import best_makespan, drawn, makespan, timetable_in


def checked_operations(
    instance: IntervalInstance, scenario: Scenario, order: Ints
) -> list[Operation]:
    """The order's schedule in the scenario, once the checker has passed it."""
    plan = plan_of(order)
    operations = timetable_in(scenario, instance.job_names, plan, instance.machines)
    check_scenario(instance.job_names, limits_of(instance), plan, operations)
    return operations


def ratios_in(scenario: Scenario, orders: Sequence[Ints]) -> list[float]:
    """Each order's makespan over that of the best order for these times."""
    best = best_makespan(scenario)
    return [makespan(scenario, order) / best if best else 1.0 for order in orders]


def random_ratios(
    ranges: Ranges, orders: Sequence[Ints], count: int, seed: int = 0
) -> Iterator[list[float]]:
    """One row a scenario. Every order meets the same scenarios."""
    return (ratios_in(drawn(ranges, seed << 32 | draw), orders) for draw in range(count))
