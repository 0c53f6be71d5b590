"""Small random availability instances, rich in ties, zeros and decimals."""


def time_drawer(random):
    """A function that draws times in one of several styles."""
    top, divisor = random.choice([(2, 1), (4, 1), (9, 1), (40, 1), (9, 10), (3 * 10**6, 10**6)])
    return lambda scale=1: random.randint(0, top * scale) / divisor


def paper_instance(random, most_jobs=6, least_jobs=1):
    """Total completion time with one resumable window on machine 1, or none."""
    draw, count = time_drawer(random), random.randint(least_jobs, most_jobs)
    data = {"jobs": [{"m1": draw(), "m2": draw()} for _ in range(count)]}
    if random.random() < 0.85:
        start = draw(max(1, count // 2))
        end = round(start + draw(random.choice([1, 5])), 6)
        data["downtime"] = [{"machine": 1, "start": start, "end": end}]
    return data


def general_instance(random, most_jobs=6, objective="total_completion", resumable=False):
    """Any windows on both machines; unless `resumable`, any `redo` and `crossable` too."""
    draw, count = time_drawer(random), random.randint(1, most_jobs)
    starts = [draw(count) for _ in range(random.randint(0, 5))]
    return {
        "objective": objective,
        "redo": 0 if resumable else random.choice([0, 0, 0.333333, 0.5, 1]),
        "jobs": [{"m1": draw(), "m2": draw()} for _ in range(count)],
        "downtime": [
            {
                "machine": random.randint(1, 2),
                "start": start,
                "end": round(start + draw(), 6),
                "crossable": resumable or random.random() < 0.75,
            }
            for start in starts
        ],
    }
