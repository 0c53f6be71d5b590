"""Brute force for the two-job shop, on the JSON form. It imports nothing from engine."""

from fractions import Fraction
from functools import cache
from itertools import combinations

from tests.naive import flow_shop
from tests.naive.flow_shop import MILLION, finish, windows_of

micro = cache(flow_shop.micro)

OBJECTIVES = (
    "makespan",
    "total_completion",
    "weighted_completion",
    "max_lateness",
    "weighted_tardiness",
)


def _worked(data):
    return [
        [(job, number) for number, step in enumerate(route["operations"], 1) if step["time"]]
        for job, route in enumerate(data["jobs"])
    ]


def _waits(data):
    """For each step, all steps that lead to it by routes and precedences, skipped ones too."""
    names = [job.get("name", f"J{place}") for place, job in enumerate(data["jobs"], 1)]
    waits = {
        (job, number): {(job, earlier) for earlier in range(1, number)}
        for job, route in enumerate(data["jobs"])
        for number in range(1, len(route["operations"]) + 1)
    }
    for entry in data.get("precedence", []):
        before, after = ((names.index(entry[s][0]), entry[s][1]) for s in ("before", "after"))
        waits[after].add(before)
    for middle in waits:
        for step in waits:
            if middle in waits[step]:
                waits[step] |= waits[middle]
    return waits


def has_cycle(data):
    return any(step in earlier for step, earlier in _waits(data).items())


def schedules(data):
    """Each interleaving that the precedences allow, with the end of each step in millionths."""
    worked, waits = _worked(data), _waits(data)
    every = {*worked[0], *worked[1]}
    steps = {(job, n): data["jobs"][job]["operations"][n - 1] for job, n in every}
    windows = {step["machine"]: windows_of(data, step["machine"]) for step in steps.values()}
    for seconds in combinations(range(len(every)), len(worked[1])):
        sequence = tuple(int(place in seconds) for place in range(len(every)))
        routes, ends, free = [iter(route) for route in worked], {}, {}
        for job in sequence:
            key = next(routes[job])
            step, earlier = steps[key], waits[key] & every
            if not earlier <= ends.keys():
                break
            ready = max(
                micro(data["jobs"][job].get("release", 0)),
                micro(step.get("release", 0)),
                free.get(step["machine"], 0),
                *(ends[other] for other in earlier),
            )
            redo = step.get("redo", data.get("redo", 0)) if step.get("splittable", True) else 1
            end = finish(windows[step["machine"]], ready, micro(step["time"]), micro(redo))
            ends[key] = free[step["machine"]] = end
        else:
            yield sequence, ends


def job_ends(data, ends):
    return tuple(
        max([micro(route.get("release", 0)), *(end for key, end in ends.items() if key[0] == job)])
        for job, route in enumerate(data["jobs"])
    )


def value(data, ends):
    jobs, objective = data["jobs"], data.get("objective", "makespan")
    if objective == "makespan":
        tails = [micro(jobs[job]["operations"][n - 1].get("tail", 0)) for job, n in ends]
        return Fraction(max(map(sum, zip(ends.values(), tails, strict=True)), default=0), MILLION)
    costs = []
    for job, end in zip(jobs, job_ends(data, ends), strict=True):
        weight = Fraction(str(job.get("weight", 1))) if "weighted" in objective else 1
        due = 0 if "completion" in objective else micro(job.get("due", 0))
        costs.append(weight * Fraction(end - due, MILLION))
    return max(costs) if objective == "max_lateness" else sum(max(cost, 0) for cost in costs)


def optimum(data):
    return min(value(data, ends) for _, ends in schedules(data))


def trade_offs(data):
    """The pairs of end times that no schedule beats for both jobs, in millionths."""
    pairs = {job_ends(data, ends) for _, ends in schedules(data)}
    return sorted(
        pair
        for pair in pairs
        if not any(other != pair and other[0] <= pair[0] and other[1] <= pair[1] for other in pairs)
    )


def random_instance(random, longest=5, cycles=False):
    """A small instance with ties, zeros, decimals and every kind of constraint, now and then."""
    machines = ["Saw", 2, "Oven"][: random.randint(1, 3)]
    unit = random.choice([1, 1, 1, 0.1, 0.333333])
    extras = [key for key in ("redo", "splittable", "release", "tail") if random.random() < 0.5]

    def time(most):
        return round(random.randint(0, most) * unit, 6)

    def step():
        drawn = {"redo": random.choice([0, 0.3, 0.5, 1]), "splittable": False}
        drawn |= {"release": time(15), "tail": time(30)}
        chosen = {key: drawn[key] for key in extras if random.random() < 0.4}
        return {"machine": random.choice(machines), "time": time(6), **chosen}

    def job():
        count = random.choice([longest, longest, random.randint(0, longest)])
        return {
            "operations": [step() for _ in range(count)],
            "release": random.choice([0, time(8)]),
            "due": time(40),
            "weight": random.choice([0, 1, 1, 2, 5, 0.75, 1.000001]),
        }

    def window():
        start, machine = time(30), random.choice(machines)
        end, crossable = round(start + time(5), 6), random.random() < 0.75
        return {"machine": machine, "start": start, "end": end, "crossable": crossable}

    data = {
        "variant": "two_job",
        "objective": random.choice([*OBJECTIVES, "makespan"]),
        "redo": random.choice([0, 0, 0.5, 1]),
        "jobs": [job(), job()],
        "downtime": [window() for _ in range(random.choice([0, 2, 6]))],
        "precedence": [],
    }
    steps = [[f"J{job + 1}", number] for job, number in _waits(data)]
    for _ in range(random.choice([0, 0, 1, 4]) if steps else 0):
        data["precedence"].append({"before": random.choice(steps), "after": random.choice(steps)})
        if not cycles and has_cycle(data):
            data["precedence"].pop()
    return data
