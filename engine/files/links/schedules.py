"""Links to an instance and its schedules.

A link holds decisions, not figures: opening it times and checks each plan again. Of all that the
sender knew about a schedule only the bound travels, and it stays a claim.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Annotated, Any

from pydantic import Field

from engine.base.errors import InputError, ScheduleError, quoted
from engine.base.limits import MAX_NAME_LENGTH, MAX_TOTAL
from engine.files.links.address import (
    DEFAULT_BASE_URL,
    Content,
    Kind,
    Link,
    content_of,
    inline_link,
    link_to,
    page_url,
    query_of,
)
from engine.files.links.packing import compact_json, damaged
from engine.model.instance import AnyInstance
from engine.model.record import Record, validate
from engine.problems import from_dict, problem_for
from engine.problems.problem import proof_text
from engine.problems.solving import checked_result
from engine.schedule.plan import Plan
from engine.schedule.result import Result
from engine.search.method import Solution

MAX_RESULTS = 64
NO_SCHEDULE_NOTE = "The link holds no schedule for this method. Solve here to see why."

_Counts = Annotated[
    tuple[Annotated[int, Field(strict=True, ge=0, lt=MAX_TOTAL)], ...], Field(fail_fast=True)
]


class _Entry(Record):
    method: Annotated[str, Field(min_length=1, max_length=MAX_NAME_LENGTH)]
    sequence: _Counts | None = None
    starts: _Counts | None = None
    resources: _Counts | None = None
    maintenance: _Counts = ()
    bound: Annotated[str, Field(pattern=r"^-?[0-9]{1,60}(/[1-9][0-9]{0,59})?$")] | None = None


class _Content(Record):
    instance: dict[str, Any]
    results: Annotated[tuple[_Entry, ...], Field(max_length=MAX_RESULTS, fail_fast=True)]


def _weight(content: Content) -> int:
    """Every schedule is timed and checked against the whole instance."""
    results = content.get("results")
    if not isinstance(results, list):
        raise damaged()
    try:
        return len(compact_json(content.get("instance"))) * len(results)
    except (ValueError, RecursionError):
        raise damaged() from None


_SCHEDULES = Kind("schedules", _weight)


@dataclass(frozen=True)
class Shared:
    """An opened link. `claimed_bounds` are the sender's word, by method; `results` hold none."""

    instance: AnyInstance
    results: list[Result]
    claimed_bounds: dict[str, Fraction]

    def claim(self, result: Result) -> str | None:
        """What the sender says of a result, such as "proven optimal"."""
        bound = self.claimed_bounds.get(result.method)
        if bound is None or result.exact_value is None:
            return None
        return proof_text(replace(result, exact_bound=bound))


def make_link(
    instance: AnyInstance,
    results: Sequence[Result] = (),
    base_url: str = DEFAULT_BASE_URL,
    claimed_bounds: Mapping[str, Fraction] | None = None,
) -> Link:
    """A link that opens an instance and its schedules in the dashboard.

    Args:
        instance: The shop and its jobs.
        results: The schedules to show. Without any, the page solves the instance.
        base_url: The address of the dashboard that will open it.
        claimed_bounds: Bounds known from elsewhere, by method.

    Example:
        >>> import engine
        >>> jobs = [{"name": "Doors", "times": [30, 10]}, {"name": "Stairs", "times": [10, 30]}]
        >>> line = engine.from_dict({"machines": ["Saw", "Paint"], "jobs": jobs})
        >>> engine.make_link(line, [engine.solve(line)]).url
        'http://localhost:8501/availability?s=...'
    """
    page = page_url(base_url, instance.variant)
    return link_to(_SCHEDULES, _content(instance, results, claimed_bounds or {}), page)


def needs_store(
    instance: AnyInstance,
    results: Sequence[Result],
    base_url: str,
    claimed_bounds: Mapping[str, Fraction] | None = None,
) -> bool:
    """Whether `make_link` would write to the store."""
    page = page_url(base_url, instance.variant)
    return inline_link(_SCHEDULES, _content(instance, results, claimed_bounds or {}), page) is None


def open_link(url: str) -> Shared:
    """Open a link without solving, and without asking its server. Raises InputError.

    Args:
        url: A link from `make_link`, the `link` command or the dashboard.

    Example:
        >>> import engine
        >>> jobs = [{"name": "Doors", "times": [30, 10]}, {"name": "Stairs", "times": [10, 30]}]
        >>> line = engine.from_dict({"machines": ["Saw", "Paint"], "jobs": jobs})
        >>> link = engine.make_link(line, [engine.solve(line)])
        >>> engine.open_link(link.url).results[0].order
        ['Stairs', 'Doors']
    """
    shared = open_query(query_of(url))
    if shared is None:
        raise InputError(
            f"{quoted(url)} is not a whole share link: it has no ?s= or ?id= part. Copy the link "
            "again. If it is the address of a file, download the file first."
        )
    return shared


def open_query(params: Mapping[str, str]) -> Shared | None:
    """Open the link with these parameters; None if they are not a link's. Raises InputError."""
    content = content_of(_SCHEDULES, params)
    if content is None:
        return None
    try:
        sent = validate(_Content, content)
    except InputError:
        raise damaged() from None
    try:
        instance = from_dict(sent.instance)
    except InputError as error:
        raise error.within("The link's instance") from None
    results = [_rebuilt(instance, entry) for entry in sent.results]
    return Shared(instance, results, _standing_claims(sent.results, results))


def _content(
    instance: AnyInstance, results: Sequence[Result], claims: Mapping[str, Fraction]
) -> Content:
    if len(results) > MAX_RESULTS:
        raise InputError(f"A link holds up to {MAX_RESULTS} schedules. Share fewer.")
    data = instance.to_dict()
    for place, job in enumerate(data["jobs"], 1):
        if job.get("name") == f"J{place}":
            del job["name"]
    return {"instance": data, "results": [_entry(r, claims.get(r.method)) for r in results]}


def _entry(result: Result, claim: Fraction | None) -> dict[str, Any]:
    bound = max((known for known in (result.exact_bound, claim) if known is not None), default=None)
    entry: dict[str, Any] = {"method": result.method[:MAX_NAME_LENGTH]}
    if result.plan is not None:
        entry["sequence"] = list(map(int, result.plan.sequence))
        for key in ("starts", "resources", "maintenance"):
            if numbers := getattr(result.plan, key):
                entry[key] = list(map(int, numbers))
    if bound is not None:
        entry["bound"] = str(bound)
    return entry


def _rebuilt(instance: AnyInstance, entry: _Entry) -> Result:
    if entry.sequence is None:
        solution = Solution(None, notes=[NO_SCHEDULE_NOTE])
    else:
        solution = Solution(Plan(entry.sequence, entry.starts, entry.resources, entry.maintenance))
    try:
        return checked_result(problem_for(instance.variant), instance, entry.method, solution)
    except ScheduleError as error:
        raise InputError(
            f"This link was altered: its schedule {quoted(entry.method)} does not fit its "
            f"instance ({error}). Ask the sender for a new one."
        ) from None


def _standing_claims(entries: Sequence[_Entry], results: Sequence[Result]) -> dict[str, Fraction]:
    """The claimed bounds, without those that one of the link's own schedules refutes."""
    best = min((r.exact_value for r in results if r.exact_value is not None), default=None)
    claims = {entry.method: Fraction(entry.bound) for entry in entries if entry.bound is not None}
    return {method: bound for method, bound in claims.items() if best is None or bound <= best}
