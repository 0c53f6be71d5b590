"""twoshop study"""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from engine.base.errors import InputError, nearest, quoted
from engine.commands.console import FAILED, INTERRUPTED, plain_errors, show, tell
from engine.commands.flags import TimeLimit
from engine.problems import VARIANTS
from engine.search.budget import DEFAULT_TIME_LIMIT

if TYPE_CHECKING:
    from engine.studies.case import Case, Row
    from engine.studies.summary import Report

_FILES = "files"
_NAME_HELP = f"A named study (an unknown name lists them), a problem, or {_FILES} FILE..."
_DESIGN_FLAGS = ("methods", "settings", "sweep", "count", "time_limit")


def _option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


@plain_errors()
def study(
    context: typer.Context,
    name: Annotated[str, typer.Argument(metavar="NAME", help=_NAME_HELP)],
    files: Annotated[list[str] | None, typer.Argument(metavar="[FILE...]", hidden=True)] = None,
    out: Annotated[Path | None, _option("FILE.csv", "For the rows. [default: NAME.csv]")] = None,
    workers: Annotated[int | None, _option("N", "Local processes. [default: all cores]")] = None,
    threads: Annotated[int | None, _option("N", "Threads for each solve. [default: 1]")] = None,
    scheduler: Annotated[str | None, _option("ADDRESS", "Run on this Dask cluster.")] = None,
    full: Annotated[
        bool, typer.Option("--full", help="A named study at the paper's size.")
    ] = False,
    seed: Annotated[int, typer.Option(metavar="S", help="The first instance's seed.")] = 0,
    methods: Annotated[str | None, _option("A,B", "[default: all that do not search]")] = None,
    settings: Annotated[
        list[str] | None, _option("NAME=VALUE", "A generator setting. Repeatable.", "--set")
    ] = None,
    sweep: Annotated[
        list[str] | None, _option("NAME=A,B,C", "A setting to sweep. Repeatable.")
    ] = None,
    count: Annotated[int, typer.Option(metavar="N", help="Instances for each value.")] = 20,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> None:
    """Run methods on many instances. Run it again to resume from its file."""
    from engine.files.source import read
    from engine.studies.design import generated_cases, given_cases
    from engine.studies.named import NAMES, named_study
    from engine.studies.summary import summary

    chosen = None if methods is None else [method.strip() for method in methods.split(",")]
    reports = named_study(name).reports if name in NAMES else lambda rows: [summary(rows)]
    if name in NAMES:
        _refuse_given(context, name, ("files", *_DESIGN_FLAGS))
        cases = named_study(name).cases(full, seed)
    elif name in VARIANTS:
        _refuse_given(context, name, ("files", "full"))
        cases = generated_cases(
            name,
            chosen,
            settings={key: _number(text) for key, text in _pairs(settings, "--set")},
            sweep={key: map(_number, text.split(",")) for key, text in _pairs(sweep, "--sweep")},
            count=count,
            seed=seed,
            time_limit=time_limit,
        )
    elif name == _FILES:
        _refuse_given(context, name, ("full", "seed", "settings", "sweep", "count"))
        instances = [read(file) for file in files or []]
        for file, instance in zip(files or [], instances, strict=True):
            for note in instance.notes:
                tell(f"{file}: {note}")
        cases = given_cases(instances, chosen, time_limit=time_limit)
    else:
        known = (*NAMES, *VARIANTS, _FILES)
        raise InputError(
            f'there is no study {quoted(name)}. Did you mean "{nearest(name, known)}"? The names '
            f"are: {', '.join(known)}."
        )
    _run(cases, reports, out or Path(f"{name}.csv"), workers, scheduler, threads)


def _refuse_given(context: typer.Context, name: str, unused: Sequence[str]) -> None:
    for parameter in context.command.params:
        source = context.get_parameter_source(parameter.name or "")
        if parameter.name in unused and source and source.name == "COMMANDLINE":
            raise InputError(f"the study {name} takes no {parameter.opts[0]}. Leave it out.")


def _pairs(entries: list[str] | None, flag: str) -> Iterator[tuple[str, str]]:
    for entry in entries or []:
        key, equals, text = entry.partition("=")
        if not equals:
            raise InputError(f"{quoted(entry)} has no = sign. Write it as jobs=20.", flag)
        yield key.strip().replace("-", "_"), text


def _number(text: str) -> str | int:
    return int(text) if text.strip().isdecimal() and len(text) < 20 else text.strip()


def _run(
    cases: Sequence["Case"],
    reports: Callable[[Sequence["Row"]], list["Report"]],
    out: Path,
    workers: int | None,
    scheduler: str | None,
    threads: int | None,
) -> None:
    from engine.studies.running import run_cases

    try:
        with _progress(len(cases)) as advance:
            rows = run_cases(
                cases, out, workers, scheduler, advance, threads=threads, on_notice=tell
            )
    except KeyboardInterrupt:
        tell(f"Stopped. The finished rows are in {out}. Run the same command to go on.")
        raise typer.Exit(INTERRUPTED) from None
    for report in reports(rows):
        _show_report(report)
    failures = sum(row["status"] == "failed" for row in rows)
    tell(f"{len(rows):,} rows are in {out}.")
    if failures:
        tell(f"{failures:,} of them failed: see their notes. Run the same command to try again.")
        raise typer.Exit(FAILED)


@contextmanager
def _progress(total: int) -> Iterator[Callable[[list["Row"]], None]]:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    tell(f"{total:,} instances. Ctrl-C stops, and keeps the finished rows.")
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Instances", total=total)
        yield lambda rows: bar.advance(task, len({row["case"] for row in rows}))


def _show_report(report: "Report") -> None:
    if not report.rows:
        return
    lines = [list(report.rows[0]), *(list(row.values()) for row in report.rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    table = ("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
    show(report.title, *table, *filter(None, [report.note]), "")
