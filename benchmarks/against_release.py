"""The papers' searches beside those of another checkout, on the same instances in the same run.

    git worktree add ../released 6c8c3b2
    python -m benchmarks.against_release ../released

A ratio below 1 means that this checkout is quicker. Compiling is left out, and is slow once.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import engine

WINDOWS = {"windows_m1": 3, "windows_m2": 3}
MAKESPAN = {"objective": "makespan", "max_time": 100}
# These are timed from a file to a checked result.
LONG_LIST = {"jobs": 100_000}
# The variant, the method, how many seeds, and the generator's settings.
ROWS = {
    "total-20": ("availability", "exact", 24, {"jobs": 20}),
    "total-50": ("availability", "exact", 8, {"jobs": 50}),
    "total-70": ("availability", "exact", 3, {"jobs": 70}),
    "branch-and-bound-20": ("availability", "branch_and_bound", 8, {"jobs": 20}),
    "local-search-50": ("availability", "local_search", 8, {"jobs": 50}),
    "windows-15": ("availability", "exact", 8, {"jobs": 15, **WINDOWS}),
    "windows-30": ("availability", "exact", 4, {"jobs": 30, "redo": 1, **WINDOWS}),
    "makespan-100": (
        "availability",
        "exact",
        50,
        {"jobs": 100, "windows_m1": 5, "windows_m2": 5, "max_window": 100, **MAKESPAN},
    ),
    "makespan-close-50": (
        "availability",
        "exact",
        30,
        {"jobs": 50, "times": "close", "max_window": 300, **WINDOWS, **MAKESPAN},
    ),
    "makespan-lost-25": (
        "availability",
        "exact",
        10,
        {"jobs": 25, "redo": 1, **WINDOWS, **MAKESPAN},
    ),
    "late-work-1000": ("late_work", "exact", 12, {"jobs": 1000, "max_time": 100, "max_weight": 20}),
    "interval-20": ("interval", "exact", 30, {"jobs": 20, "spread_percent": 50}),
    "two-job-1000": ("two_job", "exact", 6, {"jobs": 1000}),
    "long-availability": ("availability", "spt", 2, LONG_LIST),
    "long-late-work": ("late_work", "s1", 2, LONG_LIST),
    "long-interval": ("interval", "midpoint", 2, LONG_LIST),
    "long-semi-online": ("semi_online", "h2", 2, LONG_LIST),
}
TIME_LIMIT = 60
REPEATS = 3


def _seconds_from_file(instance, method, clock):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "jobs.json"
        path.write_text(instance.to_json(), encoding="utf-8")
        began = clock()
        result = engine.solve(engine.read(path), method)
        return clock() - began, result.value


def _serve(cpu_time):
    """Answer each line of input, a row and a seed, with whichever `engine` is on the path."""
    # The release has no threads to turn off.
    threads = [1] if cpu_time and hasattr(engine.Budget, "threads") else []
    for line in sys.stdin:
        name, seed = json.loads(line)
        variant, method, _, settings = ROWS[name]
        instance = engine.generate(variant, seed=seed, **settings)
        if settings is LONG_LIST:
            clock = time.process_time if cpu_time else time.perf_counter
            print(json.dumps(_seconds_from_file(instance, method, clock)), flush=True)
            continue
        run = next(each.run for each in engine.methods(instance) if each.name == method)
        budget, began = engine.Budget(TIME_LIMIT, *threads), time.process_time()
        with budget.running():
            found = run(instance, budget)
        seconds = time.process_time() - began if cpu_time else budget.elapsed
        proven = float(found.value) if found.value == found.bound else None
        print(json.dumps([seconds, proven]), flush=True)


def _start(checkout, cpu_time, cache=None):
    command = [sys.executable, __file__, "--serve", *["--cpu-time"] * cpu_time, "."]
    environment = {**os.environ, "PYTHONPATH": str(Path(checkout).resolve())}
    if cache:
        environment["NUMBA_CACHE_DIR"] = cache
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen(command, env=environment, text=True, **pipes)


def _ask(server, name, seed):
    print(json.dumps([name, seed]), file=server.stdin, flush=True)
    return json.loads(server.stdout.readline())


def _row(servers, name, most_seeds):
    """Each side's least time for each seed. The two take turns, so that load hits both."""
    times = [[], []]
    for seed in range(min(ROWS[name][2], most_seeds)):
        answers = [[_ask(server, name, seed) for server in servers] for _ in range(REPEATS)]
        if len({value for pair in answers for _, value in pair} - {None}) > 1:
            raise AssertionError(f"the checkouts disagree on {name}, seed {seed}: {answers}")
        for side, own in enumerate(zip(*answers, strict=True)):
            times[side].append(min(seconds for seconds, _ in own))
    then, now = map(statistics.geometric_mean, times)
    totals = sum(times[1]) / sum(times[0])
    return f"| {name} | {1000 * then:.3g} | {1000 * now:.3g} | {now / then:.2f} | {totals:.2f} |"


def compare(checkout, names, cpu_time, most_seeds, cache):
    here = Path(__file__).parents[1]
    with _start(checkout, cpu_time, cache) as then, _start(here, cpu_time) as now:
        print("| row | then, ms | now, ms | ratio of geometric means | ratio of sums |")
        print("|---|---|---|---|---|")
        for name in names:
            print(_row((then, now), name, most_seeds), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("checkout", help="the folder of the other checkout")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=ROWS, metavar="ROW")
    parser.add_argument("--seeds", type=int, default=100, help="at most so many for each row")
    parser.add_argument(
        "--cpu-time", action="store_true", help="with one thread, for a busy computer"
    )
    parser.add_argument("--cache", help="a folder for the other checkout's compiled kernels")
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.serve:
        _serve(given.cpu_time)
    elif not (Path(given.checkout) / "engine").is_dir():
        parser.error(f"{given.checkout} is not a checkout of twoshop: it has no folder engine.")
    else:
        compare(given.checkout, given.rows, given.cpu_time, given.seeds, given.cache)
