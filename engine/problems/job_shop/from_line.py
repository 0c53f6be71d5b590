"""A flow line as a job shop, in which jobs may overtake each other."""

from collections.abc import Mapping
from typing import Any

from engine.model.instance import AnyInstance
from engine.problems.job_shop.instance import JobShopInstance

_LINE_KEYS = ("times", "m1", "m2", "position")


def as_job_shop(line: AnyInstance) -> JobShopInstance:
    """The same jobs, machines and stops, without the rule that all machines keep one order.

    `line` is a flow line of either format. Fixed positions mean nothing without that rule, so a
    note says that they are dropped.
    """
    data, machines = line.to_dict(), line.shop_model.machines
    names = {machine.key: machine.name for machine in machines}
    routes = {job["name"]: _route(job, list(names.values())) for job in data["jobs"]}
    notes = list(line.notes)
    if any("position" in job for job in data["jobs"]):
        notes.append("Fixed positions are dropped: in a job shop each machine has its own order.")
    if "downtime" in data:
        data["downtime"] = [{**w, "machine": names[w["machine"]]} for w in data["downtime"]]
    if "pins" in data:
        data["pins"] = [
            {**pin, "step": list(routes[pin["job"]]).index(pin["step"]) + 1}
            for pin in data["pins"]
            if routes[pin["job"]][pin["step"]]["time"]
        ]
    data["jobs"] = [
        {key: value for key, value in job.items() if key not in _LINE_KEYS}
        | {"operations": list(routes[job["name"]].values())}
        for job in data["jobs"]
    ]
    data.setdefault("machines", list(names.values()))
    return JobShopInstance.from_dict({**data, "format": 2, "variant": "job_shop"}).noting(*notes)


def _route(job: Mapping[str, Any], names: list[str]) -> dict[int, dict[str, Any]]:
    """The job's steps, by their place in the line."""
    times = job["times"] if "times" in job else (job["m1"], job["m2"])
    return {
        place: {"machine": name, "time": time}
        for place, (name, time) in enumerate(zip(names, times, strict=True), 1)
        if time is not None
    }
