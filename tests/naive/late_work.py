"""Weighted late work by its definition, and the paper's list algorithm as it is printed."""

from fractions import Fraction
from itertools import permutations

from tests.naive.instances import time_drawer

MILLION = 10**6


def random_instance(random, most_jobs=6):
    """Rich in ties, zeros, twins and decimals. The due date runs from 0 to past the end."""
    draw, count = time_drawer(random), random.randint(1, most_jobs)
    top, divisor = random.choice([(1, 1), (3, 1), (20, 1), (50, 10), (2 * MILLION, MILLION)])
    jobs = []
    for _ in range(count):
        job = {"m1": draw(), "m2": draw()}
        if jobs and random.random() < 0.2:
            job = random.choice(jobs)
        jobs.append({**job, "weight": random.randint(0, top) / divisor})
    due = random.choices([0, draw(max(1, count // 2)), draw(count), 10**4], [1, 14, 4, 1])[0]
    return {"variant": "late_work", "due": due, "jobs": jobs}


def _read(data):
    """Jobs as (m1, m2, weight), and the due date, in millionths."""
    jobs = [
        tuple(round(job.get(key, 1) * MILLION) for key in ("m1", "m2", "weight"))
        for job in data["jobs"]
    ]
    return jobs, round(data["due"] * MILLION)


def _ends(jobs, order):
    end1 = end2 = 0
    for job in order:
        end1 += jobs[job][0]
        end2 = max(end1, end2) + jobs[job][1]
    return end1, end2


def _late(jobs, due, order):
    end1 = end2 = late = 0
    for job in order:
        a, b, weight = jobs[job]
        end1 += a
        end2 = max(end1, end2) + b
        late += weight * (min(a, max(0, end1 - due)) + min(b, max(0, end2 - due)))
    return late


def value(data, order):
    return Fraction(_late(*_read(data), order), MILLION**2)


def optimum(data):
    jobs, due = _read(data)
    orders = permutations(range(len(jobs)))
    return Fraction(min(_late(jobs, due, order) for order in orders), MILLION**2)


def optimum_with_two_orders(data):
    """Each machine may take the jobs in an order of its own."""
    jobs, due = _read(data)
    orders, values = list(permutations(range(len(jobs)))), []
    for order1 in orders:
        end, ready, late1 = 0, {}, 0
        for job in order1:
            ready[job] = end = end + jobs[job][0]
            late1 += jobs[job][2] * min(jobs[job][0], max(0, end - due))
        for order2 in orders:
            end, late = 0, late1
            for job in order2:
                end = max(end, ready[job]) + jobs[job][1]
                late += jobs[job][2] * min(jobs[job][1], max(0, end - due))
            values.append(late)
    return Fraction(min(values), MILLION**2)


def _johnson(jobs, chosen):
    def place(job):
        a, b, _ = jobs[job]
        return (0, a, job) if a < b else (1, -b, job)

    return sorted(chosen, key=place)


def johnson(data):
    return _johnson(_read(data)[0], range(len(data["jobs"])))


def _priority(rule, job, left1, left2):
    """Table 1, as a number of which the lowest is selected."""
    a, b, w = job
    x = Fraction(a, max(left1, 1)) + Fraction(b, max(left2, 1))
    z = max(0, left1 - a) + max(0, left2 - b)
    return {
        "s1": -w,
        "s2": -w * (a + b),
        "s3": a,
        "s4": -a,
        "s5": a + b,
        "s6": -w * a,
        "s7": -w * b,
        "s8": (0, a) if a < b else (1, -b),
        "d1": x,
        "d2": w * x,
        "d3": -x,
        "d4": -w * x,
        "d5": -z,
        "d6": z,
    }[rule]


def list_scheduling(data, rule):
    jobs, due = _read(data)
    ranking, available = [], list(range(len(jobs)))
    while available:
        left = [due - end for end in _ends(jobs, _johnson(jobs, ranking))]
        _, job = min((_priority(rule, jobs[job], *left), job) for job in available)
        ranking.append(job)
        available.remove(job)

    def overruns(chosen):
        return _ends(jobs, _johnson(jobs, chosen))[1] > due

    sets = []
    for taken in range(len(jobs)):
        if overruns(ranking[: taken + 1]):
            extras = ranking[taken : taken + 1] if sets else ranking[taken:]
            sets += filter(overruns, ([*ranking[:taken], extra] for extra in extras))
    orders = [
        _johnson(jobs, chosen) + [job for job in ranking if job not in chosen]
        for chosen in sets or [ranking]
    ]
    return min(orders, key=lambda order: _late(jobs, due, order))
