"""Total completion time with too many jobs to prove: the time limit, the memory and the gap."""

from random import Random

import engine
from benchmarks.measure import Outcome, in_child, ours, print_table

# The largest count of steps, and the steps in a unit of time.
TIMES = {"to 100": (100, 1), "to ten million": (10**7, 1), "six decimals": (10**8, 10**6)}
PARTS = ((200, "to 100"), (1_000, "to 100"), *((10_000, times) for times in TIMES))


def _instance(count, times):
    random, (top, steps) = Random(count), TIMES[times]
    jobs = [{m: random.randint(1, top) / steps for m in ("m1", "m2")} for _ in range(count)]
    work = int(sum(job["m1"] for job in jobs))
    window = {"machine": 1, "start": work * 2 // 5, "end": work * 3 // 5}
    return engine.from_dict({"jobs": jobs, "downtime": [window]})


def _solve(count, times, time_limit):
    instance = _instance(count, times)
    return ours(instance, time_limit), engine.solve(instance, "spt").value


def _row(count, times, time_limit):
    (own, spt), megabytes = in_child(_solve, count, times, time_limit)
    spt_gap = Outcome(spt, own.bound, 0, False).gap_percent
    return count, times, own.seconds, megabytes, own.gap_percent, spt_gap


def run(quick):
    parts, time_limit = (PARTS[-1:], 1) if quick else (PARTS, 5)
    print_table(
        f"Total completion time at scale, limit {time_limit} s",
        ("jobs", "times", "seconds", "peak MB", "gap, %", "gap of SPT, %"),
        [_row(*part, time_limit) for part in parts],
    )
