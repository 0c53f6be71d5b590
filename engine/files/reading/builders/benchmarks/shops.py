"""A published shop as its file writes it, and its instance's JSON form."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from engine.files.reading.builders.context import Data
from engine.files.reading.builders.work.forms import default_objective, job_shop_data, line_data
from engine.files.reading.builders.work.paper_jobs import PAPER_PROBLEMS
from engine.files.reading.options import ReadOptions, listed
from engine.files.reading.outcome import Account

Route = list[tuple[str, str]]
"""A job's machines and times, as the file writes them."""


class Block(NamedTuple):
    """Consecutive lines of numbers, from `line` on, and the words that stand before them."""

    line: int
    before: str
    name: str
    rows: list[str]


class Shop(NamedTuple):
    """`always_routes` marks the two-job layout, whose routes may be alike by chance.

    `facts` holds each job's further keys, and `setups` a matrix from job to job for each machine.
    In a flexible shop, `choices` holds the options of each step, in place of the routes' steps.
    """

    name: str
    routes: list[Route]
    always_routes: bool = False
    facts: Sequence[Data] = ()
    setups: Sequence[Sequence[Sequence[str]]] = ()
    choices: Sequence[Sequence[Route]] = ()


def are_sizes(cells: Sequence[str]) -> bool:
    return len(cells) == 2 and all(c.isdecimal() and len(c) < 9 and int(c) > 0 for c in cells)


def number(text: str) -> int | str:
    """The instance's own checks refuse what is no number."""
    return int(text) if text.isdecimal() and len(text) < 20 else text


def shop_data(shop: Shop, options: ReadOptions, account: Account) -> Data:
    orders = {tuple(machine for machine, _ in route) for route in shop.routes}
    order = min(orders)
    is_line = len(orders) == 1 and len(set(order)) == len(order) > 1 and not shop.choices
    wanted = options.variant or ("two_job" if shop.always_routes and len(shop.routes) == 2 else "")
    if is_line and (wanted != "two_job" or options.machines is not None):
        return _line(shop, len(order), options, account)
    routes = shop.choices or [[[step] for step in route] for route in shop.routes]
    jobs = [{"operations": list(map(_operation, route))} for route in routes]
    jobs = [job | facts for job, facts in zip(jobs, shop.facts, strict=False)] or jobs
    picked = len(jobs) if options.pick_jobs is None else len(listed(options.pick_jobs))
    if not shop.choices and (wanted == "two_job" or (not wanted and picked == 2)):
        return {"variant": "two_job", "jobs": jobs}
    data = job_shop_data(jobs)
    return {**data, "objective": default_objective(data, options.due is not None)}


def _operation(choices: Route) -> Data:
    options = [{"machine": machine, "time": number(time)} for machine, time in choices]
    return options[0] if len(options) == 1 else {"choices": options}


def _line(shop: Shop, length: int, options: ReadOptions, account: Account) -> Data:
    labels = [f"M{place}" for place in range(1, length + 1)]
    of_two = options.variant in PAPER_PROBLEMS
    places = (account.pick_machines if of_two else account.pick_line)(labels, options.machines)
    jobs: list[dict[str, Any]] = [
        {"name": f"J{job}", "operations": [_operation([(labels[p], route[p][1])]) for p in places]}
        for job, route in enumerate(shop.routes, 1)
    ]
    is_plain = len(places) == 2 and not (shop.facts or shop.setups)
    jobs = [job | facts for job, facts in zip(jobs, shop.facts, strict=False)] or jobs
    data = line_data(jobs, [labels[place] for place in places], named=length > 2 or not is_plain)
    if shop.setups and not of_two:
        data["setups"] = [
            {"machine": labels[place], "from": f"J{a}", "to": f"J{b}", "time": number(time)}
            for place in places
            for a, row in enumerate(shop.setups[place], 1)
            for b, time in enumerate(row, 1)
            if a != b and time != "0"
        ]
    if not of_two and (account.asks or not is_plain or options.variant == "job_shop"):
        data["objective"] = default_objective(data, options.due is not None)
    return data
