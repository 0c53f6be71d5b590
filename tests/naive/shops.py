"""Small random shops of format 2, full of ties and zeros."""

from tests.naive.shop import OBJECTIVES

FAMILIES = ("red", "green", "blue")


def _sometimes(random, chance, **keys):
    return {key: value for key, value in keys.items() if random.random() < chance}


def _shop(random, variant, names, jobs):
    """Each shop has extras at a rate of its own, so that plain ones come up too."""
    rate = random.choice((0, 0.3, 0.6))
    for number, job in enumerate(jobs):
        job["name"] = f"J{number + 1}"
        job |= _sometimes(random, 0.8, due=random.randint(0, 25), weight=random.randint(0, 3))
        job |= _sometimes(random, rate, release=random.randint(0, 8))
        job |= _sometimes(random, rate / 2, quantity=2, splittable=False)
        job |= _sometimes(random, 0.8, family=random.choice(FAMILIES))
    jobs[0].setdefault("due", 9)
    downtime, setups = [], {}
    for _ in range(random.choice((0, 2, 5))):
        start = random.randint(0, 20)
        window = {"machine": random.choice(names), "start": start}
        own = _sometimes(random, rate / 2, crossable=False, redo=random.choice((0, 0.5, 1)))
        downtime.append({**window, "end": start + random.randint(0, 4), **own})
    for _ in range(6 if random.random() < rate else 0):
        sides = _sometimes(random, 0.5, **{s: random.choice(FAMILIES) for s in ("from", "to")})
        entry = {"machine": random.choice(names), **sides}
        setups[tuple(entry.items())] = {**entry, "time": random.randint(0, 5)}
    return {
        "format": 2,
        "variant": variant,
        "objective": random.choice(OBJECTIVES),
        "redo": random.choice((0, 0, 0.5, 1)),
        "machines": names,
        "jobs": jobs,
        "downtime": downtime,
        "setups": list(setups.values()),
    }


def random_line(random, jobs=4, machines=3):
    skips, rows = random.choice((0, 0.25)), []
    for _ in range(jobs):
        times = [None if random.random() < skips else random.randint(0, 6) for _ in range(machines)]
        times[random.randrange(machines)] = random.randint(0, 6)
        rows.append({"times": times})
    if random.random() < 0.2:
        random.choice(rows)["position"] = random.choice((1, -1)) * random.randint(1, jobs)
    return _shop(random, "availability", [f"M{k}" for k in range(machines)], rows)


def random_job_shop(random, jobs=3, machines=3, steps=2):
    names, flexible = [f"M{k}" for k in range(machines)], random.choice((0, 0.4))

    def step():
        count = min(machines, 2) if random.random() < flexible else 1
        choices = [
            {"machine": m, "time": random.randint(0, 6)} for m in random.sample(names, count)
        ]
        own = _sometimes(random, 0.05, redo=1, splittable=False, release=4, tail=3)
        return {**({"choices": choices} if count > 1 else choices[0]), **own}

    rows = [{"operations": [step() for _ in range(random.randint(1, steps))]} for _ in range(jobs)]
    data = _shop(random, "job_shop", names, rows)
    if random.random() < flexible:
        data["machines"] = [{"name": names[0], "count": 2}, *names[1:]]
    return data
