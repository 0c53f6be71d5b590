"""Run a study."""

import logging
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from os import PathLike
from typing import Any

from engine.model.instance import AnyInstance
from engine.search.budget import DEFAULT_TIME_LIMIT
from engine.studies.case import AnyMethod, Case, Row
from engine.studies.design import generated_cases, given_cases
from engine.studies.journal import Journal
from engine.studies.workers import check_workers, finished_cases

_log = logging.getLogger(__name__)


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
    threads: int | None = None,
) -> list[Row]:
    """Run methods on many instances: one row for each instance and method.

    Args:
        source: A problem's name, whose generator makes the instances, or your own instances.
        methods: Names or your own functions; by default, all that do not search. `exact` always
            runs too, since the ratios need it.
        settings: The generator's settings.
        sweep: Values to try for each of some settings. Every combination is run.
        count: Instances for each combination.
        seed: The first instance's seed. The others count up from it.
        time_limit: Seconds for each method on each instance.
        out: A CSV file that gets the rows as they finish. A second call resumes from it, unless
            your functions have changed: then it warns, keeps a copy and runs again.
        workers: Local processes; by default, as many as fill the cores.
        scheduler: A Dask scheduler's address, to run there.
        threads: Threads for each solve; by default 1.

    Returns:
        Dictionaries, ready for `pandas.DataFrame`.

    Example:
        >>> rows = study("availability", ["spt"], settings={"jobs": 4}, count=1, workers=1)
        >>> [(row["method"], row["ratio"] >= 1) for row in rows]
        [('exact', True), ('spt', True)]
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
    return run_cases(cases, out, workers, scheduler, threads=threads)


def run_cases(
    cases: Sequence[Case],
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    on_rows: Callable[[list[Row]], None] = lambda _: None,
    *,
    threads: int | None = None,
    on_notice: Callable[[str], None] = _log.warning,
) -> list[Row]:
    """The rows, in the order of the cases. `on_rows` gets the resumed rows, then each case's.

    `on_notice` is told when a cluster has no worker, and when it has one again.
    """
    check_workers(workers, threads)
    journal = Journal(out, cases) if out else None
    rows = journal.resume() if journal else []
    on_rows(list(rows))
    done = {row["case"] for row in rows}
    waiting = [case for case in cases if case.key not in done]
    with closing(finished_cases(waiting, workers, scheduler, threads or 1, on_notice)) as finished:
        for new in finished:
            if journal:
                journal.append(new)
            rows += new
            on_rows(new)
    place = {case.key: place for place, case in enumerate(cases)}
    return sorted(rows, key=lambda row: place[row["case"]])
