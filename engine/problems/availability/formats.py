"""Which format a flow line has. What format 1 can express stays format 1."""

from collections.abc import Mapping
from typing import Any

from engine.base.errors import InputError, quoted
from engine.model.fields import default_machine_name
from engine.model.objectives import OBJECTIVES
from engine.problems.availability.flow_line import FlowLineInstance, LineJob, with_machine_names
from engine.problems.availability.instance import OBJECTIVE_LABELS, AvailabilityInstance

Data = Mapping[str, Any]
AnyLine = AvailabilityInstance | FlowLineInstance

_NEW_KEYS = FlowLineInstance.model_fields.keys() - AvailabilityInstance.model_fields.keys()
_NEW_JOB_KEYS = LineJob.model_fields.keys() - {"name"}
_UNNAMED = [default_machine_name(1), default_machine_name(2)]


def parse_line(data: Data) -> AnyLine:
    """The instance for this JSON form, in the lowest format that holds it. Raises InputError."""
    new_key = None if data.get("format") == 2 else key_of_format_2(data)
    if data.get("format") != 2 and new_key is None:
        return AvailabilityInstance.from_dict(data)
    if data.get("format") == 1:
        raise InputError(f"{new_key} needs format 2. Set the format to 2.", "format", ("format",))
    line = FlowLineInstance.from_dict(data)
    plain = _as_format_1(line.written)
    return line if plain is None else AvailabilityInstance.from_dict(plain).noting(*line.notes)


def as_format_2(data: Data) -> dict[str, Any]:
    """A flow line's valid JSON form with named machines and `times`, whatever its format."""
    if data.get("format") == 2:
        return dict(data)
    jobs = [
        {**{k: v for k, v in job.items() if k not in ("m1", "m2")}, "times": [job["m1"], job["m2"]]}
        for job in data["jobs"]
    ]
    named = with_machine_names(data, list(data.get("machines") or _UNNAMED))
    return {"objective": "total_completion", **named, "format": 2, "jobs": jobs}


def key_of_format_2(data: Data) -> str | None:
    """The first thing in the JSON form that format 1 does not have, as a message names it."""

    def entries(key: str) -> list[Any]:
        return list(value) if isinstance(value := data.get(key), list | tuple) else []

    found = [key for key in data if key in _NEW_KEYS]
    for key, new in (("jobs", _NEW_JOB_KEYS), ("downtime", {"redo"})):
        found += (
            k for entry in entries(key) if isinstance(entry, Mapping) for k in entry if k in new
        )
    if found:
        return f"the key {quoted(found[0])}"
    if str(objective := data.get("objective")) in OBJECTIVES.keys() - OBJECTIVE_LABELS.keys():
        return f"the objective {quoted(objective)}"
    machines = entries("machines")
    if len(machines) not in (0, 2) or any(isinstance(machine, Mapping) for machine in machines):
        return "this list of machines"
    return None


def _as_format_1(written: Data) -> dict[str, Any] | None:
    names, jobs = written["machines"], written["jobs"]
    if len(names) != 2 or any(
        job.keys() != {"name", "times"} or None in job["times"] for job in jobs
    ):
        return None
    plain = {
        **written,
        "format": 1,
        "jobs": [
            {"name": job["name"], "m1": job["times"][0], "m2": job["times"][1]} for job in jobs
        ],
    }
    if names == _UNNAMED:
        del plain["machines"]
    if key_of_format_2(plain):
        return None
    windows = plain.get("downtime", ())
    return {**plain, "downtime": [{**w, "machine": names.index(w["machine"]) + 1} for w in windows]}
