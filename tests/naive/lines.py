"""Random flow lines of format 2 that lean to the shapes for which solvers have a short cut."""

from tests.naive.shop import OBJECTIVES
from tests.naive.shops import random_line

SHAPES = ("any", "plain", "dates", "changeovers", "pauses", "twins")


def shaped_line(random, jobs, machines, shape, objective=None):
    data = random_line(random, jobs, machines)
    data["objective"] = objective or random.choice(OBJECTIVES)
    if shape == "twins":
        for job in random.sample(data["jobs"], jobs // 2):
            model = random.choice(data["jobs"])
            if "position" not in model and "position" not in job:
                job |= {"due": 9, "weight": 1, "release": 0, "family": "red"}
                model |= {**job, "name": model["name"], "due": 9}
    if shape in ("any", "twins"):
        return data
    stops = [(start, start + random.randint(1, 9)) for start in random.sample(range(9 * jobs), 4)]
    for job in data["jobs"]:
        job["times"] = [random.randint(0, 15) for _ in range(machines)]
        job["due"] = random.randint(0, 8 * (jobs + machines))
        for key in ("splittable", "position", "release"):
            job.pop(key, None)
        if shape != "plain" and random.random() < 0.5:
            job["release"] = random.randint(0, 5 * jobs)
    families = ("red", "green", "blue")
    setups = [
        {"machine": machine, "from": before, "to": after, "time": random.randint(0, 9)}
        for machine in data["machines"]
        for before in families
        for after in families
        if before != after
    ]
    for job in data["jobs"] if shape == "changeovers" else ():
        job.setdefault("family", "red")
    pauses = [{"machine": m, "start": a, "end": b} for m in data["machines"] for a, b in stops]
    return data | {
        "redo": 0,
        "setups": setups if shape == "changeovers" else [],
        "downtime": pauses if shape == "pauses" else [],
    }


def lines(random, count, jobs, machines):
    """Every shape under every objective, in turn."""
    for turn in range(count):
        objective = OBJECTIVES[turn // len(SHAPES) % len(OBJECTIVES)]
        size = random.randint(*jobs), random.randint(*machines)
        yield shaped_line(random, *size, SHAPES[turn % len(SHAPES)], objective)
