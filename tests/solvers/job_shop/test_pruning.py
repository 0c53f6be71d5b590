"""Each pruning rule by itself, under each kind of stop: no schedule that is good enough is lost."""

from fractions import Fraction
from functools import cache
from random import Random

import pytest

import engine
from engine.base.jit import lean_kernel
from engine.model.time import TICKS
from engine.search.shop_arrays import cost_unit
from engine.solvers.job_shop.graph import graph_of
from engine.solvers.job_shop.tree import edge_finding as sets
from engine.solvers.job_shop.tree import propagation as pairs
from engine.solvers.job_shop.tree.state import OPEN, put_before, tree_of, undo
from tests.naive.job_shop import cost, schedules
from tests.naive.shop import OBJECTIVES

COST, FIT, ROUTE, PAIRS, EDGES, PREDECESSORS, FORCED, ORDER = range(8)
KINDS = {
    "none": None,
    "resumable": {"redo": 0},
    "half lost": {"redo": 0.5},
    "all lost": {"redo": 1},
    "mixed": {},
}


@lean_kernel
def _apply(tree, rule, subject, side):
    """The rules on sets leave what they find in `tree.rows`. Returns -1 for a dead end."""
    undo(tree, tree.state[0].top)
    if rule == COST:
        return pairs._limit_cost(tree) - 1
    if rule == FIT:
        return pairs._fit_options(tree, subject) - 1
    if rule == ROUTE:
        return pairs._push_route(tree, subject) - 1
    if rule == PAIRS:
        return pairs._push_resource(tree, subject) - 1
    if rule == ORDER:
        put_before(tree, tree.options[subject], tree.options[side])
        return 0
    rows = tree.rows[: sets._fill_rows(tree, tree.resources[subject], side)]
    for row in rows:
        if rule == EDGES and row.certain and not sets._find_edges(tree, rows, row.deadline):
            return -1
        if rule == PREDECESSORS and row.certain:
            row.raised = sets._after_predecessors(tree, rows, tree.options[row.option], side)
        if rule == FORCED and not row.certain:
            row.raised = sets._after_forced(rows, row)
    return len(rows)


def _shop(random, kind):
    def step():
        times = [{"machine": name, "time": random.randint(1, 6)} for name in "AB"]
        own = random.choice(({}, {"redo": 0.5}, {"splittable": False})) if kind == "mixed" else {}
        return random.choice((times[0], times[0], {"choices": times})) | own

    jobs = [
        {
            "name": f"J{k}",
            "release": random.randint(0, 8),
            "due": random.randint(5, 25),
            "weight": random.randint(0, 3),
            "family": random.choice("xy"),
            "operations": [step() for _ in range(1 + (k == 0))],
        }
        for k in range(4)
    ]
    starts = random.sample(range(1, 24), 4) if KINDS[kind] is not None else []
    return {
        "format": 2,
        "variant": "job_shop",
        "objective": random.choice((*OBJECTIVES, *["max_lateness"] * 6)),
        "machines": ["A", "B"],
        "jobs": jobs,
        "setups": [{"machine": "A", "to": "x", "time": random.choice((0, 0, 0, 2))}],
        "downtime": [
            {"machine": random.choice("AAB"), "start": start, "end": start + random.randint(1, 3)}
            | (KINDS[kind] or random.choice(({}, {"redo": 0.25}, {"crossable": False})))
            for start in starts
        ],
    }


@cache
def _cases(kind):
    """Shops, each with a target and with the schedules that reach it."""
    cases = []
    for seed in range(20):
        data = _shop(random := Random(f"{kind}{seed}"), kind)
        costs = {schedule: cost(data, schedule) for schedule in schedules(data)}
        target = min(costs.values()) + random.randint(0, 2)
        good = [[p for job in each for p in job] for each, own in costs.items() if own <= target]
        cases.append((engine.from_dict(data).shop_model, target, good))
    return cases


def _prepared(shop, target):
    tree = tree_of(shop, graph_of(shop))
    tree.state[0].target = target // cost_unit(shop)
    return tree, Fraction(shop.grain, TICKS), range(len(shop.steps))


def _uptime(shop, moment):
    stops = shop.machines[0].stops
    return moment - sum(
        max(0, min(moment, Fraction(s.end, TICKS)) - s.start // TICKS) for s in stops
    )


def _assert_kept(tree, unit, good):
    for schedule in good:
        for task, placed in zip(tree.tasks, schedule, strict=False):
            own = tree.options[task.first_option : task.end_option]
            assert not own.dropped[own.machine == "AB".index(placed.machine)].any()
            assert int(task.ect) * unit <= placed.end <= int(task.lct) * unit
            assert int(task.est) * unit <= placed.start <= int(task.lst) * unit


@pytest.mark.parametrize("kind", KINDS)
def test_rules_on_one_or_two_tasks(kind):
    changes = dict.fromkeys((COST, FIT, ROUTE, PAIRS), 0)
    for shop, target, good in _cases(kind):
        tree, unit, tasks = _prepared(shop, target)
        for rule in (COST, ROUTE, FIT, PAIRS):
            before = tree.tasks[["est", "ect", "lst", "lct", "option"]].tolist()
            assert all(_apply(tree, rule, task, 0) == 0 for task in tasks)
            _assert_kept(tree, unit, good)
            after = tree.tasks[["est", "ect", "lst", "lct", "option"]].tolist()
            changes[rule] += before != after
        assert pairs.propagate(tree)
        _assert_kept(tree, unit, good)
    assert all(changes.values())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("rule", [EDGES, PREDECESSORS, FORCED])
def test_rules_on_sets_of_tasks(kind, rule):
    raised = 0
    for shop, target, good in _cases(kind):
        tree, unit, tasks = _prepared(shop, target)
        for step in (COST, ROUTE, FIT):
            assert all(_apply(tree, step, task, 0) == 0 for task in tasks)
        fixed = [t for t in tasks if tree.tasks[t].option != OPEN and good[0][t].machine == "A"]
        for one, other in ((a, b) for a in fixed for b in fixed):
            if all(schedule[one].end < schedule[other].end for schedule in good):
                _apply(tree, ORDER, *map(int, tree.tasks.option[[one, other]]))
        for side in (0, 1):
            count = _apply(tree, rule, 0, side)
            assert count >= 0
            for row in tree.rows[:count]:
                raised += row.raised > row.head
                for placed in (schedule[tree.options[row.option].task] for schedule in good):
                    if placed.machine == "A":
                        moment = _uptime(shop, placed.end if side else placed.start)
                        assert (-moment if side else moment) >= int(row.raised) * unit
    assert raised
