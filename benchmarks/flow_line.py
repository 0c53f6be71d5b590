"""Flow lines of any length, beside PyJobShop. Each instance gets 10 s on all cores.

One part alone: `python -m benchmarks.flow_line PART [--every N] [--no-peer] [--limit SECONDS]`.
Published instances are read from the folder `benchmarks` beside TWOSHOP_PUBLIC_FILES.
"""

import argparse
import time
from itertools import chain, islice
from statistics import mean

import engine
from benchmarks import flow_line_instances as lines
from benchmarks.measure import Outcome, cross_check, in_child, ours, share_proven
from benchmarks.peers import solve_pyjobshop

TIME_LIMIT = 10.0
# Tuning saw only smaller seeds.
FRESH_SEED = 1000
# Beyond so many operations, the peer's model takes minutes and gigabytes to build.
_MOST_FOR_PEER = 2000


def _windows(sizes, seed):
    return chain(*(lines.with_windows(jobs, 5, range(seed, seed + 12)) for jobs in sizes))


def _fresh(seed):
    """Taillard's sizes with other seeds. They have no published values."""
    for jobs, machines in ((20, 10), (50, 10), (100, 10), (200, 10)):
        for number in range(seed, seed + 5):
            settings = {"jobs": jobs, "machines": machines, "objective": "makespan", "max_time": 99}
            instance = engine.generate("availability", seed=number, **settings)
            yield lines.Case(f"{jobs}x{machines} seed {number}", instance)


# What makes the cases from a seed, and the target.
PARTS = {
    "small": (lambda _: lines.taillard({(20, 5), (20, 10), (50, 5), (100, 5)}), "all proven"),
    "ten": (lambda _: lines.taillard({(50, 10), (100, 10), (200, 10)}), "20 of 30 proven"),
    "twenty": (
        lambda _: lines.taillard({(50, 20), (100, 20), (200, 20), (500, 20)}),
        "at most 0.7% above",
    ),
    "completion": (
        lambda _: lines.taillard({(50, 10), (100, 10)}, "total_completion"),
        "at most 0.5% above",
    ),
    "tardiness": (lambda _: lines.tardiness(), "at most 2% above"),
    "changeovers": (lambda _: lines.changeovers(), "at most 0.8% above"),
    "windows-20": (lambda seed: _windows([20], seed), "all proven"),
    "windows-100": (lambda seed: _windows([50, 100], seed), "75% proven"),
    "fresh": (_fresh, "like the published ones"),
}


def pyjobshop_line(data, time_limit):
    """PyJobShop on a line's JSON form with whole times, or None if it cannot model the stops.

    It can model a machine that loses no work at any window, or all of it at every window.
    """
    from pyjobshop import Model

    model, machines, resumes = Model(), {}, {}
    for name in data["machines"]:
        windows = [window for window in data.get("downtime", ()) if window["machine"] == name]
        shares = {data.get("redo", 0) if w.get("crossable", True) else 1 for w in windows}
        if shares not in (set(), {0}, {1}):
            return None
        machines[name] = model.add_machine(breaks=[(w["start"], w["end"]) for w in windows])
        resumes[name] = shares == {0}
    tasks = {}
    for row in data["jobs"]:
        job, before = model.add_job(weight=row.get("weight", 1), due_date=row.get("due")), None
        for name, duration in zip(machines, row["times"], strict=True):
            task = tasks[row["name"], name] = model.add_task(job, allow_breaks=resumes[name])
            model.add_mode(task, machines[name], duration)
            if before is not None:
                model.add_end_before_start(before, task)
            before = task
    for entry in data.get("setups", ()):
        pair = (tasks[entry[side], entry["machine"]] for side in ("from", "to"))
        model.add_setup_time(machines[entry["machine"]], *pair, entry["time"])
    for one, other in zip(machines.values(), list(machines.values())[1:], strict=False):
        model.add_same_sequence(one, other)
    goals = {"total_completion": "total_flow_time", "weighted_tardiness": "total_tardiness"}
    model.set_objective(**{f"weight_{goals.get(data.get('objective'), 'makespan')}": 1})
    return solve_pyjobshop(model, time_limit)


def _peer(instance, time_limit):
    if len(instance.shop_model.steps) > _MOST_FOR_PEER:
        return None
    return in_child(pyjobshop_line, instance.to_dict(), time_limit)[0]


def _above(outcome, case):
    return 100 * (outcome.value / case.best_known - 1)


def _cells(outcome, case):
    if outcome is None or outcome.value is None:
        return f"{'not run' if outcome is None else 'no plan'} | | |"
    above = f"{_above(outcome, case):.2f}" if case.best_known else ""
    return f"{outcome.value:,.0f} | {above} | {outcome.gap_percent:.2f} | {outcome.seconds:.2f}"


def _summary(pairs):
    ran = [(outcome, case) for outcome, case in pairs if outcome is not None]
    planned = [(outcome, case) for outcome, case in ran if outcome.value is not None]
    text = f"{share_proven([outcome for outcome, _ in ran])} proven, {len(planned)} with a plan"
    above = [_above(outcome, case) for outcome, case in planned if case.best_known]
    return f"{text}, {mean(above):.2f}% above the best known" if above else text


def _compile():
    for objective in ("makespan", "total_completion", "weighted_tardiness"):
        ours(engine.generate("availability", jobs=40, machines=15, objective=objective), 0.5)


def run_part(name, every=1, peer=True, limit=TIME_LIMIT, seed=FRESH_SEED):
    if name == "large":
        return run_large(limit, seed)
    make, target = PARTS[name]
    _compile()
    columns = "value | above best known, % | gap, % | seconds"
    print(f"\n{name}, limit {limit:g} s\n\n| instance | {columns} | PyJobShop's {columns} |")
    print("|---" * 9 + "|")
    own, others = [], []
    for case in islice(make(seed), 0, None, every):
        outcome = ours(case.instance, limit)
        other = _peer(case.instance, limit) if peer else None
        cross_check(outcome, Outcome(case.best_known, None, 0, False), *filter(None, [other]))
        own.append((outcome, case))
        others.append((other, case))
        print(f"| {case.name} | {_cells(outcome, case)} | {_cells(other, case)} |", flush=True)
    if not own:
        return print(f"\n{name}: the published instances were not found")
    print(f"\n{name}: {_summary(own)} (target: {target})", flush=True)
    return print(f"PyJobShop: {_summary(others)}", flush=True) if peer else None


def _solve_large(limit, seed):
    (case,) = lines.with_windows(5000, 10, [seed])
    began = time.perf_counter()
    return ours(case.instance, limit), time.perf_counter() - began


def run_large(limit, seed):
    _compile()
    print("\n5,000 jobs on 10 machines with windows (target: within the limit, under 1 GB)\n")
    print("| seed | gap, % | seconds | with loading and checking | peak MB |\n" + "|---" * 5 + "|")
    for number in range(seed, seed + 4):
        (outcome, wall), peak = in_child(_solve_large, limit, number)
        cells = f"{outcome.gap_percent:.3g} | {outcome.seconds:.2f} | {wall:.2f} | {peak:.0f}"
        print(f"| {number} | {cells} |", flush=True)


def run(quick):
    for name in (*PARTS, "large"):
        run_part(name, **({"every": 20, "limit": 1.0} if quick else {}))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.flow_line", description=__doc__)
    parser.add_argument("name", choices=[*PARTS, "large"])
    parser.add_argument("--every", type=int, default=1, help="take every N-th instance")
    parser.add_argument("--no-peer", dest="peer", action="store_false")
    parser.add_argument("--limit", type=float, default=TIME_LIMIT, help="seconds an instance")
    parser.add_argument("--seed", type=int, default=FRESH_SEED)
    run_part(**vars(parser.parse_args()))
