"""Exports on disk. A file's ending chooses its format."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from engine.base.errors import InputError
from engine.files.exports.chart import chart_file
from engine.files.exports.results import SCHEDULE_ENDINGS, comparison_file, schedule_file
from engine.model.instance import AnyInstance
from engine.schedule.result import Result

TABLE_ENDINGS = (".csv", ".xlsx", ".json")
CHART_ENDINGS = (".html", ".htm")

Target = str | PathLike[str]


def write_schedule(path: Target, result: Result) -> None:
    """Write a schedule in the format that the file's ending names.

    Args:
        path: .csv has one row an operation. .xlsx adds a list of orders and one for each machine.
            .html has those lists for printing. .ics has an event for each task, and needs a
            calendar. .json is the whole result.
        result: What `solve` returned.

    Example:
        >>> import engine
        >>> jobs = [{"name": "Doors", "times": [30, 10]}, {"name": "Stairs", "times": [10, 30]}]
        >>> line = engine.from_dict({"machines": ["Saw", "Paint"], "jobs": jobs})
        >>> engine.write_schedule("lists.html", engine.solve(line))
    """
    write_bytes(path, schedule_file(result, ending_of(path, SCHEDULE_ENDINGS)))


def write_comparison(path: Target, instance: AnyInstance, results: Sequence[Result]) -> None:
    """One row a method (.csv, .xlsx), or a list of the whole results (.json).

    Args:
        path: Its ending chooses the format.
        instance: The shop and its jobs.
        results: What `compare` returned.

    Example:
        >>> import engine
        >>> jobs = [{"name": "Doors", "times": [30, 10]}, {"name": "Stairs", "times": [10, 30]}]
        >>> line = engine.from_dict({"machines": ["Saw", "Paint"], "jobs": jobs})
        >>> engine.write_comparison("methods.csv", line, engine.compare(line))
    """
    write_bytes(path, comparison_file(instance, results, ending_of(path, TABLE_ENDINGS)))


def write_chart(path: Target, instance: AnyInstance, results: Sequence[Result]) -> None:
    """The results' Gantt charts, on one axis, as an .html file that works offline.

    Args:
        path: It ends in .html.
        instance: The shop and its jobs.
        results: One chart for each.

    Example:
        >>> import engine
        >>> jobs = [{"name": "Doors", "times": [30, 10]}, {"name": "Stairs", "times": [10, 30]}]
        >>> line = engine.from_dict({"machines": ["Saw", "Paint"], "jobs": jobs})
        >>> engine.write_chart("plan.html", line, [engine.solve(line)])
    """
    ending_of(path, CHART_ENDINGS)
    write_bytes(path, chart_file(instance, results))


def ending_of(path: Target, endings: Sequence[str]) -> str:
    """Which of `endings` the path has. Raises InputError."""
    ending = Path(path).suffix.lower()
    if ending not in endings:
        raise InputError(
            f"the ending does not name a format. End the name in {' or '.join(endings)}.", str(path)
        )
    return ending


def write_bytes(path: Target, content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise unwritable(path, error) from None


def unwritable(path: Target, error: OSError) -> InputError:
    return InputError(
        f"it cannot be written: {error.strerror}. Close it if it is open, or choose another name.",
        str(path),
    )
