"""The jobs of a flow line, and the routes of a job shop, as flat tables and back."""

from collections import defaultdict
from collections.abc import Sequence

from engine import InputError
from engine.base.errors import quoted
from pages.ui.editor.parts import JOB_NAME, Draft, Entry, Row, Table
from pages.ui.editor.shop.names import machine_names, time_key
from pages.ui.editor.steps import STEP, STEP_EXTRAS, in_order

_EXTRAS = (
    Entry("due", "Due", "moment", "A job with no due date is never late.", optional=True),
    Entry("release", "Release", "moment", "The job cannot start before this.", optional=True),
    Entry("weight", "Weight", help="How much the job counts. Empty means 1.", optional=True),
    Entry("quantity", "Quantity", help="Multiplies each of the job's times.", optional=True),
    Entry("family", "Family", "text", "One family needs no changeover.", optional=True),
    Entry(
        "splittable",
        "May pause",
        "flag",
        "Whether an operation may start before a break or a night, and go on after it.",
        default=True,
        optional=True,
    ),
)
_POSITION = Entry(
    "position", "Position", help="A fixed place in the order: 1 is first, -1 last.", optional=True
)
ROUTED_JOBS = Table("jobs", "", "job", (JOB_NAME, *_EXTRAS))


def machine_column(draft: Draft) -> Entry:
    return Entry("machine", "Machine", "choice", choices={m: m for m in machine_names(draft)})


def line_jobs(draft: Draft) -> Table:
    about = "How long the job takes here. Leave it empty to skip this machine."
    times = (Entry(time_key(m), m, "duration", about, optional=True) for m in machine_names(draft))
    return Table("jobs", "", "job", (JOB_NAME, *times, *_EXTRAS, _POSITION))


def routes(draft: Draft) -> Table:
    job = Entry("job", "Job", "text", "A new name makes a new job.")
    time = Entry("time", "Time", "duration", "For one piece. A step of time 0 is skipped.")
    columns = (job, STEP, machine_column(draft), time, *STEP_EXTRAS)
    return Table("routes", "", "route row", columns)


def flat_jobs(data: Draft) -> Draft:
    """`data` has format 2."""
    jobs = [dict(job) for job in data["jobs"]]
    if "times" in jobs[0]:
        keys = [time_key(machine["name"]) for machine in data["machines"]]
        for job in jobs:
            job |= {k: t for k, t in zip(keys, job.pop("times"), strict=True) if t is not None}
        return data | {"jobs": jobs}
    rows = [
        {"job": job["name"], "step": number, **_without(step, "choices"), **choice}
        for job in jobs
        for number, step in enumerate(job.pop("operations"), 1)
        for choice in step.get("choices", [{}])
    ]
    return data | {"jobs": jobs, "routes": rows}


def nested_jobs(data: Draft) -> Draft:
    if "routes" not in data:
        keys = [time_key(machine["name"]) for machine in data["machines"]]
        jobs = [_without(job, *keys) | {"times": list(map(job.get, keys))} for job in data["jobs"]]
        return data | {"jobs": jobs}
    rows = defaultdict(list)
    for number, row in enumerate(data["routes"], 1):
        if not row["job"]:
            raise InputError("it has no job. Type the job's name.", f"route row {number}")
        rows[row["job"]].append(row)
    for job in data["jobs"]:
        if job.get("name") not in rows:
            raise InputError(
                "it has no step. Give it one under Routes, or remove it under Jobs.",
                f"job {quoted(job.get('name', ''))}",
            )
    jobs = [job | {"operations": _steps(rows[job["name"]])} for job in data["jobs"]]
    return _without(data, "routes") | {"jobs": jobs}


def follow_routes(after: Draft) -> Draft:
    """A name that is new in the routes becomes a job. A bare name without a route goes."""
    routed = dict.fromkeys(row["job"] for row in after["routes"] if row.get("job"))
    kept = [
        (job, name)
        for job, name in zip(after["jobs"], after["known"]["jobs"], strict=True)
        if name in routed or _without(job, "name") not in ({}, {"splittable": True})
    ]
    listed = {name for _, name in kept}
    kept += [({"name": name}, name) for name in routed if name not in listed]
    known = after["known"] | {"jobs": [name for _, name in kept]}
    return after | {"jobs": [job for job, _ in kept], "known": known}


def _steps(rows: Sequence[Row]) -> list[Row]:
    """Rows with one number are the choices of one step. The first one's other cells count."""
    numbered = defaultdict(list)
    for number, row in in_order(rows):
        numbered[number].append(_without(row, "job", "step"))
    steps = []
    for first, *others in numbered.values():
        if others:
            choices = [{key: row[key] for key in ("machine", "time")} for row in (first, *others)]
            first = _without(first, "machine", "time") | {"choices": choices}
        steps.append(first)
    return steps


def _without(row: Row, *keys: str) -> Row:
    return {key: value for key, value in row.items() if key not in keys}
