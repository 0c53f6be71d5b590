"""The late-work paper's list algorithm under other readings, beside its Table 4.

It shares no code with the engine's. Run it with `python -m tests.studies.late_work_readings`.
"""

from itertools import product

import numpy as np
from numba import njit

import engine
from engine.studies.named import blazewicz

# Whether the dynamic rules divide in whole numbers; whether the rest keeps Johnson's order.
OURS, *OTHER_READINGS = product((False, True), repeat=2)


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


def early_work(instance, whole, rest_by_johnson):
    """Each heuristic's weighted early work, and all the weighted work."""
    a, b, w = np.array([(job.m1, job.m2, job.weight) for job in instance.jobs], np.int64).T.copy()
    shop, johnson = (a, b, w, int(instance.due)), np.lexsort((np.where(a < b, a, -b), a >= b))
    shuffled = np.random.RandomState(0).permutation(len(a))
    keys = -w, -w * (a + b), a, -a, a + b, -w * a, -w * b, johnson.argsort(), shuffled
    rankings = {f"s{n}": np.argsort(key, kind="stable") for n, key in enumerate(keys, 1)}
    rankings |= {f"d{n}": dynamic_ranking(*shop, johnson, n, whole) for n in range(1, 7)}
    early = {
        name: list_algorithm(*shop, johnson, johnson if rest_by_johnson else ranking, ranking)
        for name, ranking in rankings.items()
    }
    return early | {"johnson": run(*shop, johnson)[0]}, int(w @ (a + b))


def compare(published, sizes, count, of_optimum, **settings):
    shares = {reading: [] for reading in (OURS, *OTHER_READINGS)}
    for seed in range(count):
        instance = engine.generate("late_work", jobs=sizes[seed % 5], seed=seed, **settings)
        for reading, lines in shares.items():
            early, total = early_work(instance, *reading)
            best = total - engine.solve(instance).value if of_optimum else max(early.values())
            lines.append([100 * early[name] / best for name in published])
    print(f"{count} instances: paper, ours, rest in Johnson's order, whole numbers, both")
    for place, (name, (mean, _)) in enumerate(published.items()):
        print(f"{name:8}{mean:7.2f}", *(f"{np.mean(s, 0)[place]:7.2f}" for s in shares.values()))


if __name__ == "__main__":
    compare(blazewicz.TABLE_4_SMALL, list(blazewicz.TABLE_2), 500, True)
    large = {"max_time": 20, "max_weight": 20, "due_percent": 50}
    compare(blazewicz.TABLE_4_LARGE, list(blazewicz.TABLE_5), 100, False, **large)
    for share, (johnson, s8, _, s2) in blazewicz.TABLE_10.items():
        print(f"Table 10, {share}% shorter first")
        kinds = {"max_weight": 10, "due_percent": 50, "shorter_first_percent": share}
        compare({"johnson": johnson, "s8": s8, "s2": s2}, [100] * 5, 50, False, **kinds)
