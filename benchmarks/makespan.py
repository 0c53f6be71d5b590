"""Makespan with downtime: `exact` beside PyJobShop and HiGHS, on hard instances, and at scale."""

import math
import statistics
import time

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
from benchmarks.peers import highs_model, pyjobshop_flow_shop, solve_highs
from engine.solvers.two_machine.makespan.zones import make_zones, makespan_at

USUAL = {"jobs": 100, "max_time": 100, "windows_m1": 5, "windows_m2": 5, "max_window": 100}
HARD = USUAL | {"jobs": 50, "times": "close", "windows_m1": 3, "windows_m2": 3, "max_window": 300}
HUGE = {"max_time": 10**7, "max_window": 3 * 10**7}
# The simple bounds settle most seeds at once. With these two, the searches run into the limit.
LARGE = HARD | HUGE | {"jobs": 10_000, "seed": 3}
MANY_WINDOWS = LARGE | {"windows_m1": 500, "windows_m2": 500, "seed": 30}
# Each has its settings, and a number by which all times are divided.
AT_SCALE = {
    "times to ten million, 6 windows, resumable": (LARGE, 1),
    "six decimals, 6 windows, resumable": (LARGE, 10**6),
    "six decimals, 1,000 windows, resumable": (MANY_WINDOWS, 10**6),
    "times to ten million, 6 windows, not resumable": (LARGE | {"redo": 1}, 1),
    "six decimals, 1,000 windows, not resumable": (MANY_WINDOWS | {"redo": 1}, 10**6),
    "times to ten million, 1,000 windows, half redone": (MANY_WINDOWS | {"redo": 0.5}, 1),
    "six decimals, 6 windows, half redone": (LARGE | {"redo": 0.5}, 10**6),
}


def generated(settings, seed=0):
    return engine.generate("availability", objective="makespan", **{"seed": seed} | settings)


def highs(instance, time_limit):
    """An integer program that sorts jobs into zones between windows, each in Johnson's order."""
    shop, model = instance.shop, highs_model()
    zones, idle = make_zones(shop), model.addVariable()
    ends, leads = zones.ends.tolist(), zones.leads.tolist()
    times = zip(shop.first.tolist(), shop.second.tolist(), strict=True)
    jobs = sorted(times, key=lambda job: (0, job[0]) if job[0] <= job[1] else (1, -job[1]))
    inside = [[model.addBinary() for _ in jobs] for _ in ends]
    for column in zip(*inside, strict=True):
        model.addConstr(model.qsum(column) == 1)
    # The idle plus the second times less the first times, over all jobs placed so far.
    stock, worked, brought = idle, 0, 0
    for zone, lead in enumerate(leads):
        for (first, second), here in zip(jobs, inside[zone], strict=True):
            need = min(leads) + (lead - min(leads) + first) * here
            model.addConstr(stock >= need)
            before, stock = stock, model.addVariable(lb=min(leads))
            model.addConstr(stock == before + (second - first) * here)
            worked, brought = worked + first * here, brought + second * here
        if zone + 1 < len(leads) and leads[zone + 1] > lead:
            model.addConstr(worked <= ends[zone])
        elif zone + 1 < len(leads):
            model.addConstr(idle + brought >= ends[zone] + lead)
    model.setObjective(idle)
    outcome = solve_highs(model, time_limit)

    def makespan(least_idle):
        return float(shop.in_units(makespan_at(shop, zones, math.ceil(max(least_idle, 0) - 1e-6))))

    value = None if outcome.value is None else makespan(outcome.value)
    return outcome._replace(value=value, bound=makespan(outcome.bound))


def _row(name, outcomes, own):
    own = own[: len(outcomes)]
    for pair in zip(own, outcomes, strict=True):
        cross_check(*pair)
    return (
        name,
        share_proven(outcomes),
        geometric_mean(outcome.seconds for outcome in outcomes),
        max(outcome.seconds for outcome in outcomes),
        max(outcome.gap_percent for outcome in outcomes),
        speed_up(own, outcomes),
    )


def beside_peers(title, instances, time_limit, peers):
    """`peers` gives each peer's name, solver, and how many of the instances it gets."""
    own = solve_all(ours, instances, time_limit)
    rows = [_row("twoshop", own, own)]
    for name, solver, count in peers:
        rows.append(_row(name, in_child(solve_all, solver, instances[:count], time_limit)[0], own))
    header = ("solver", "proven", "seconds (geometric mean)", "longest", "largest gap, %")
    print_table(f"{title}, limit {time_limit} s", (*header, "times slower"), rows)
    return own


def _divided(instance, divisor):
    data = instance.to_dict()
    for key, names in (("jobs", ("m1", "m2")), ("downtime", ("start", "end"))):
        data[key] = [row | {name: row[name] / divisor for name in names} for row in data[key]]
    return engine.from_dict(data)


def _at_scale(settings, divisor, time_limit):
    return ours(_divided(generated(settings), divisor), time_limit)


def scale(time_limit):
    rows = []
    for name, (settings, divisor) in AT_SCALE.items():
        outcome, megabytes = in_child(_at_scale, settings, divisor, time_limit)
        overrun = max(outcome.seconds - time_limit, 0.0)
        rows.append((name, outcome.seconds, overrun, outcome.gap_percent, megabytes))
    header = ("case", "seconds", "over the limit", "gap, %", "peak MB")
    print_table(f"Makespan, exact on 10,000 jobs, limit {time_limit} s", header, rows)


def _time_rules(jobs):
    instance, rows = generated(MANY_WINDOWS | {"jobs": jobs}), []
    engine.solve(generated(USUAL), "h1")
    for method in engine.methods(instance):
        if not method.searches:
            began = time.perf_counter()
            seconds = engine.solve(instance, method.name).seconds
            rows.append((method.name, seconds, time.perf_counter() - began))
    return rows


def rules(jobs):
    rows, megabytes = in_child(_time_rules, jobs)
    title = f"Makespan, the rules on {jobs:,} jobs and 1,000 windows, peak {megabytes:.0f} MB"
    print_table(title, ("rule", "seconds", "with timetable and check"), rows)


def run(quick):
    usual = [generated(USUAL, seed) for seed in range(3 if quick else 50)]
    hard = [generated(HARD, seed) for seed in range(3 if quick else 50)]
    ours(hard[1], 1)
    peers = [
        ("PyJobShop", pyjobshop_flow_shop, 1 if quick else 4),
        ("HiGHS", highs, 1 if quick else 2),
    ]
    beside_peers("Makespan, 100 jobs, five windows a machine", usual, 1 if quick else 5, peers)
    peers = [("PyJobShop", pyjobshop_flow_shop, 1), ("HiGHS", highs, 1 if quick else 2)]
    own = beside_peers("Makespan, 50 jobs with close times", hard, 2 if quick else 20, peers)
    johnson = [
        100 * (engine.solve(instance, "johnson").value / outcome.value - 1)
        for instance, outcome in zip(hard, own, strict=True)
    ]
    print(
        f"\nJohnson's order is {statistics.mean(johnson):.2f}% above these makespans on average, "
        f"and at most {max(johnson):.2f}%."
    )
    fine = [_divided(generated(HARD | HUGE, seed), 10**6) for seed in range(3 if quick else 10)]
    beside_peers("Makespan, 50 jobs with close times of six decimals", fine, 1 if quick else 3, [])
    scale(0.5 if quick else 3)
    rules(10_000 if quick else 100_000)
