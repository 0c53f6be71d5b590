"""Interval times: each time is known only within a range."""

from engine.base.errors import InputError, quoted
from pages.ui.editor.parts import JOB_NAME, UNIT, Draft, Editor, Entry, Table, one_part
from pages.ui.problem_page import show_problem
from pages.views.interval.day import show_day
from pages.views.interval.scenario import show_scenario
from pages.views.interval.why import show_why

_MACHINES = ("m1", "m2")
_ENDS = ("min", "max")
_TIMES = [Entry(f"m{m}_{end}", f"Machine {m} {end}", "duration") for m in (1, 2) for end in _ENDS]


def _flatten(data: Draft) -> Draft:
    rows = [
        {"name": job["name"]}
        | {f"{m}_{end}": job[m][side] for m in _MACHINES for side, end in enumerate(_ENDS)}
        for job in data["jobs"]
    ]
    return data | {"jobs": rows}


def _nest(draft: Draft) -> Draft:
    for place, row in enumerate(draft["jobs"], 1):
        if empty := next((entry for entry in _TIMES if row.get(entry.key) is None), None):
            job = f"job {place}" + (f" ({quoted(row['name'])})" if row.get("name") else "")
            raise InputError("the value is empty. Give a time.", f"{job}, {empty.label}")
    jobs = [
        {"name": row.get("name")} | {m: [row.get(f"{m}_{end}") for end in _ENDS] for m in _MACHINES}
        for row in draft["jobs"]
    ]
    return draft | {"jobs": jobs}


editor = Editor(
    "Edit the jobs and their ranges",
    one_part([[Table("jobs", "Jobs", "job", (JOB_NAME, *_TIMES))]], (UNIT,)),
    flatten=_flatten,
    nest=_nest,
)
show_problem("interval", editor, {"Why": show_why, "Run the day": show_day}, chart=show_scenario)
