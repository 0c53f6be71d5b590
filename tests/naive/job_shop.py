"""Every schedule of a small job shop, pins included, from its JSON form. It imports no engine."""

from typing import NamedTuple

from tests.naive.shop import exact, finish, name_of, route, setup_time, stops_of, value
from tests.naive.shops import random_job_shop


class Placed(NamedTuple):
    """Work that a stop would undo in full is not started before that stop."""

    machine: str
    copy: int
    start: object
    end: object


def schedules(data):
    """Each way to order and assign the operations, as early as it goes: a tuple for each job."""
    routes = [route(data, job) for job in data["jobs"]]
    states = {tuple(() for _ in routes)}
    for _ in range(sum(map(len, routes))):
        states = {
            (*state[:index], (*state[index], placed), *state[index + 1 :])
            for state in states
            for index, steps in enumerate(routes)
            for step in steps[len(state[index]) :][:1]
            for placed in _placements(data, state, index, step)
        }
    return states


def cost(data, schedule):
    ends, makespan = [], 0
    for job, done in zip(data["jobs"], schedule, strict=True):
        ends.append(done[-1].end if done else exact(job.get("release", 0)))
        for step, placed in zip(route(data, job), done, strict=True):
            makespan = max(makespan, placed.end + exact(step.get("tail", 0)))
    return value(data, ends, makespan)


def optimum(data):
    """None if no schedule keeps the pins."""
    return min((cost(data, schedule) for schedule in schedules(data)), default=None)


def _placements(data, state, index, step):
    job = data["jobs"][index]
    number = next(k for k, each in enumerate(job["operations"], 1) if each is step)
    pin = next(
        (p for p in data.get("pins", []) if (p["job"], p["step"]) == (job["name"], number)), {}
    )
    now = 0 if pin else data.get("now", 0)
    arrival = max(
        now, job.get("release", 0), step.get("release", 0), *(p.end for p in state[index])
    )
    counts = {name_of(m): 1 if isinstance(m, str) else m["count"] for m in data["machines"]}
    whole = not (job.get("splittable", True) and step.get("splittable", True))
    for choice in step.get("choices", [step]):
        machine, time = choice["machine"], exact(choice["time"]) * job.get("quantity", 1)
        stops = stops_of(data, machine, step.get("redo", data.get("redo", 0)))
        for copy in range(1, counts[machine] + 1):
            free, family = _last_on(data, state, machine, copy)
            if setup := setup_time(data, machine, family, job.get("family", job["name"])):
                free = finish(stops, max(free, now), setup, share=0)
            ready = max(arrival, free, exact(pin.get("start", 0)))
            end = finish(stops, ready, time, share=1 if whole else None)
            start = ready
            for first, last, share in stops:
                if start < last and first < end and (whole or share == 1 or first <= start):
                    start = last
            asked = (
                pin.get("machine", machine),
                pin.get("copy", copy),
                exact(pin.get("start", start)),
            )
            if asked == (machine, copy, start):
                yield Placed(machine, copy, start, end)


def _last_on(data, state, machine, copy):
    """When that copy is free, and the family that it ran last."""
    ran = (
        (placed.end, job.get("family", job["name"]))
        for job, done in zip(data["jobs"], state, strict=True)
        for placed in done
        if placed[:2] == (machine, copy)
    )
    return max(ran, default=(0, None))


def random_pinned_shop(random, jobs=3, machines=2, steps=3):
    """A shop with `now` and a few pins, which may or may not hold."""
    data = random_job_shop(random, jobs, machines, steps)
    copies = {m["name"] for m in data["machines"] if not isinstance(m, str)}
    data["now"], data["pins"] = random.choice((0, 0, 3)), []
    for job in data["jobs"]:
        start = job.get("release", 0)
        for number, step in enumerate(job["operations"], 1):
            choices = step.get("choices", [step])
            start = max(start + random.randint(0, 4), step.get("release", 0))
            if all(choice["time"] for choice in choices) and random.random() < 0.3:
                machine = random.choice(choices)["machine"]
                pin = {"job": job["name"], "step": number, "start": start, "machine": machine}
                if machine in copies and random.random() < 0.5:
                    pin["copy"] = random.randint(1, 2)
                data["pins"].append(pin)
            start += choices[0]["time"] * job.get("quantity", 1)
    return data
