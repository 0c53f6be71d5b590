"""Brute force for interval times. A job is (min1, max1, min2, max2)."""

from functools import cache
from itertools import permutations, product


def makespan(times, order):
    end1 = end2 = 0
    for job in order:
        end1 += times[job][0]
        end2 = max(end1, end2) + times[job][1]
    return end2


def optimum(times):
    return _optimum(tuple(sorted(times)))


@cache
def _optimum(times):
    return min(makespan(times, order) for order in permutations(range(len(times))))


def johnson_makespan(times):
    def key(job):
        first, second = times[job]
        return (0, first) if first <= second else (1, -second)

    return makespan(times, sorted(range(len(times)), key=key))


def corners(jobs):
    return product(*(set(product(job[:2], job[2:])) for job in jobs))


def whole_scenarios(jobs):
    return product(*(list(product(range(a, b + 1), range(c, d + 1))) for a, b, c, d in jobs))


def regret(jobs, order):
    """Over every corner, against every order."""
    return max(makespan(times, order) - optimum(times) for times in corners(jobs))


def loss(jobs, before, pivot):
    """The path through the pivot less Johnson's makespan, in the scenario that is worst for it."""
    times = [
        (max1, max2) if job == pivot else (max1, min2) if job in before else (min1, max2)
        for job, (min1, max1, min2, max2) in enumerate(jobs)
    ]
    path = sum(times[job][0] for job in (*before, pivot))
    path += sum(second for job, (_, second) in enumerate(times) if job not in before)
    return path - johnson_makespan(times)


def regret_by_positions(jobs, order):
    return max(loss(jobs, set(order[:place]), job) for place, job in enumerate(order))


def smallest_regret(jobs):
    return min(regret(jobs, order) for order in permutations(range(len(jobs))))


def smallest_regret_by_subsets(jobs):
    @cache
    def best(done):
        steps = (max(best(done - {job}), loss(jobs, done - {job}, job)) for job in done)
        return min(steps, default=0)

    return best(frozenset(range(len(jobs))))


def paper_condition(jobs, u, v):
    """Conditions (1) to (3), as printed."""
    u_early, v_late = jobs[u][1] <= jobs[u][2], jobs[v][3] <= jobs[v][0]
    return (
        (u_early and v_late)
        or (u_early and jobs[u][1] <= jobs[v][0])
        or (v_late and jobs[v][3] <= jobs[u][2])
    )


def random_jobs(random, count, longest=8, widest=4):
    """Small whole times, so that ties, zeros and certain times are common."""

    def span():
        low = random.randint(0, longest)
        return low, low + random.choice((0, random.randint(0, widest), random.randint(0, widest)))

    return [(*span(), *span()) for _ in range(count)]


def as_data(jobs):
    return {"variant": "interval", "jobs": [{"m1": job[:2], "m2": job[2:]} for job in jobs]}
