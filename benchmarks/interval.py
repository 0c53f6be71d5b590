"""Interval times: `exact` beside HiGHS, on many jobs, and every method at scale.

PyJobShop cannot state a largest regret. HiGHS gets two models: one integer program, and a loop
that adds scenarios to a smaller one.
"""

from itertools import combinations, product
from random import Random

import engine
from benchmarks.measure import (
    Outcome,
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
from engine.model.time import readable
from tests.naive import interval as naive

SPREADS = (10, 30, 50)
MOST_MEGABYTES = 2_000


def grid(jobs, spread, count):
    settings = {"jobs": jobs, "min_time": 10, "max_time": 50, "spread_percent": spread}
    return [engine.generate("interval", seed=seed, **settings) for seed in range(count)]


def _whole_jobs(instance):
    """In grains, so that a gap below 1 is a proof for HiGHS too."""
    return list(zip(*(times.tolist() for times in instance.ranges[:4]), strict=True))


def _in_units(instance, outcome):
    grain = float(instance.ranges.in_units(1))
    value = None if outcome.value is None else outcome.value * grain
    return outcome._replace(value=value, bound=outcome.bound * grain)


def highs_one_program(instance, time_limit):
    """A binary for each pair of jobs, which makes each job's worst scenario linear.

    Johnson's makespan there is the longest of some paths, and further binaries pick one.
    """
    jobs, model = _whole_jobs(instance), highs_model()
    regret, ahead = model.addVariable(), {}
    for one, other in combinations(range(len(jobs)), 2):
        ahead[one, other] = model.addBinary()
        ahead[other, one] = 1 - ahead[one, other]
    for one, two, three in combinations(range(len(jobs)), 3):
        model.addConstr(1 <= ahead[one, two] + ahead[two, three] + ahead[three, one] <= 2)
    for pivot, (_, longest1, _, longest2) in enumerate(jobs):
        # Each other job stands twice: with its times before the pivot, and with those after it.
        copies = [(longest1, longest2, pivot, None)]
        for job, (min1, max1, min2, max2) in enumerate(jobs):
            if job != pivot:
                copies += [(max1, min2, job, True), (min1, max2, job, False)]
        copies.sort(key=lambda copy: (0, copy[0]) if copy[0] <= copy[1] else (1, -copy[1]))
        picks = [model.addBinary() for _ in copies]
        model.addConstr(model.qsum(picks) == 1)
        for critical, pick in enumerate(picks):
            adds = {}
            for place, (first, second, job, before) in enumerate(copies):
                own = first * (before is not False) + second * (before is not True)
                adds[job, before] = own - first * (place <= critical) - second * (place >= critical)
            sides = [(job, adds[job, True], adds[job, False]) for job, before in adds if before]
            loss = model.qsum(late + (early - late) * ahead[j, pivot] for j, early, late in sides)
            most = adds[pivot, None] + sum(max(early, late) for _, early, late in sides)
            model.addConstr(loss + adds[pivot, None] <= regret + max(most, 0) * (1 - pick))
    model.setObjective(regret)
    return _in_units(instance, solve_highs(model, time_limit))


def highs_scenario_loop(instance, time_limit):
    """Assign jobs to positions for the scenarios so far, add the order's worst one, and repeat."""
    jobs, model = _whole_jobs(instance), highs_model()
    everyone, regret = range(len(jobs)), model.addVariable()
    at = [[model.addBinary() for _ in everyone] for _ in everyone]
    for line in (*at, *zip(*at, strict=True)):
        model.addConstr(model.qsum(line) == 1)
    model.setObjective(regret)
    order = engine.solve(instance, "midpoint").plan.sequence
    value, bound, seconds = float("inf"), 0.0, 0.0
    while True:
        loss, place = max((naive.loss(jobs, order[:k], order[k]), k) for k in everyone)
        value = min(value, loss)
        if value - bound < 0.99 or seconds >= time_limit:
            return _in_units(instance, Outcome(value, bound, seconds, value - bound < 0.99))
        times = [None] * len(jobs)
        for k, job in enumerate(order):
            times[job] = jobs[job][k <= place], jobs[job][2 + (k >= place)]
        best = naive.johnson_makespan(times)
        for k in everyone:
            path = model.qsum(
                (first * (other <= k) + second * (other >= k)) * at[other][job]
                for other, (job, (first, second)) in product(everyone, enumerate(times))
            )
            model.addConstr(path - best <= regret)
        master = solve_highs(model, time_limit - seconds)
        bound, seconds = max(bound, master.bound), seconds + master.seconds
        if master.value is not None:
            order = [int(model.vals(line).argmax()) for line in at]


def _twenty_jobs(count, time_limit):
    rows, met = [], True
    for spread in SPREADS:
        own = solve_all(ours, grid(20, spread, count), time_limit)
        seconds = [outcome.seconds for outcome in own]
        rows.append((spread, share_proven(own), geometric_mean(seconds), max(seconds)))
        met &= all(outcome.proven for outcome in own)
    header = ("spread, %", "proven", "seconds (geometric mean)", "most seconds")
    print_table(f"20 jobs, times 10 to 50, limit {time_limit} s", header, rows)
    print(f"\nTarget, all proven within {time_limit} s: {_verdict(met)}")


def _beside_highs(jobs, count, time_limit):
    rows = []
    for spread in SPREADS:
        instances = grid(jobs, spread, count)
        own, program, loop = (
            solve_all(solver, instances, time_limit)
            for solver in (ours, highs_one_program, highs_scenario_loop)
        )
        for outcomes in zip(own, program, loop, strict=True):
            cross_check(*outcomes)
        quicker = [min(pair, key=lambda o: o.seconds) for pair in zip(program, loop, strict=True)]
        rows.append((spread, *map(_side, (own, program, loop)), speed_up(own, quicker)))
    print_table(
        f"{jobs} jobs beside HiGHS, limit {time_limit} s (proven, geometric mean of seconds)",
        ("spread, %", "exact", "one program", "scenario loop", "times faster than the quicker"),
        rows,
    )
    print("\nWhere HiGHS ran out of time, the last column is a floor.")


def _side(outcomes):
    return f"{share_proven(outcomes)}, {geometric_mean(o.seconds for o in outcomes):.3g} s"


def _verdict(met):
    return "met" if met else "MISSED"


# Nominal times from and to, and the decimals of the ranges' ends.
FAMILIES = {
    "times 10 to 50": (10, 50, 2),
    "times to ten million": (1, 10**7, 0),
    "six decimals": (10, 50, 6),
}


def _instance(family, jobs, spread, seed):
    if family == "times 10 to 50":
        return engine.generate("interval", seed=seed, jobs=jobs, spread_percent=spread)
    (low, high, decimals), random = FAMILIES[family], Random(seed)

    def span():
        nominal = random.uniform(low, high)
        return [round(nominal * (1 + side * spread / 100), decimals) for side in (-1, 1)]

    drawn = [{"m1": span(), "m2": span()} for _ in range(jobs)]
    return engine.from_dict({"variant": "interval", "jobs": drawn})


def _run_methods(family, jobs, spreads, seeds, methods, time_limit):
    instances = (_instance(family, jobs, *case) for case in product(spreads, seeds))
    return [ours(instance, time_limit, method) for instance in instances for method in methods]


def _many_jobs(jobs, count, time_limit):
    rows, met = [], True
    for family in FAMILIES:
        methods = ["exact", "midpoint"]
        runs, megabytes = in_child(
            _run_methods, family, jobs, SPREADS, range(count), methods, time_limit
        )
        for (spread, seed), own, rule in zip(
            product(SPREADS, range(count)), runs[0::2], runs[1::2], strict=True
        ):
            figures = (readable(number) for number in (rule.value, own.value, own.bound))
            rows.append((family, spread, seed, *figures, own.gap_percent, own.seconds, megabytes))
            met &= own.seconds <= time_limit + 1 and megabytes < MOST_MEGABYTES
    header = ("family", "spread, %", "seed", "midpoint", "exact", "bound", "gap, %", "seconds")
    print_table(f"{jobs} jobs, limit {time_limit} s", (*header, "family's peak MB"), rows)
    print(f"\nTarget, within a second of the limit and under 2 GB: {_verdict(met)}")


def _scale(many, most, time_limit):
    runs = [(many, ["exact"]), (most, ["exact"]), (most, ["local_search"]), (most, ["dominance"])]
    rows = []
    for jobs, methods in [*runs, (most, ["lower", "midpoint", "upper"])]:
        own, megabytes = in_child(
            _run_methods, "six decimals", jobs, [30], [0], methods, time_limit
        )
        gap = own[0].gap_percent if own[0].bound else None
        rows.append((", ".join(methods), jobs, max(o.seconds for o in own), gap, megabytes))
    header = ("methods", "jobs", "most seconds", "gap, %", "peak MB")
    print_table(f"Scale: six decimals, spread 30%, limit {time_limit} s", header, rows)


def run(quick):
    if quick:
        _twenty_jobs(3, 10)
        _beside_highs(6, 1, 2)
        _many_jobs(60, 1, 0.3)
        _scale(500, 2_000, 0.3)
    else:
        _twenty_jobs(50, 10)
        _beside_highs(20, 2, 10)
        _many_jobs(300, 2, 5)
        _scale(3_000, 100_000, 3)
