"""Two workers against one, and each named study's default size. Start-up is included."""

import statistics
import subprocess
import sys
import tempfile
import time

import engine
from benchmarks.measure import print_table
from engine.studies.named import NAMES


def named(name):
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        command = [sys.executable, "-m", "engine", "study", name, "--out", f"{folder}/rows.csv"]
        subprocess.run(command, check=True, capture_output=True)
        return name, time.perf_counter() - began


def run(quick):
    two_workers(quick)
    names = NAMES[-1:] if quick else NAMES
    print_table("Named studies, on all cores", ["name", "seconds"], list(map(named, names)))


def _one_then_two(design):
    seconds, values = [], []
    for workers in (1, 2):
        began = time.perf_counter()
        rows = engine.study("availability", workers=workers, **design)
        seconds.append(time.perf_counter() - began)
        values.append([row["value"] for row in rows])
    assert values[0] == values[1]
    return *seconds, seconds[0] / seconds[1]


def two_workers(quick):
    """In several rounds, since one pair of runs swings widely on a shared computer."""
    design = {"settings": {"jobs": 25}, "count": 40 if quick else 1000}
    engine.study("availability", settings=design["settings"], count=4, workers=1)
    rounds = [_one_then_two(design) for _ in range(1 if quick else 5)]
    medians = map(statistics.median, zip(*rounds, strict=True))
    print_table(
        f"{design['count']:,} instances of total completion time, 25 jobs each",
        ["round", "one worker, s", "two workers, s", "times as fast"],
        [*((number, *row) for number, row in enumerate(rounds, 1)), ("median", *medians)],
    )
