"""The hardest two-machine classes that `exact` aims to prove, on seeds that tuning never saw.

One row alone: `python -m benchmarks.records ROW [--count N] [--threads N] [--seed N]`.
"""

import argparse
from random import Random

import engine
from benchmarks.any_downtime import OBJECTIVES, SHOPS, large_instance
from benchmarks.measure import ours_and_cores, share_proven
from benchmarks.total_completion import LENGTH_PERCENTS, MAX_TIMES, QUARTERS

FRESH_SEED = 50


def _generated(seed, index, **settings):
    seed = Random(f"records {seed} {index} {settings['jobs']}").getrandbits(32)
    return engine.generate("availability", seed=seed, **settings)


def one_window(seed, index, jobs=150):
    """Huo and Zhao's grid."""
    return _generated(
        seed,
        index,
        jobs=jobs,
        max_time=MAX_TIMES[index % 3],
        quarter=QUARTERS[index % 4],
        length_percent=LENGTH_PERCENTS[(index // 2 + 3 * (index % 2)) % 6],
    )


def three_windows(seed, index, jobs=50):
    """Every second instance loses work: all of it and half of it in turn."""
    redo = (0, 1, 0, 0.5)[index % 4]
    return _generated(seed, index, jobs=jobs, windows_m1=3, windows_m2=3, redo=redo)


def many_stops(seed, index, jobs=500):
    """Each machine stops about once in eight jobs."""
    windows = {"windows_m1": jobs // 8, "windows_m2": jobs // 8}
    times = {"redo": (1, 0.5)[index % 2], "max_time": (50, 100)[index // 2 % 2]}
    return _generated(seed, index, jobs=jobs, objective="makespan", **windows, **times)


def at_scale(seed, index):
    """Evenly spread windows first, then the generator's, which start anywhere."""
    names = [name for name, (windows, *_, redo) in SHOPS.items() if windows == 100_000 and redo]
    objective, kind = OBJECTIVES[index % 2], index // 2 % 4
    if kind < len(names):
        return large_instance(names[kind], objective, seed)
    windows = {"windows_m1": 50_000, "windows_m2": 50_000, "redo": (1, 0.5)[kind % 2]}
    return _generated(seed, index, jobs=10_000, objective=objective, **windows)


# What makes an instance from a seed and an index, how many there are, and the time limit.
ROWS = {
    "total-150": (one_window, 8, 30),
    "windows-50": (three_windows, 10, 10),
    "windows-70": (lambda seed, index: three_windows(seed, index, 70), 6, 30),
    "makespan-500": (many_stops, 8, 10),
    "scale": (at_scale, 8, 3),
}


def run_row(name, count=None, threads=None, seed=FRESH_SEED, start=0):
    make, usual_count, time_limit = ROWS[name]
    print(f"\n{name}, limit {time_limit} s\n\n| instance | seconds | gap, % | cores |")
    print("|---|---|---|---|")
    outcomes = []
    for index in range(start, start + (count or usual_count)):
        outcome, cores = ours_and_cores(make(seed, index), time_limit, threads)
        outcomes.append(outcome)
        print(
            f"| {index} | {outcome.seconds:.2f} | {outcome.gap_percent:.3g} | {cores:.2f} |",
            flush=True,
        )
    largest = max(outcome.gap_percent for outcome in outcomes)
    print(f"\n{name}: {share_proven(outcomes)} proven, largest gap {largest:.3g}%", flush=True)


def run(quick):
    for name in ROWS:
        run_row(name, 1 if quick else None)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.records", description=__doc__)
    parser.add_argument("name", choices=ROWS)
    parser.add_argument("--count", type=int, help="how many instances")
    parser.add_argument("--start", type=int, default=0, help="the first instance")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--seed", type=int, default=FRESH_SEED)
    run_row(**vars(parser.parse_args()))
