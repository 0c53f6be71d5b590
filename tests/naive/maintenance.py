"""Movable maintenance by brute force: every start on a grid. It imports no engine."""

from itertools import product

from tests.naive import shop as naive


def placements(data, step=1):
    """The shop for each way to place the tasks, with them as windows."""
    tasks, ranges = data["maintenance"], []
    for task in tasks:
        first, last = task.get("earliest", 0), task["latest"] - task["duration"]
        ranges.append([first + k * step for k in range(int((last - first) // step) + 1)])
    for starts in product(*ranges):
        windows = list(data.get("downtime", ()))
        for task, start in zip(tasks, starts, strict=True):
            end, machine = start + task["duration"], task["machine"]
            others = (w for w in windows if w["machine"] == machine)
            if any(max(start, w["start"]) < min(end, w["end"]) for w in others):
                break
            windows.append({"machine": machine, "start": start, "end": end})
        else:
            yield {**data, "downtime": windows}


def optimum(data, step=1):
    """None if the tasks do not fit."""
    best = naive.line_optimum if data["variant"] == "availability" else naive.job_shop_optimum
    return min(map(best, placements(data, step)), default=None)


def with_maintenance(random, data, count=2, slack=5):
    tasks = []
    for _ in range(count):
        earliest, duration = random.randint(0, 9), random.randint(0, 4)
        machine = naive.name_of(random.choice(data["machines"]))
        latest = earliest + duration + random.randint(0, slack)
        tasks.append(
            {"machine": machine, "duration": duration, "earliest": earliest, "latest": latest}
        )
    return {**data, "maintenance": tasks}


def loses_in_part(data):
    return any(0 < entry.get("redo", 0) < 1 for entry in (data, *data.get("downtime", ())))
