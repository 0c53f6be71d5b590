"""Windows on both machines and lost work: how far proofs reach, and the limits at scale."""

from random import Random

import engine
from benchmarks.measure import in_child, ours, print_table, share_proven
from engine.problems.availability.insights.ladder import rungs

JOBS = 10_000
OBJECTIVES = ("total_completion", "makespan")
# Windows, the largest count of steps, the steps in a unit of time, and redo.
SHOPS = {
    "to 100, 100,000 windows, resumable": (100_000, 100, 1, 0),
    "to ten million, 100,000 windows, redo 1": (100_000, 10**7, 1, 1),
    "six decimals, 100,000 windows, redo 0.3": (100_000, 10**8, 10**6, 0.3),
    "six decimals, 1,000 windows, redo 0.5": (1_000, 10**8, 10**6, 0.5),
    "to ten million with six decimals, 1,000 windows, resumable": (1_000, 10**13, 10**6, 0),
    "to ten million, 1,000 windows, redo 0.5": (1_000, 10**7, 1, 0.5),
}


def _reach_row(jobs, count, time_limit):
    settings = {"jobs": jobs, "windows_m1": 3, "windows_m2": 3}
    outcomes = [
        ours(engine.generate("availability", seed=seed, redo=seed % 3 / 2, **settings), time_limit)
        for seed in range(count)
    ]
    return jobs, share_proven(outcomes), max(outcome.gap_percent for outcome in outcomes)


def large_instance(name, objective, seed=0):
    """Each machine is down for a fifth of the time, at uneven intervals."""
    random, (windows, top, steps, redo) = Random(seed), SHOPS[name]
    jobs = [{m: random.randint(1, top) / steps for m in ("m1", "m2")} for _ in range(JOBS)]
    period = JOBS * top * 5 // 4 // windows

    def moment(count):
        """From a billion on, a time may have no decimals."""
        return count / steps if count < 10**9 * steps else count // steps

    downtime = [
        {"machine": machine, "start": moment(start), "end": moment(start + period // 5)}
        for machine in (1, 2)
        for start in (k * period + random.randrange(period // 2) for k in range(windows // 2))
    ]
    data = {"objective": objective, "redo": redo, "jobs": jobs, "downtime": downtime}
    return engine.from_dict(data)


def _solve(name, objective, time_limit):
    instance, budget = large_instance(name, objective), engine.Budget(time_limit)
    with budget.running():
        list(rungs(instance, budget))
    return ours(instance, time_limit), budget.elapsed


def _scale_row(name, objective, time_limit):
    (own, ladder_seconds), megabytes = in_child(_solve, name, objective, time_limit)
    return name, objective, own.seconds, ladder_seconds, megabytes, own.gap_percent


def run(quick):
    sizes, count, time_limit = ((15,), 3, 1) if quick else ((15, 20, 30, 40, 60), 6, 5)
    print_table(
        f"Total completion time, three windows a machine, redo 0, 0.5 and 1, limit {time_limit} s",
        ("jobs", "proven", "largest gap, %"),
        [_reach_row(jobs, count, time_limit) for jobs in sizes],
    )
    names, time_limit = (list(SHOPS)[-1:], 1) if quick else (SHOPS, 3)
    print_table(
        f"{JOBS:,} jobs, limit {time_limit} s",
        ("times and downtime", "objective", "seconds", "ladder, s", "peak MB", "gap, %"),
        [_scale_row(name, objective, time_limit) for name in names for objective in OBJECTIVES],
    )
