"""twoshop compare"""

from pathlib import Path
from typing import Annotated

import typer

from engine.api import methods
from engine.commands import flags
from engine.commands.console import plain_errors
from engine.commands.inputs import about, label_of, load, order_method
from engine.commands.outputs import check_output
from engine.commands.report import show_comparison, show_result_json
from engine.commands.running import Runner
from engine.files.exports import CHART_ENDINGS, TABLE_ENDINGS, write_chart, write_comparison
from engine.files.reading import ReadOptions
from engine.problems.solving import with_ratios
from engine.search.budget import DEFAULT_TIME_LIMIT


@flags.with_reading_flags
@plain_errors()
def compare(
    source: flags.Source,
    *,
    order: flags.Order = None,
    time_limit: flags.TimeLimit = DEFAULT_TIME_LIMIT,
    threads: flags.Threads = None,
    as_json: flags.AsJson = False,
    chart: flags.Chart = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the comparison: .csv, .xlsx or .json."),
    ] = None,
    options: ReadOptions,
) -> None:
    """Run every method, with its ratio to the optimum."""
    check_output(chart, CHART_ENDINGS, [source])
    check_output(out, TABLE_ENDINGS, [source, *options.further_files])
    instance, runner = load(source, options), Runner(time_limit, threads)
    with about(source):
        # A mistake in the order should show before the searches, not after them.
        own = [] if order is None else [runner.run(instance, order_method(instance, order))]
        results = with_ratios([runner.run(instance, method) for method in methods(instance)] + own)
    try:
        if out:
            write_comparison(out, instance, results)
        if chart:
            write_chart(chart, instance, results)
    finally:
        if as_json:
            for result in results:
                show_result_json(result, label_of(source))
        else:
            show_comparison(instance, results, label_of(source))
    runner.exit_if_interrupted()
