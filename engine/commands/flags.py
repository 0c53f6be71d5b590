"""The arguments and flags that several commands take."""

import inspect
from collections.abc import Callable
from dataclasses import Field, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from engine.base.errors import quoted
from engine.files.reading import ReadOptions
from engine.files.reading.options import flag

SOURCE_HELP = "A job list or an instance file, a share link in quotes, or - for standard input."


def _seconds(value: float) -> float:
    if not value >= 0:
        raise typer.BadParameter(f"{quoted(value)} is not a time. Give the seconds, zero or more.")
    return value


Source = Annotated[str, typer.Argument(metavar="FILE", help=SOURCE_HELP)]
TimeLimit = Annotated[
    float,
    typer.Option(metavar="SECONDS", help="How long a method may search.", callback=_seconds),
]
Threads = Annotated[
    int | None,
    typer.Option(min=1, metavar="N", help="The most cores to keep busy.  [default: all]"),
]
Order = Annotated[
    str | None, typer.Option(metavar="A,B,C", help="Your own order, as the jobs' names.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print each result as one line of JSON.")]
Chart = Annotated[
    Path | None, typer.Option(metavar="FILE.html", help="Write the Gantt chart; it works offline.")
]


def keyword(name: str, kind: Any, option: Any, default: Any = None) -> inspect.Parameter:
    """A parameter that typer turns into a flag."""
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, option]
    )


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's `options` parameter by one flag for each field of ReadOptions."""
    flags = [_reading_flag(field) for field in fields(ReadOptions)]

    @wraps(command)
    def run(**values: Any) -> None:
        given = {entry.name: values.pop(entry.name) for entry in flags}
        options = {name: value for name, value in given.items() if value not in (None, [])}
        command(options=ReadOptions(**options), **values)

    own = inspect.signature(command).parameters
    signature = inspect.Signature([*(own[name] for name in own if name != "options"), *flags])
    return with_signature(run, signature)


def with_signature(
    function: Callable[..., None], signature: inspect.Signature
) -> Callable[..., None]:
    """Make typer see these parameters."""
    function.__signature__ = signature  # type: ignore[attr-defined]
    function.__annotations__ = {name: p.annotation for name, p in signature.parameters.items()}
    return function


def _reading_flag(field: Field[Any]) -> inspect.Parameter:
    repeatable = field.metadata.get("repeatable")
    option = typer.Option(
        flag(field.name),
        metavar=field.metadata["metavar"],
        help=field.metadata["help"] + (" Repeatable." if repeatable else ""),
    )
    return keyword(field.name, list[str] | None if repeatable else str | None, option)
