"""Alternating optimisation: order the jobs around the maintenance, then move the maintenance."""

from dataclasses import replace
from random import Random

from engine.model.maintenance import NoRoomError, fitted
from engine.model.shop import Shop
from engine.schedule.reach import reach
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.solver import Solve
from engine.solvers.maintenance.best import Best
from engine.solvers.maintenance.bisection import bisect_ranges
from engine.solvers.maintenance.bounds import load_bound, loses_in_part, relaxed
from engine.solvers.maintenance.enumeration import enumerate_plans, is_small
from engine.solvers.maintenance.placing import best_placement, first_placements

_ROUNDS_WITHOUT_GAIN = 6


def rule_with_maintenance(solve: Solve, shop: Shop, budget: Budget) -> Solution:
    """The rule orders the jobs, and the maintenance goes where it costs that order least."""
    best = Best(shop, solve, budget)
    best.solve(relaxed(shop), 0.8)
    for starts in first_placements(shop):
        if best.scored is None:
            best.solve_at(starts, 0.8)
    return best.solution()


def search_with_maintenance(solve: Solve, shop: Shop, budget: Budget) -> Solution:
    """The best plan found for jobs and maintenance together, with a bound on all placements."""
    parked = _parked(shop)
    if not parked:
        return _search(Best(shop, solve, budget))
    near = replace(
        shop, maintenance=tuple(t for k, t in enumerate(shop.maintenance) if k not in parked)
    )
    solution = _search(Best(near, solve, budget)) if near.maintenance else solve(near, budget)
    if solution.plan is None:
        return solution
    others = iter(solution.plan.maintenance)
    starts = tuple(parked[k] if k in parked else next(others) for k in range(len(shop.maintenance)))
    best = Best(shop, solve, budget)
    best.keep(best_placement(shop, solution.plan._replace(maintenance=starts)))
    best.raise_bound(solution.bound)
    return best.solution()


def _parked(shop: Shop) -> dict[int, int]:
    """Starts after the jobs are done, for tasks that can wait that long: they need no search."""
    tasks, end = shop.maintenance, reach(shop)
    in_part = {machine for machine in {t.machine for t in tasks} if loses_in_part(shop, machine)}
    far = [k for k, t in enumerate(tasks) if t.latest > 2 * end and t.machine not in in_part]
    end = max([end, *(task.latest for task in tasks if task.latest <= 2 * end)])
    try:
        starts = fitted(
            shop, [tasks[k]._replace(earliest=max(tasks[k].earliest, end)) for k in far]
        )
    except NoRoomError:
        return {}
    return dict(zip(far, starts, strict=True))


def _search(best: Best) -> Solution:
    shop, budget = best.shop, best.budget
    best.raise_bound(load_bound(shop))
    root = best.solve(relaxed(shop), 0.3)
    best.raise_bound(root.bound)
    for starts in first_placements(shop):
        if best.scored is None:
            best.solve_at(starts, 0.3)
    if not best.finished and is_small(shop):
        enumerate_plans(best, 0.6 * budget.remaining)
    is_easy = root.bound is not None and root.bound == root.value
    if best.scored and not best.finished:
        best.solve_at(best.scored.starts, 0.5 if is_easy else 0.7)
    if is_easy and not best.finished:
        bisect_ranges(best)
    _alternate(best)
    return best.solution()


def _alternate(best: Best) -> None:
    """Solve again wherever the maintenance has moved to, or else with one task moved at random."""
    shop, random, tried, idle = best.shop, Random(0), set(), 0
    while not (best.finished or best.budget.expired) and idle < _ROUNDS_WITHOUT_GAIN:
        before = best.scored
        starts = before.starts if before else fitted(shop, shop.maintenance)
        if starts in tried:
            starts = _shaken(shop, starts, random)
        if starts not in tried:
            tried.add(starts)
            best.solve_at(starts, 0.6)
        idle = idle + 1 if best.scored is before else 0


def _shaken(shop: Shop, starts: tuple[int, ...], random: Random) -> tuple[int, ...]:
    tasks = [task._replace(earliest=s) for task, s in zip(shop.maintenance, starts, strict=True)]
    task = shop.maintenance[index := random.randrange(len(tasks))]
    # A whole number of grains keeps the solver's numbers small.
    steps = (min(task.latest - task.duration, reach(shop)) - task.earliest) // shop.grain
    tasks[index] = task._replace(
        earliest=task.earliest + shop.grain * random.randint(0, max(steps, 0))
    )
    try:
        return fitted(shop, tasks)
    except NoRoomError:
        return starts
