"""The two-job editor: the nested routes and precedences as flat tables, and back."""

from collections.abc import Sequence
from typing import Any

from engine import InputError
from engine.base.errors import quoted
from engine.solvers.two_job.objectives import OBJECTIVE_LABELS
from pages.ui.editor.downtime import CROSSABLE, REDO, WINDOW_TIMES, window_form
from pages.ui.editor.parts import JOB_NAME, UNIT, Draft, Editor, Entry, Row, Table, one_part
from pages.ui.editor.steps import STEP, STEP_EXTRAS, in_order

_JOBS = ("First", "Second")
_ROUTES = ("first_route", "second_route")
_SIDES = ("before", "after")

_MACHINE = Entry("machine", "Machine", "text")
_JOB_COLUMNS = (
    JOB_NAME,
    Entry("release", "Release", "moment", help="The job cannot start before this.", optional=True),
    Entry("due", "Due", "moment", help="For lateness and tardiness.", optional=True),
    Entry("weight", "Weight", help="For the weighted objectives.", optional=True),
)
_STEP_COLUMNS = (
    STEP,
    _MACHINE,
    Entry("time", "Time", "duration", "A step of time 0 is skipped."),
    *STEP_EXTRAS,
)
_PRECEDENCE_COLUMNS = (
    Entry("before_job", "This job", "choice", choices={job: job for job in _JOBS}),
    Entry("before_step", "ends step"),
    Entry("after_job", "before this job", "choice", choices={job: job for job in _JOBS}),
    Entry("after_step", "starts step"),
)


def flatten(data: Draft) -> Draft:
    draft = dict(data)
    place_of = {job["name"]: place for job, place in zip(data["jobs"], _JOBS, strict=True)}
    draft["jobs"] = [{"release": 0, "due": 0, "weight": 1, **job} for job in data["jobs"]]
    for key, job in zip(_ROUTES, draft["jobs"], strict=True):
        draft[key] = [{"step": n, **step} for n, step in enumerate(job.pop("operations"), 1)]
    draft["precedence"] = [
        {f"{side}_job": place_of[entry[side][0]] for side in _SIDES}
        | {f"{side}_step": entry[side][1] for side in _SIDES}
        for entry in data.get("precedence", [])
    ]
    return draft


def nest(draft: Draft) -> Draft:
    """Precedences follow the Step column, so adding or removing a row never shifts them."""
    data = {key: value for key, value in draft.items() if key not in _ROUTES}
    if len(draft["jobs"]) != 2:
        raise InputError("a job's row is empty. Give it a name.", "Jobs")
    names = [job.get("name") or f"J{place}" for place, job in enumerate(draft["jobs"], 1)]
    if names[0] == names[1]:
        raise InputError(f"both are called {quoted(names[0])}. Rename one.", "Jobs")
    routes = [in_order(draft[key]) for key in _ROUTES]
    data["jobs"] = [
        {**job, "name": name, "operations": [_trimmed(row) for _, row in route]}
        for job, name, route in zip(draft["jobs"], names, routes, strict=True)
    ]
    data["downtime"] = [_trimmed(row) for row in draft.get("downtime", [])]
    numbers = [_numbers([label for label, _ in route]) for route in routes]
    data["precedence"] = [
        {side: _named_step(row, side, names, numbers, place) for side in _SIDES}
        for place, row in enumerate(draft["precedence"], 1)
    ]
    return data


def _numbers(labels: Sequence[float]) -> dict[float, list[int]]:
    numbers: dict[float, list[int]] = {}
    for number, label in enumerate(labels, 1):
        numbers.setdefault(label, []).append(number)
    return numbers


def _trimmed(row: Row) -> Row:
    """A space after a machine's name would not show in the table, yet make another machine."""
    kept = {key: value for key, value in row.items() if key != "step"}
    if isinstance(row.get("machine"), str):
        kept["machine"] = row["machine"].strip()
    return kept


def _named_step(
    row: Row, side: str, names: Sequence[str], numbers: Sequence[dict[float, list[int]]], place: int
) -> list[Any]:
    where, label = f"precedence entry {place}", row.get(f"{side}_step")
    if row.get(f"{side}_job") not in _JOBS or label is None:
        raise InputError("a cell is empty. Fill in both jobs and both steps.", where)
    job = _JOBS.index(row[f"{side}_job"])
    found = numbers[job].get(label, [])
    if len(found) != 1:
        raise InputError(
            f"job {quoted(names[job])} has {len(found) or 'no'} steps numbered {label:g}. Use a "
            "number that stands once in its Step column.",
            where,
        )
    return [names[job], found[0]]


def _machines(draft: Draft) -> list[str]:
    rows = (row for key in _ROUTES for row in draft[key] if row.get("machine") is not None)
    return list(dict.fromkeys(str(row["machine"]).strip() for row in rows))


EDITOR = Editor(
    "Edit the routes and downtime",
    one_part(
        [
            [Table("jobs", "Jobs", "job", _JOB_COLUMNS, fixed_rows=True)],
            [Table(_ROUTES[0], "First job's route", "step", _STEP_COLUMNS)],
            [Table(_ROUTES[1], "Second job's route", "step", _STEP_COLUMNS)],
            [
                Table(
                    "downtime", "Downtime", "downtime window", (_MACHINE, *WINDOW_TIMES, CROSSABLE)
                ),
                Table("precedence", "Precedence", "precedence entry", _PRECEDENCE_COLUMNS),
            ],
        ],
        (REDO, UNIT),
        (window_form(_machines),),
    ),
    flatten=flatten,
    nest=nest,
    goals=lambda _: OBJECTIVE_LABELS,
)
