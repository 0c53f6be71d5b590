"""A flow line's optimum by dynamic programming over sets of jobs. It imports no engine."""

from functools import cache

from tests.naive.shop import exact, finish, route, setup_time, stops_of


def _with_job(objective, cost, job, end):
    weight, late = exact(job.get("weight", 1)), end - exact(job.get("due", end))
    if objective == "makespan":
        return max(cost, end)
    if objective == "max_lateness":
        return max(cost, late) if "due" in job else cost
    return (
        cost
        + {
            "total_completion": end,
            "weighted_completion": weight * end,
            "weighted_tardiness": weight * max(late, 0),
            "late_jobs": weight * (late > 0),
        }[objective]
    )


def _keep(labels, label):
    if not any(all(map(lambda a, b: a <= b, other, label)) for other in labels):
        labels[:] = [other for other in labels if any(map(lambda a, b: a < b, other, label))]
        labels.append(label)


def optimum_by_sets(data):
    """A label is the cost and each machine's free time. Sets differ also by the last families."""
    jobs, names, objective = data["jobs"], data["machines"], data["objective"]
    stops = [stops_of(data, name, data.get("redo", 0)) for name in names]
    routes = [[(names.index(s["machine"]), s["time"]) for s in route(data, job)] for job in jobs]
    setup = cache(lambda machine, before, after: setup_time(data, names[machine], before, after))
    positions = [job["position"] % (len(jobs) + 1) if "position" in job else None for job in jobs]
    start = (-(10**30) if objective == "max_lateness" else 0, *[0] * len(names))
    layer = {(frozenset(), (None,) * len(names)): [start]}
    for place in range(1, len(jobs) + 1):
        following = {}
        for (done, families), labels in layer.items():
            for index, job in enumerate(jobs):
                if index in done or positions[index] != (place if place in positions else None):
                    continue
                family = job.get("family", job["name"]) if data.get("setups") else None
                after, share = list(families), None if job.get("splittable", True) else 1
                for machine, _ in routes[index]:
                    after[machine] = family
                kept = following.setdefault((done | {index}, tuple(after)), [])
                for cost, *free in labels:
                    end = job.get("release", 0)
                    for machine, time in routes[index]:
                        length = setup(machine, families[machine], family)
                        ready = max(end, finish(stops[machine], free[machine], length, share=0))
                        end = finish(stops[machine], ready, time * job.get("quantity", 1), share)
                        free[machine] = end
                    _keep(kept, (_with_job(objective, cost, job, end), *free))
        layer = following
    return min(label[0] for labels in layer.values() for label in labels)
