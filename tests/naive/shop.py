"""Any shop of format 2 by brute force, in fractions, from its JSON form. It imports no engine."""

from fractions import Fraction
from itertools import permutations
from math import ceil

OBJECTIVES = (
    "makespan",
    "total_completion",
    "weighted_completion",
    "max_lateness",
    "weighted_tardiness",
    "late_jobs",
)


def exact(number):
    return number if isinstance(number, int | Fraction) else Fraction(str(number))


def name_of(machine):
    return machine if isinstance(machine, str) else machine["name"]


def stops_of(data, machine, redo):
    """[start, end, share lost] for an operation whose own share is `redo`."""
    stops = []
    for window in sorted(data.get("downtime", []), key=lambda window: window["start"]):
        start, end = exact(window["start"]), exact(window["end"])
        share = exact(window.get("redo", redo)) if window.get("crossable", True) else 1
        if window["machine"] != machine or start == end:
            continue
        if stops and start <= stops[-1][1]:
            stops[-1][1:] = max(stops[-1][1], end), max(stops[-1][2], share)
        else:
            stops.append([start, end, share])
    return stops


def finish(stops, now, time, share=None):
    """When work that is ready `now` ends. A `share` replaces that of every stop."""
    left = time
    for start, end, own_share in stops:
        if time == 0 or now + left <= start:
            break
        if end > now:
            left -= max(0, start - now)
            lost = (time - left) * (own_share if share is None else share)
            left += lost if isinstance(lost, int) else Fraction(ceil(lost * 10**6), 10**6)
            now = end
    return now + left


def setup_time(data, machine, before, after):
    if before is None or before == after:
        return 0
    for sides in ((before, after), (None, after), (before, None), (None, None)):
        for entry in data.get("setups", []):
            if (entry["machine"], entry.get("from"), entry.get("to")) == (machine, *sides):
                return exact(entry["time"])
    return 0


def route(data, job):
    if "times" in job:
        pairs = zip(map(name_of, data["machines"]), job["times"], strict=True)
        return [{"machine": machine, "time": time} for machine, time in pairs if time is not None]
    return [s for s in job["operations"] if all(c["time"] for c in s.get("choices", [s]))]


def run(data, job, step, choice, ready, free, family):
    """The end of a step on a machine that is `free` then, and set up for `family`."""
    machine = choice["machine"]
    stops = stops_of(data, machine, step.get("redo", data.get("redo", 0)))
    setup = setup_time(data, machine, family, job.get("family", job["name"]))
    start = max(ready, exact(step.get("release", 0)), finish(stops, free, setup, share=0))
    whole = not (job.get("splittable", True) and step.get("splittable", True))
    time = exact(choice["time"]) * exact(job.get("quantity", 1))
    return finish(stops, start, time, share=1 if whole else None)


def value(data, ends, makespan):
    jobs = [
        (exact(job.get("weight", 1)), end, end - exact(job["due"]) if "due" in job else None)
        for job, end in zip(data["jobs"], ends, strict=True)
    ]
    dated = [(weight, late) for weight, _, late in jobs if late is not None]
    return {
        "makespan": makespan,
        "total_completion": sum(ends),
        "weighted_completion": sum(weight * end for weight, end, _ in jobs),
        "max_lateness": max((late for _, late in dated), default=None),
        "weighted_tardiness": sum(weight * max(0, late) for weight, late in dated),
        "late_jobs": sum(weight for weight, late in dated if late > 0),
    }[data.get("objective", "makespan")]


def line_value(data, order):
    machines, ends = {}, {}
    for index in order:
        job = data["jobs"][index]
        end = exact(job.get("release", 0))
        for step in route(data, job):
            end = run(data, job, step, step, end, *machines.get(step["machine"], (0, None)))
            machines[step["machine"]] = end, job.get("family", job["name"])
        ends[index] = end
    return value(data, [ends[index] for index in sorted(ends)], max(ends.values()))


def line_orders(data):
    count = len(data["jobs"])
    for order in permutations(range(count)):
        places = ((data["jobs"][index].get("position"), k) for k, index in enumerate(order))
        if all(wanted in (None, k + 1, k - count) for wanted, k in places):
            yield order


def line_optimum(data):
    return min(line_value(data, order) for order in line_orders(data))


def job_shop_optimum(data):
    """Every order of operations with every choice of machine and copy. Equal states are merged."""
    jobs, counts = data["jobs"], {}
    routes = [route(data, job) for job in jobs]
    for machine in data.get("machines", []):
        counts[name_of(machine)] = 1 if isinstance(machine, str) else machine.get("count", 1)
    states = {(tuple((0, exact(job.get("release", 0))) for job in jobs), frozenset(), 0)}
    for _ in range(sum(map(len, routes))):
        following = set()
        for progress, machines, makespan in states:
            for index, (done, ready) in enumerate(progress):
                for step in routes[index][done : done + 1]:
                    job = jobs[index]
                    for choice in step.get("choices", [step]):
                        for copy in range(counts.get(choice["machine"], 1)):
                            key, floor = (choice["machine"], copy), dict(machines)
                            end = run(data, job, step, choice, ready, *floor.get(key, (0, None)))
                            floor[key] = end, job.get("family", job["name"])
                            moved = (*progress[:index], (done + 1, end), *progress[index + 1 :])
                            latest = max(makespan, end + exact(step.get("tail", 0)))
                            following.add((moved, frozenset(floor.items()), latest))
        states = following
    return min(value(data, [end for _, end in done], latest) for done, _, latest in states)
