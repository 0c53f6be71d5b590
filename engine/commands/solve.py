"""twoshop solve"""

from pathlib import Path
from typing import Annotated

import typer

from engine.base.errors import InputError
from engine.commands import flags
from engine.commands.console import BAD_INPUT, plain_errors, refuse, show
from engine.commands.inputs import about, label_of, load, order_method
from engine.commands.outputs import check_output, numbered
from engine.commands.report import show_result_json, show_schedule
from engine.commands.running import Runner
from engine.files.exports import (
    CHART_ENDINGS,
    SCHEDULE_ENDINGS,
    require_ending,
    write_chart,
    write_schedule,
)
from engine.files.reading import ReadOptions
from engine.model.instance import AnyInstance
from engine.problems import problem_for
from engine.schedule.result import Result
from engine.search.budget import DEFAULT_TIME_LIMIT


@flags.with_reading_flags
@plain_errors()
def solve(
    sources: Annotated[list[str], typer.Argument(metavar="FILE", help=flags.SOURCE_HELP)],
    *,
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="The method.  [default: exact]")
    ] = None,
    order: flags.Order = None,
    time_limit: flags.TimeLimit = DEFAULT_TIME_LIMIT,
    threads: flags.Threads = None,
    as_json: flags.AsJson = False,
    chart: flags.Chart = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write the schedule: .csv, .xlsx, .json, .html (lists to print) or .ics.",
        ),
    ] = None,
    options: ReadOptions,
) -> None:
    """Find the best schedule for each file."""
    if method is not None and order is not None:
        raise InputError("--method and --order each decide the order. Give one of them.")
    if chart and out and chart.resolve() == out.resolve():
        raise InputError("--chart and --out name the same file. Give each its own.")
    count = len(sources)
    targets = [(numbered(chart, k, count), numbered(out, k, count)) for k in range(1, count + 1)]
    for chart_path, out_path in targets:
        check_output(chart_path, CHART_ENDINGS, sources)
        check_output(out_path, SCHEDULE_ENDINGS, [*sources, *options.further_files])
    runner, refused, shown = Runner(time_limit, threads), False, False
    for source, (chart_path, out_path) in zip(sources, targets, strict=True):
        try:
            instance = load(source, options)
            with about(source):
                if out_path:
                    require_ending(instance, out_path.suffix.lower())
                result = _solved(runner, instance, method, order)
            try:
                # Files first: a reader such as `head` may close the pipe and end the command.
                _write_files(instance, result, chart_path, out_path)
            finally:
                _show(instance, result, label_of(source), as_json, gap=shown)
                shown = True
        except InputError as error:
            refuse(error)
            refused = True
        runner.exit_if_interrupted()
    if refused:
        raise typer.Exit(BAD_INPUT)


def _solved(runner: Runner, instance: AnyInstance, method: str | None, order: str | None) -> Result:
    if order is not None:
        return runner.run(instance, order_method(instance, order))
    name = "exact" if method is None else method
    return runner.run(instance, problem_for(instance.variant).method(instance, name))


def _write_files(
    instance: AnyInstance, result: Result, chart: Path | None, out: Path | None
) -> None:
    if out:
        write_schedule(out, result)
    if chart:
        write_chart(chart, instance, [result])


def _show(instance: AnyInstance, result: Result, label: str, as_json: bool, gap: bool) -> None:
    if as_json:
        show_result_json(result, label)
        return
    if gap:
        show("")
    show_schedule(instance, result, label)
