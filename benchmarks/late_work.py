"""Weighted late work: `exact` beside HiGHS, on harder families, and every method at scale.

PyJobShop has no objective for late work, so it has no fair model here.
"""

from itertools import product
from random import Random

import numpy as np

import engine
from benchmarks.measure import (
    cross_check,
    geometric_mean,
    in_child,
    ours,
    print_table,
    share_proven,
    solve_all,
    speed_up,
)
from benchmarks.peers import highs_model, solve_highs
from engine.solvers.late_work.list_scheduling.rules import RULES

DUE_PERCENTS = (30, 50, 70)
TARGET_SPEED_UP = 5
TARGET_MEGABYTES = 2_000


def grid(jobs, max_time, count):
    settings = {"jobs": jobs, "max_time": max_time, "max_weight": 20}
    return [
        engine.generate("late_work", seed=seed, due_percent=DUE_PERCENTS[seed % 3], **settings)
        for seed in range(count)
    ]


def highs(instance, time_limit):
    """An early set that is not empty, one first late job, and any further work on machine 1.

    Each machine's idle time follows from one of Johnson's two groups. HiGHS solves this about
    twice as fast as a chain of both machines' end times.
    """
    model, due, count = highs_model(), instance.due, len(instance.jobs)
    first, second, weight = np.array([(job.m1, job.m2, job.weight) for job in instance.jobs]).T
    early, leads = model.addBinaries(count), model.addBinaries(count)
    share1, overhangs = model.addVariables(count, ub=1), model.addVariables(count)
    total, overhang = model.qsum, model.qsum(overhangs)
    model.addConstrs(early + leads <= share1)
    model.addConstrs(overhangs <= leads * second)
    order, split = instance.shop.johnson.tolist(), (first < second).sum()
    for lead, follow, group in (first, second, order[:split]), (second, first, order[split:][::-1]):
        idle = ahead = model.addVariable(lb=int(lead.min()))
        for job in group:
            model.addConstr(ahead >= int(lead[job]) * early[job])
            before, ahead = ahead, model.addVariable()
            model.addConstr(ahead == before + int(follow[job] - lead[job]) * early[job])
        model.addConstr(idle + total(early * follow) + overhang <= due)
    model.addConstr(total(leads) <= 1)
    model.addConstr(total(share1 * first) <= due)
    model.addConstr(total((early + leads) * first) + overhang <= due)
    worth = total((share1 * first + early * second + overhangs) * weight)
    model.setObjective(int(weight @ (first + second)) - worth)
    return solve_highs(model, time_limit)


def _beside_highs(sizes, count, time_limit):
    rows, all_own, all_peer = [], [], []
    for jobs, max_time in product(sizes, (20, 100)):
        instances = grid(jobs, max_time, count)
        own = solve_all(ours, instances, time_limit)
        peer = solve_all(highs, instances, time_limit)
        for pair in zip(own, peer, strict=True):
            cross_check(*pair)
        rows.append((jobs, max_time, *_sides(own, peer)))
        all_own, all_peer = all_own + own, all_peer + peer
    print_table(
        f"Weights to 20, due dates at 30, 50 and 70%, limit {time_limit} s (geometric means)",
        ("jobs", "times to", "proven", "seconds", "HiGHS proven", "HiGHS seconds", "times faster"),
        [*rows, ("all", "", *_sides(all_own, all_peer))],
    )
    met = all(o.proven for o in all_own) and all(row[-1] >= TARGET_SPEED_UP for row in rows)
    _print_target(f"all proven and {TARGET_SPEED_UP} times faster than HiGHS", met)


def _print_target(target, met):
    print(f"\nTarget, {target}: {'met' if met else 'MISSED'}")


def _sides(own, peer):
    cells = [(share_proven(side), geometric_mean(o.seconds for o in side)) for side in (own, peer)]
    return (*cells[0], *cells[1], speed_up(own, peer))


# Each gives a job's times and weight from a drawer of whole numbers.
HARD_FAMILIES = {
    "times from 50 to 100": lambda draw: (draw(50, 100), draw(50, 100), draw(1, 20)),
    "close times": lambda draw: (a := draw(11, 100), a + draw(-10, 10), draw(1, 20)),
    "close times, equal weights": lambda draw: (a := draw(11, 100), a + draw(-10, 10), 1),
    "weight equals time": lambda draw: (a := draw(1, 100), b := draw(1, 100), a + b),
}
LARGE_FAMILIES = {
    "times to ten million": lambda draw: (draw(1, 10**7), draw(1, 10**7), draw(1, 20)),
    "six decimals": lambda draw: (draw(1, 10**8) / 1e6, draw(1, 10**8) / 1e6, draw(1, 20)),
}


def _instance(family, jobs, seed):
    draw = Random(seed).randint
    drawn = [(HARD_FAMILIES | LARGE_FAMILIES)[family](draw) for _ in range(jobs)]
    return engine.from_dict(
        {
            "variant": "late_work",
            "due": sum(a + b for a, b, _ in drawn) * DUE_PERCENTS[seed % 3] // 200,
            "jobs": [{"m1": a, "m2": b, "weight": weight} for a, b, weight in drawn],
        }
    )


def _hard(sizes, time_limit):
    rows = []
    for family, jobs in product(HARD_FAMILIES, sizes):
        own = [ours(_instance(family, jobs, seed), time_limit) for seed in range(3)]
        rows.append((family, jobs, share_proven(own), max(o.gap_percent for o in own)))
    header = ("family", "jobs", "proven", "largest gap, %")
    print_table(f"Harder families, limit {time_limit} s", header, rows)


def _run_method(family, jobs, method, time_limit):
    return ours(_instance(family, jobs, seed=1), time_limit, method)


def _scale(many, most, time_limit):
    runs = [("exact", family, many) for family in LARGE_FAMILIES]
    runs += [(m, "six decimals", most) for m in ("exact", "enumeration", "dynamic_programming")]
    rows, met = [], True
    for method, family, jobs in runs:
        own, megabytes = in_child(_run_method, family, jobs, method, time_limit)
        rows.append((method, family, jobs, own.seconds, own.gap_percent, megabytes))
        met &= own.seconds <= time_limit + 1 and megabytes < TARGET_MEGABYTES
    header = ("method", "family", "jobs", "seconds", "gap, %", "peak MB")
    print_table(f"Scale, limit {time_limit} s", header, rows)
    _print_target("the limit kept within a second, and under 2 GB", met)


def _run_rules(jobs, time_limit):
    instance = _instance("six decimals", jobs, seed=1)
    names = ["johnson", *(name for name, _, _ in RULES)]
    results = (engine.solve(instance, name, time_limit) for name in names)
    return [(result.seconds, result.method, not result.notes) for result in results]


def _rules(jobs, time_limit):
    runs, megabytes = in_child(_run_rules, jobs, time_limit)
    seconds, slowest, _ = max(runs)
    finished = sum(whole for _, _, whole in runs)
    print_table(
        f"The rules at {jobs:,} jobs with six decimals, limit {time_limit} s",
        ("finished", "slowest", "its seconds", "peak MB"),
        [(f"{finished} of {len(runs)}", slowest, seconds, megabytes)],
    )
    _print_target("every rule finishes", finished == len(runs))


def run(quick):
    if quick:
        _beside_highs((100,), 3, 5)
        _hard((30,), 0.2)
        _scale(1_000, 2_000, 0.3)
        _rules(2_000, 10)
    else:
        _beside_highs((250, 1_000), 6, 10)
        _hard((50, 1_000), 1)
        _scale(10_000, 100_000, 2)
        _rules(100_000, 10)
