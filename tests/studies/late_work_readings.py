"""The late-work paper's list algorithm under other readings, beside its Table 4.

It shares no code with the engine's. Run it with `python -m tests.studies.late_work_readings`.
"""

from random import Random
from statistics import fmean

import numpy as np
from numba import njit

import engine
from engine.studies.named import blazewicz

# How a job's two times are drawn, so that half of the jobs are shorter on machine 1.
DRAWS = ("both at once", "machine 1 first", "machine 2 first")
# In which order the other jobs follow the chosen set.
RESTS = ("rule", "johnson", "weight", "listed", "dropped")
SHOWN = ("s2", "s6", "s7", "d2", "d4", "johnson")


@njit
def run(a, b, w, due, order):
    """Weighted early work, and the end on each machine."""
    early = end1 = end2 = 0
    for job in order:
        early += w[job] * max(0, min(a[job], due - end1))
        end1 += a[job]
        early += w[job] * max(0, min(b[job], due - max(end1, end2)))
        end2 = max(end1, end2) + b[job]
    return early, end1, end2


@njit
def worth(a, b, w, due, johnson, rest, chosen):
    """The early work of a set followed by the rest, or -1 if the set ends by the due date."""
    head = johnson[chosen[johnson]]
    if run(a, b, w, due, head)[2] <= due:
        return -1
    return run(a, b, w, due, np.concatenate((head, rest[~chosen[rest]])))[0]


@njit
def list_algorithm(a, b, w, due, johnson, rest, ranking):
    chosen, best = np.zeros(len(a), np.bool_), -1
    for place, job in enumerate(ranking):
        chosen[job] = True
        here = worth(a, b, w, due, johnson, rest, chosen)
        if best < 0 <= here:
            chosen[job] = False
            for other in ranking[place + 1 :]:
                chosen[other] = True
                best = max(best, worth(a, b, w, due, johnson, rest, chosen))
                chosen[other] = False
            chosen[job] = True
        best = max(best, here)
    return best


@njit
def dynamic_ranking(a, b, w, due, johnson, rule, whole):
    chosen, ranking = np.zeros(len(a), np.bool_), np.zeros(len(a), np.int64)
    for step in range(len(a)):
        _, end1, end2 = run(a, b, w, due, johnson[chosen[johnson]])
        left1, left2 = due - end1, due - end2
        if rule >= 5:
            score = 1.0 * (np.maximum(0, left1 - a) + np.maximum(0, left2 - b))
        elif whole:
            score = np.trunc(a / (left1 or 1)) + np.trunc(b / (left2 or 1))
        else:
            score = a / max(left1, 1e-6) + b / max(left2, 1e-6)
        score = score * w if rule in (2, 4) else score
        score = -score if rule in (3, 4, 5) else score
        score[chosen] = np.inf
        ranking[step] = np.argmin(score)
        chosen[ranking[step]] = True
    return ranking


def draw_job(random, draw, longest, shorter_first):
    while True:
        a, b = random.randint(1, longest), random.randint(1, longest)
        if draw == "machine 1 first" and a < longest + (not shorter_first):
            b = random.randint(a + 1, longest) if shorter_first else random.randint(1, a)
        elif draw == "machine 2 first" and b > shorter_first:
            a = random.randint(1, b - 1) if shorter_first else random.randint(b, longest)
        if (a < b) == shorter_first:
            return a, b


def draw_shop(random, draw, jobs, longest, heaviest, due_percent, shorter_percent=50):
    times = [draw_job(random, draw, longest, 100 * k < jobs * shorter_percent) for k in range(jobs)]
    random.shuffle(times)
    a, b = np.array(times, np.int64).T.copy()
    w = np.array([random.randint(1, heaviest) for _ in times])
    return a, b, w, int((a + b).sum()) * due_percent // 200


def optimum(a, b, w, due):
    jobs = [dict(zip(("m1", "m2", "weight"), map(int, job), strict=True)) for job in np.c_[a, b, w]]
    instance = engine.from_dict({"variant": "late_work", "due": due, "jobs": jobs})
    return int(w @ (a + b)) - engine.solve(instance).value


def early_work(shop, rest, whole=True):
    """Each heuristic's weighted early work. `whole`: the dynamic rules divide in whole numbers."""
    a, b, w, _ = shop
    johnson, listed = np.lexsort((np.where(a < b, a, -b), a >= b)), np.arange(len(a))
    shuffled = np.random.RandomState(0).permutation(len(a))
    keys = -w, -w * (a + b), a, -a, a + b, -w * a, -w * b, johnson.argsort(), shuffled
    rankings = {f"s{n}": np.argsort(key, kind="stable") for n, key in enumerate(keys, 1)}
    rankings |= {f"d{n}": dynamic_ranking(*shop, johnson, n, whole) for n in range(1, 7)}
    rests = {"johnson": johnson, "weight": rankings["s1"], "listed": listed, "dropped": listed[:0]}
    early = {
        name: list_algorithm(*shop, johnson, rests.get(rest, ranking), ranking)
        for name, ranking in rankings.items()
    }
    return early | {"johnson": run(*shop, johnson)[0]}


def compare(title, published, sizes, count, *settings, of_optimum=False):
    """Print each reading's mean shares, and their root mean square distance from the paper's."""
    shown = [name for name in SHOWN if name in published]
    print(f"\n{title:28}", *(f"{name:>7}" for name in shown), "distance")
    print(f"{'paper':28}", *(f"{published[name][0]:7.2f}" for name in shown))
    for draw in DRAWS:
        random = Random(0)
        shops = [draw_shop(random, draw, sizes[k % len(sizes)], *settings) for k in range(count)]
        optima = [of_optimum and optimum(*shop) for shop in shops]
        for rest in RESTS:
            shares = dict.fromkeys(published, 0.0)
            for shop, best in zip(shops, optima, strict=True):
                early = early_work(shop, rest)
                for name in shares:
                    shares[name] += 100 * early[name] / (best or max(early.values())) / count
            distance = fmean((shares[name] - published[name][0]) ** 2 for name in shares) ** 0.5
            figures = (f"{shares[name]:7.2f}" for name in shown)
            print(f"{draw:18}{rest:10}", *figures, f"{distance:8.2f}", flush=True)


if __name__ == "__main__":
    small, large = list(blazewicz.TABLE_2), list(blazewicz.TABLE_5)
    compare("Table 4, small", blazewicz.TABLE_4_SMALL, small, 300, 10, 5, 30, of_optimum=True)
    compare("Table 4, large", blazewicz.TABLE_4_LARGE, large, 50, 20, 20, 50)
    for share, (johnson, s8, _, s2) in blazewicz.TABLE_10.items():
        published = {"johnson": johnson, "s8": s8, "s2": s2}
        compare(f"Table 10, {share}%", published, [100], 30, 10, 10, 50, share)
