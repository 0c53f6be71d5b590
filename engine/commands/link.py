"""twoshop link"""

from typing import Annotated

import typer

from engine.commands import flags
from engine.commands.console import plain_errors, show, tell
from engine.commands.inputs import about, load, order_method
from engine.commands.running import Runner
from engine.files.links import DEFAULT_BASE_URL, make_link
from engine.files.links.address import page_url
from engine.files.reading import ReadOptions
from engine.problems import problem_for
from engine.search.budget import DEFAULT_TIME_LIMIT


@flags.with_reading_flags
@plain_errors()
def link(
    source: flags.Source,
    *,
    base_url: Annotated[
        str, typer.Option(metavar="URL", help="The address of the dashboard that will open it.")
    ] = DEFAULT_BASE_URL,
    method: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A method to show. Repeatable.  [default: exact]"),
    ] = None,
    order: flags.Order = None,
    time_limit: flags.TimeLimit = DEFAULT_TIME_LIMIT,
    threads: flags.Threads = None,
    options: ReadOptions,
) -> None:
    """Solve a file, then print a link to the result."""
    instance, runner = load(source, options), Runner(time_limit, threads)
    page_url(base_url, instance.variant)  # Refuse a bad address before solving.
    problem = problem_for(instance.variant)
    with about(source):
        names = dict.fromkeys(method or (["exact"] if order is None else []))
        chosen = [problem.method(instance, name) for name in names]
        own = [] if order is None else [runner.run(instance, order_method(instance, order))]
        results = [runner.run(instance, each) for each in chosen] + own
    made = make_link(instance, results, base_url)
    for result in results:
        tell(f"{result.method}: {problem.answer(instance, result)}")
    for note in made.notes:
        tell(note)
    show(made.url)
    runner.exit_if_interrupted()
