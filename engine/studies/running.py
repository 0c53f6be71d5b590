"""Run a study."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from os import PathLike
from typing import Any

from engine.model.instance import AnyInstance
from engine.search.budget import DEFAULT_TIME_LIMIT
from engine.studies.case import AnyMethod, Case, Row
from engine.studies.design import generated_cases, given_cases
from engine.studies.journal import Journal
from engine.studies.workers import finished_cases


def study(
    source: str | Iterable[AnyInstance],
    methods: Sequence[AnyMethod] | None = None,
    *,
    settings: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    count: int = 20,
    seed: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[Row]:
    """One row for each instance and method.

    `source` is a problem, whose generator makes `count` instances for each swept value, or your
    own instances. `methods` are names or your own functions; `exact` always runs too. With `out`,
    rows go to that CSV file as they finish, and a second call resumes from it.
    """
    if isinstance(source, str):
        cases = generated_cases(
            source,
            methods,
            settings=settings,
            sweep=sweep,
            count=count,
            seed=seed,
            time_limit=time_limit,
        )
    else:
        cases = given_cases(source, methods, time_limit=time_limit)
    return run_cases(cases, out, workers, scheduler)


def run_cases(
    cases: Sequence[Case],
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    on_rows: Callable[[list[Row]], None] = lambda _: None,
) -> list[Row]:
    """The rows, in the order of the cases. `on_rows` gets the resumed rows, then each case's."""
    journal = Journal(out, cases) if out else None
    rows = journal.resume() if journal else []
    on_rows(list(rows))
    done = {row["case"] for row in rows}
    waiting = [case for case in cases if case.key not in done]
    with closing(finished_cases(waiting, workers, scheduler)) as finished:
        for new in finished:
            if journal:
                journal.append(new)
            rows += new
            on_rows(new)
    place = {case.key: place for place, case in enumerate(cases)}
    return sorted(rows, key=lambda row: place[row["case"]])
