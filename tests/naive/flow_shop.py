"""Brute force for two machines with downtime, on the JSON form. It imports nothing from engine."""

from fractions import Fraction
from functools import cache
from itertools import permutations

MILLION = 10**6


def micro(number):
    return int(Fraction(str(number)) * MILLION)


def windows_of(data, machine):
    """Merged windows as (start, end, crossable), in millionths."""
    windows = [
        (micro(w["start"]), micro(w["end"]), w.get("crossable", True))
        for w in data.get("downtime", [])
        if w["machine"] == machine and w["start"] < w["end"]
    ]
    while pair := next(((p, q) for p, q in permutations(windows, 2) if p[0] <= q[0] <= p[1]), None):
        p, q = pair
        windows.remove(p)
        windows.remove(q)
        windows.append((p[0], max(p[1], q[1]), p[2] and q[2]))
    return sorted(windows)


def finish(windows, ready, time, redo):
    """When an operation ends; all numbers in millionths."""
    now, left = ready, time
    for start, end, crossable in windows:
        if time == 0 or now + left <= start:
            break
        if now < end:
            left -= max(0, start - now)
            left = left + -(-(time - left) * redo // MILLION) if crossable else time
            now = end
    return now + left


def _stepper(data):
    down = {machine: windows_of(data, machine) for machine in (1, 2)}
    redo = micro(data.get("redo", 0))
    times = [(micro(job["m1"]), micro(job["m2"])) for job in data["jobs"]]

    def step(end1, end2, job):
        end1 = finish(down[1], end1, times[job][0], redo)
        return end1, finish(down[2], max(end1, end2), times[job][1], redo)

    return step


def value(data, order):
    """The objective of an order of job indices."""
    step, end1, end2, total = _stepper(data), 0, 0, 0
    for job in order:
        end1, end2 = step(end1, end2, job)
        total += end2
    return Fraction(end2 if data.get("objective") == "makespan" else total, MILLION)


def optimum(data, prefix=()):
    """The best objective over all orders that start with `prefix`."""
    step, makespan = _stepper(data), data.get("objective") == "makespan"

    @cache
    def best(left, end1, end2):
        if not left:
            return end2 if makespan else 0
        placed = len(data["jobs"]) - len(left)
        options = []
        for job in prefix[placed : placed + 1] if placed < len(prefix) else left:
            ends = step(end1, end2, job)
            options.append(best(left - {job}, *ends) + (0 if makespan else ends[1]))
        return min(options)

    return Fraction(best(frozenset(range(len(data["jobs"]))), 0, 0), MILLION)
