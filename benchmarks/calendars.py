"""Plans in real dates: a planner's week beside `edd`, far horizons, and movable maintenance.

One part alone: python -m benchmarks.calendars weeks|horizons|maintenance [--quick] [--seeds N]
"""

import argparse
import statistics
import time
import tracemalloc
from random import Random

import engine
from benchmarks.measure import geometric_mean, in_child, print_table

TIME_LIMIT = 10
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]
COLOURS = ("white", "oak", "black", "grey", "red", "blue")
WORKING_MINUTES = 5 * 15 * 60


def week(jobs, machines, seed, variant="availability"):
    """Two shifts a day, and a little more work than fits in them. Orders are due on its days."""
    random, names = Random(seed), [f"M{number}" for number in range(1, machines + 1)]
    longest = round(2 * WORKING_MINUTES / (jobs + 2 * machines)) - 1
    rows = []
    for _ in range(jobs):
        times = [random.randint(1, longest) for _ in names]
        row = {"due": f"2027-01-{random.randint(4, 8):02}", "weight": random.randint(1, 5)}
        row["family"] = random.choice(COLOURS)
        steps = [{"machine": m, "time": t} for m, t in zip(names, times, strict=True)]
        route = {"operations": random.sample(steps, machines)}
        rows.append(row | ({"times": times} if variant == "availability" else route))
    setups = [
        {"machine": name, "from": one, "to": other, "time": random.randint(1, longest // 2)}
        for name in names
        for one in COLOURS
        for other in COLOURS
        if one != other
    ]
    hours = (("06:00", "10:00"), ("10:30", "18:00"), ("18:30", "22:00"))
    shifts = [{"days": WEEKDAYS, "from": start, "to": end} for start, end in hours]
    calendar = {"start": "2027-01-04T06:00", "timezone": "Europe/Berlin", "shifts": shifts}
    data = {"variant": variant, "objective": "weighted_tardiness", "unit": "min", "jobs": rows}
    return data | {"calendar": calendar, "machines": names, "setups": setups}


def _compile(variant):
    for jobs in (8, 60):
        engine.solve(engine.from_dict(week(jobs, 5, 0, variant)), time_limit=1)


def _against_rules(jobs, machines, seed, variant, time_limit):
    _compile(variant)
    instance = engine.from_dict(week(jobs, machines, seed, variant))
    best = engine.solve(instance, time_limit=time_limit)
    rules = (engine.solve(instance, rule).value for rule in ("edd", "atc"))
    return best.value, *rules, best.seconds


def weeks(quick, seeds):
    print("\nshop, jobs x machines, seed: exact, edd, atc, seconds, peak MB")
    rows = []
    for variant in ("availability", "job_shop"):
        for jobs, machines in ((60, 5), (500, 10))[: 1 if quick else 2]:
            runs = []
            for seed in range(seeds):
                arguments = jobs, machines, seed, variant, 1 if quick else TIME_LIMIT
                (ours, edd, atc, seconds), peak = in_child(_against_rules, *arguments)
                runs.append((ours / edd, ours / atc, seconds, peak))
                figures = f"{ours:,}, {edd:,}, {atc:,}, {seconds:.1f}, {peak:.0f}"
                print(f"{variant}, {jobs} x {machines}, {seed}: {figures}", flush=True)
            to_edd, to_atc, seconds, peaks = zip(*runs, strict=True)
            below = [100 * (1 - statistics.mean(ratios)) for ratios in (to_edd, to_atc)]
            rows.append((variant, f"{jobs} x {machines}", *below, max(seconds), max(peaks)))
    header = ("shop", "size", "% below edd", "% below atc", "most seconds", "peak MB")
    print_table("Weighted tardiness of a week with shifts and changeovers", header, rows)


def _with_dates_in(year):
    """The week, with a due date, downtime and the end of a range of maintenance in that year."""
    data = week(60, 5, 0)
    data["calendar"]["holidays"] = "DE-BY"
    data["jobs"][0]["due"] = f"{year}-06-01"
    data["downtime"] = [{"machine": "M1", "start": f"{year}-06-01", "end": f"{year}-06-08"}]
    data["maintenance"] = [{"machine": "M2", "duration": 60, "latest": f"{year}-06-01"}]
    return data


def _read_solve_and_write(data):
    began = time.process_time()
    engine.solve(engine.from_dict(data), "edd").to_json()
    return time.process_time() - began


def horizons(quick, _seeds):
    costs = {}
    for year in (2027, 2030, 2036):
        data = _with_dates_in(year)
        seconds = min(_read_solve_and_write(data) for _ in range(2 if quick else 7))
        tracemalloc.start()
        _read_solve_and_write(data)
        costs[year] = 1000 * seconds, tracemalloc.get_traced_memory()[1] / 2**20
        tracemalloc.stop()
    rows = [
        (str(y), ms, ms / costs[2027][0], mb, mb / costs[2027][1]) for y, (ms, mb) in costs.items()
    ]
    header = ("latest date in", "ms", "ratio", "peak MB", "ratio")
    print_table("Reading, edd, checking and JSON for a week in January 2027", header, rows)


def maintenance(quick, seeds):
    """The peer is the same search, with each task fixed at the start of its range."""
    rows = []
    for variant, jobs in (("availability", 8), ("availability", 60), ("job_shop", 30)):
        _compile(variant)
        ratios, proofs = [], 0
        for seed in range(seeds):
            data = week(jobs, 5, seed, variant)
            starts = {name: 24 * 60 * (1 + k % 3) for k, name in enumerate(data["machines"][:3])}
            values = []
            for slack in (0, 36 * 60):
                data["maintenance"] = [
                    {"machine": name, "duration": 120, "earliest": t, "latest": t + 120 + slack}
                    for name, t in starts.items()
                ]
                result = engine.solve(engine.from_dict(data), time_limit=1 if quick else TIME_LIMIT)
                values.append(result.value)
            ratios.append(values[1] / values[0])
            proofs += result.status == "optimal"
            figures = f"{values[0]:,} fixed, {values[1]:,} movable, {result.status}"
            print(f"{variant}, {jobs} x 5, {seed}: {figures}", flush=True)
        gain = 100 * (1 - geometric_mean(ratios))
        rows.append((variant, f"{jobs} x 5", gain, f"{proofs} of {seeds}"))
    header = ("shop", "size", "% below fixed", "proven")
    print_table("Three tasks of maintenance, each free to move by 36 hours", header, rows)


PARTS = {part.__name__: part for part in (weeks, horizons, maintenance)}


def run(quick, parts=PARTS, seeds=None):
    for part in parts:
        PARTS[part](quick, seeds or (1 if quick else 3))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--seeds", type=int)
    given = parser.parse_args()
    run(given.quick, [given.part], given.seeds)
