"""The two-job shop: `exact` beside PyJobShop and HiGHS, and alone at the largest size."""

import time
from itertools import pairwise, product
from random import Random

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
from benchmarks.peers import highs_model, solve_highs, solve_pyjobshop
from engine.problems import from_dict

# PyJobShop can model these two, but not an operation that loses a part of its work.
KINDS = ("resumable", "non_resumable")
RULES = ("first_job_first", "second_job_first", "earliest_start")
TARGET_SPEED_UP = 100
TARGET_MEGABYTES = 1_000


def pyjobshop(instance, time_limit):
    from pyjobshop import Model

    model, machines = Model(), {}
    for job in instance.jobs:
        own, tasks = model.add_job(), []
        for step in job.operations:
            if step.machine not in machines:
                breaks = [(w.start, w.end) for w in instance.downtime if w.machine == step.machine]
                machines[step.machine] = model.add_machine(breaks=breaks)
            tasks.append(model.add_task(own, allow_breaks=instance.redo == 0))
            model.add_mode(tasks[-1], machines[step.machine], step.time)
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    model.set_objective(weight_makespan=1)
    return solve_pyjobshop(model, time_limit)


def highs(instance, time_limit):
    """Manne's disjunctive program, for non-resumable work. A rule's makespan limits each start."""
    model, horizon = highs_model(), engine.solve(instance, "earliest_start").value
    makespan, routes = model.addVariable(0, horizon), []
    for job in instance.jobs:
        route, head, total = [], 0, sum(step.time for step in job.operations)
        for step in job.operations:
            latest = horizon - (total - head)
            route.append((step.machine, model.addVariable(head, latest), step.time, head, latest))
            head += step.time
        for (_, start, length, *_), (_, following, *_) in pairwise([*route, (None, makespan)]):
            model.addConstr(start + length <= following)
        routes.append(route)
    windows = [(w.machine, w.start, w.end - w.start, w.start, w.start) for w in instance.downtime]
    for one, other in (*product(*routes), *product([*routes[0], *routes[1]], windows)):
        if one[0] == other[0]:
            _keep_apart(model, one[1:], other[1:])
    model.setObjective(makespan + 0)
    return solve_highs(model, time_limit)


def _keep_apart(model, one, other):
    start1, length1, earliest1, latest1 = one
    start2, length2, earliest2, latest2 = other
    overrun1, overrun2 = latest1 + length1 - earliest2, latest2 + length2 - earliest1
    if overrun1 > 0 and overrun2 > 0:
        second_first = model.addBinary()
        model.addConstr(start1 - start2 + length1 - overrun1 * second_first <= 0)
        model.addConstr(start2 - start1 + length2 + overrun2 * second_first <= overrun2)


def _peer_rows(operations, machines, seeds, time_limit):
    instances = [
        engine.generate(
            "two_job", seed=seed, jobs=operations, machines=machines, interruption=kind, windows=3
        )
        for kind in KINDS
        for seed in range(seeds)
    ]
    ours(instances[0], time_limit)
    own = solve_all(ours, instances, time_limit)
    yield machines, "twoshop", share_proven(own), geometric_mean(o.seconds for o in own), 1
    for name, solver, part in (("PyJobShop", pyjobshop, 0), ("HiGHS", highs, len(own) - 1)):
        peer, _ = in_child(solve_all, solver, instances[part:], time_limit)
        for pair in zip(own[part:], peer, strict=True):
            cross_check(*pair)
        seconds = geometric_mean(outcome.seconds for outcome in peer)
        yield machines, name, share_proven(peer), seconds, speed_up(own[part:], peer)


def _six_decimals(data):
    random = Random(0)
    for job in data["jobs"]:
        for step in job["operations"]:
            step["time"] = round(step["time"] - random.random() / 2, 6)


def _close_tails(data):
    """Every tail ends near the makespan, so that corners keep several labels."""
    random = Random(0)
    for job in data["jobs"]:
        for left, step in enumerate(reversed(job["operations"])):
            step["tail"] = round(left * 13.2) + random.randint(0, 100)


LARGE = {
    "2 machines": ({"machines": 2, "windows": 0}, None),
    "3 machines, mixed downtime": ({"machines": 3, "interruption": "mixed"}, None),
    "10 machines, 100,000 windows": ({"machines": 10, "windows": 10_000}, None),
    "1 machine, mixed downtime": ({"machines": 1, "interruption": "mixed"}, None),
    "2 machines, times to ten million": ({"machines": 2, "max_time": 10**7}, None),
    "3 machines, six decimals, weighted tardiness": (
        {"machines": 3, "objective": "weighted_tardiness"},
        _six_decimals,
    ),
    "2 machines, close tails": ({"machines": 2, "windows": 0}, _close_tails),
}


def _solve_large(name, operations, time_limit):
    settings, change = LARGE[name]
    data = engine.generate("two_job", **{"jobs": operations, "windows": 100, **settings}).to_dict()
    if change:
        change(data)
    instance = from_dict(data)
    ours(engine.generate("two_job"), time_limit)
    began = time.perf_counter()
    outcome = ours(instance, time_limit)
    whole = time.perf_counter() - began
    return outcome, whole, max(ours(instance, time_limit, rule).seconds for rule in RULES)


def _print_target(target, met):
    print(f"\nTarget, {target}: {'met' if met else 'MISSED'}")


def _beside_peers(operations, seeds, time_limit):
    rows = [row for count in (3, 10) for row in _peer_rows(operations, count, seeds, time_limit)]
    print_table(
        f"Two-job makespan, {operations} operations a job, 3 windows a machine, "
        f"limit {time_limit} s. HiGHS gets only the last, non-resumable instance",
        ("machines", "solver", "proven", "seconds (geometric mean)", "times slower"),
        rows,
    )
    met = all(row[-1] >= TARGET_SPEED_UP for row in rows if row[1] == "PyJobShop")
    _print_target(f"{TARGET_SPEED_UP} times faster than PyJobShop", met)


def _scale(names, operations, time_limit):
    rows, met = [], True
    for name in names:
        (own, whole, rule), megabytes = in_child(_solve_large, name, operations, time_limit)
        rows.append((name, own.proven, own.gap_percent, own.seconds, whole, rule, megabytes))
        met &= own.seconds <= time_limit + 1 and megabytes < TARGET_MEGABYTES
    print_table(
        f"{operations:,} operations a job, limit {time_limit} s",
        ("instance", "proven", "gap, %", "seconds", "with checking", "slowest rule", "peak MB"),
        rows,
    )
    _print_target("the limit kept within a second, and under 1 GB", met)


def run(quick):
    if quick:
        _beside_peers(30, 1, 2)
        _scale(list(LARGE)[-2:], 1_000, 1)
    else:
        _beside_peers(100, 2, 10)
        _scale(LARGE, 10_000, 10)
