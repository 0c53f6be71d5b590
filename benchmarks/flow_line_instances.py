"""Flow lines for the benchmarks: published ones, from outside the project, and others."""

import csv
import os
from pathlib import Path
from typing import NamedTuple

import engine
from engine.problems import from_dict


class Case(NamedTuple):
    name: str
    instance: object
    best_known: int | None = None


def published_folder():
    """The folder `benchmarks` beside the one that TWOSHOP_PUBLIC_FILES names, if there is one."""
    named = os.environ.get("TWOSHOP_PUBLIC_FILES")
    folder = Path(named).parent / "benchmarks" if named else None
    return folder if folder and folder.is_dir() else None


def _listed(name):
    if (folder := published_folder()) is None:
        return []
    with open(folder / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def _line(rows, **keys):
    machines = [f"M{k}" for k in range(1, len(rows[0]["times"]) + 1)]
    jobs = [{"name": f"J{k}", **row} for k, row in enumerate(rows, 1)]
    return from_dict(
        {"format": 2, "variant": "availability", "machines": machines, "jobs": jobs, **keys}
    )


def _chunks(numbers, length, count):
    return [[next(numbers) for _ in range(length)] for _ in range(count)]


def taillard(sizes, objective="makespan"):
    for row in _listed("taillard_flow.tsv"):
        jobs, machines = int(row["jobs"]), int(row["machines"])
        if (jobs, machines) in sizes:
            instance = engine.generate(
                "availability",
                jobs=jobs,
                machines=machines,
                objective=objective,
                taillard_seed=int(row["seed"]),
            )
            yield Case(row["instance"], instance, int(row[f"best_{objective}"]))


def tardiness():
    """Vallada, Ruiz and Minella's lines."""
    for row in _listed("tardiness.tsv"):
        numbers = map(int, (published_folder() / row["file"]).read_text().split())
        jobs, machines = next(numbers), next(numbers)
        (dues,), times = _chunks(numbers, jobs, 1), _chunks(numbers, machines, jobs)
        rows = [{"times": own, "due": due} for own, due in zip(times, dues, strict=True)]
        instance = _line(rows, objective="weighted_tardiness")
        yield Case(row["instance"], instance, int(row["best_total_tardiness"]))


def changeovers():
    """Ruiz's lines with sequence-dependent set-up times."""
    for row in _listed("setups.tsv"):
        numbers = map(int, (published_folder() / row["file"]).read_text().split())
        jobs, machines = next(numbers), next(numbers)
        rows = [{"times": times} for times in _chunks(numbers, machines, jobs)]
        setups = [
            {"machine": f"M{machine}", "from": f"J{before}", "to": f"J{after}", "time": time}
            for machine in range(1, machines + 1)
            for before, times in enumerate(_chunks(numbers, jobs, jobs), 1)
            for after, time in enumerate(times, 1)
            if before != after
        ]
        yield Case(row["instance"], _line(rows, setups=setups), int(row["best_makespan"]))


def with_windows(jobs, machines, seeds):
    """Five windows of up to 200 on each machine. By seed, the lost work takes turns: half of the
    windows lose all of it; no window loses any; half lose all; every window loses half.
    """
    losses = ({"uncrossable_percent": 50}, {}, {"uncrossable_percent": 50}, {"redo": 0.5})
    for seed in seeds:
        instance = engine.generate(
            "availability",
            seed=seed,
            jobs=jobs,
            machines=machines,
            objective="makespan",
            max_time=99,
            windows_each=5,
            max_window=200,
            **losses[seed % len(losses)],
        )
        yield Case(f"{jobs}x{machines} seed {seed}", instance)
