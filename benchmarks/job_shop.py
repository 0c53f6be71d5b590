"""Job shops beside PyJobShop: published instances, random ones, and one of 10,000 operations.

`python -m benchmarks.job_shop --help` shows how to run one part, a sample, or no peer.
"""

import argparse
import csv
import os
from itertools import pairwise
from pathlib import Path
from statistics import fmean

import engine
from benchmarks.measure import cross_check, in_child, ours, print_table, share_proven
from benchmarks.peers import solve_pyjobshop
from engine.model.time import TICKS

SECONDS = 10
SEEDS = (1, 2, 3)
DOWNTIME = {
    "no windows": {},
    "4 windows, resumable": {"windows": 4},
    "4 windows, not resumable": {"windows": 4, "redo": 1},
}
RANDOM = {
    "random": {
        f"{jobs}x{machines}, {kind}": {"jobs": jobs, "machines": machines, **settings}
        for jobs, machines in ((10, 10), (20, 15), (50, 15))
        for kind, settings in DOWNTIME.items()
    },
    "flexible": {
        "10x10, up to 3 choices": {"jobs": 10, "machines": 10, "choices": 3},
        "20x10, up to 3 choices": {"jobs": 20, "machines": 10, "choices": 3},
        "30x10, up to 5 choices": {"jobs": 30, "machines": 10, "choices": 5},
        "20x5, line, 3 copies": {"jobs": 20, "machines": 5, "copies": 3, "routes": "line"},
    },
    "tardiness": {
        f"{jobs}x{machines}, due at {due}%": {
            "jobs": jobs,
            "machines": machines,
            "objective": "weighted_tardiness",
            "due_percent": due,
        }
        for jobs, machines, due in ((10, 10, 130), (15, 10, 150), (20, 15, 130), (50, 10, 300))
    },
}
LARGE = {"jobs": 500, "machines": 20, "windows": 10}
PARTS = ("classics", "taillard", *RANDOM, "large")


def pyjobshop(instance, time_limit):
    """For whole times, makespan or weighted tardiness, and all or none of the work lost."""
    from pyjobshop import Model

    shop, model = instance.shop_model, Model()
    copies = [
        [
            model.add_machine(breaks=[(s.start // TICKS, s.end // TICKS) for s in machine.stops])
            for _ in range(machine.count)
        ]
        for machine in shop.machines
    ]
    resumes = "stops" in shop.extras and instance.redo == 0
    for job in shop.jobs:
        due = None if job.due is None else job.due // TICKS
        own = model.add_job(job.weight // TICKS, job.release // TICKS, due_date=due)
        tasks = [model.add_task(own, allow_breaks=resumes) for _ in job.steps]
        for task, step in zip(tasks, job.steps, strict=True):
            for machine, time in step.choices:
                for copy in copies[machine]:
                    model.add_mode(task, copy, time // TICKS)
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    goal = {"makespan": "weight_makespan", "weighted_tardiness": "weight_total_tardiness"}
    model.set_objective(**{goal[shop.objective]: 1})
    return solve_pyjobshop(model, time_limit)


def contest(name, instance, options, known=None):
    """Our outcome and the peer's, or None for it. Prints them as a row."""
    own = ours(instance, options.seconds)
    peer = None if options.no_peer else in_child(pyjobshop, instance, options.seconds)[0]
    cross_check(*filter(None, (own, peer)))
    cells = [name, *([] if known is None else [known]), *_cells(own), *_cells(peer)]
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    return own, peer


def _cells(outcome):
    if outcome is None:
        return ["", "", ""]
    value = "none" if outcome.value is None else f"{outcome.value:.0f}"
    return [value, f"{outcome.bound:.0f}", f"{outcome.seconds:.1f}"]


def _heading(title, *first):
    cells = [*first, "value", "bound", "s", "PyJobShop", "its bound", "its s"]
    print(f"\n{title}\n\n| {' | '.join(cells)} |\n|{'---|' * len(cells)}", flush=True)


def _above(value, reference):
    """In percent."""
    return float("inf") if value is None else 100 * (value - reference) / max(reference, 1)


def published(part, options):
    folder = Path(os.environ.get("TWOSHOP_PUBLIC_FILES", ".")).parent / "benchmarks"
    if not (folder / "job_shop.tsv").is_file():
        print(f"\nSkipped {part}: no folder benchmarks/ lies beside TWOSHOP_PUBLIC_FILES.")
        return
    with (folder / "job_shop.tsv").open(encoding="utf-8") as table:
        rows = [
            row
            for row in csv.DictReader(table, delimiter="\t")
            if row["instance"].startswith("ta") == (part == "taillard")
            and row["instance"] not in ("abz7", "abz8", "abz9")
        ][:: options.every]
    _heading(f"Published: {part}", "instance", "best known")
    known, pairs = [int(row["best_makespan"]) for row in rows], []
    for row, best in zip(rows, known, strict=True):
        instance = engine.read(folder / "job_shop" / row["instance"], variant="job_shop")
        pairs.append(contest(row["instance"], instance, options, best))
        if pairs[-1][0].bound > best or pairs[-1][0].value < int(row["bound"]):
            raise AssertionError(f"{row['instance']} contradicts the published figures")
    for solver, outcomes in zip(("twoshop", "PyJobShop"), zip(*pairs, strict=True), strict=True):
        if outcomes[0] is not None:
            mean = fmean(_above(o.value, best) for o, best in zip(outcomes, known, strict=True))
            print(f"\n{solver}: {mean:.3f}% above the best known, {share_proven(outcomes)} proven")


def generated(part, options):
    _heading(f"Generated: {part}", "instance")
    pairs = [
        contest(f"{name}, seed {seed}", engine.generate("job_shop", seed=seed, **settings), options)
        for name, settings in RANDOM[part].items()
        for seed in SEEDS[:: options.every]
    ]
    print(f"\ntwoshop: {share_proven([own for own, _ in pairs])} proven")
    if not options.no_peer:
        above = [_above(own.value, peer.value) for own, peer in pairs if peer.value is not None]
        print(f"PyJobShop: {share_proven([p for _, p in pairs])} proven, {len(above)} with a plan")
        if above:
            print(f"Ours against those: mean {fmean(above):+.2f}%, worst {max(above):+.2f}%")


def _large_run(solver, settings, seconds):
    if solver is ours:
        ours(engine.generate("job_shop"), 1)
    return solver(engine.generate("job_shop", seed=1, **settings), seconds)


def large(options):
    rows = []
    for kind, redo in (("resumable", 0), ("not resumable", 1)):
        for name, solver in [("twoshop", ours), ("PyJobShop", pyjobshop)][: 2 - options.no_peer]:
            outcome, peak = in_child(_large_run, solver, {**LARGE, "redo": redo}, options.seconds)
            rows.append([kind, name, *_cells(outcome), round(peak)])
    header = ["work", "solver", "value", "bound", "s", "peak MB"]
    print_table("500 jobs on 20 machines, ten windows each", header, rows)


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m benchmarks.job_shop", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parser.add_argument("--no-peer", action="store_true", help="leave PyJobShop out")
    parser.add_argument("--every", type=int, default=1, help="take every Nth instance or seed")
    parser.add_argument("--seconds", type=float, default=SECONDS, help="for each instance")
    options = parser.parse_args(arguments)
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}. Choose from {', '.join(PARTS)}.")
    for part in options.parts or PARTS:
        if part == "large":
            large(options)
        else:
            (generated if part in RANDOM else published)(part, options)


def run(quick):
    main(["classics", "flexible", "--every", "20", "--seconds", "1"] if quick else [])


if __name__ == "__main__":
    main()
