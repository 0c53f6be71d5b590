"""From a file to a checked result, at one size and at ten times that: nothing may grow faster."""

import tempfile
import time
from pathlib import Path

import engine
from benchmarks.measure import in_child, print_table

METHODS = (
    ("availability", "spt"),
    ("late_work", "s1"),
    ("interval", "midpoint"),
    ("semi_online", "h2"),
    ("semi_online", "exact"),
)


def _seconds(variant, method, jobs):
    engine.solve(engine.generate(variant, jobs=50), method)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "jobs.json"
        path.write_text(engine.generate(variant, jobs=jobs).to_json(), encoding="utf-8")
        began = time.perf_counter()
        assert engine.solve(engine.read(path), method).value is not None
        return time.perf_counter() - began


def run(quick):
    jobs, rows = 1_000 if quick else 10_000, []
    for variant, method in METHODS:
        small, _ = in_child(_seconds, variant, method, jobs)
        large, megabytes = in_child(_seconds, variant, method, 10 * jobs)
        rows.append((variant, method, small, large, large / small, megabytes))
    header = ("problem", "method", f"{jobs:,} jobs, s", f"{10 * jobs:,}, s", "ratio", "peak MB")
    print_table("Reading, solving and checking", header, rows)
