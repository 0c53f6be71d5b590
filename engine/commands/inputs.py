"""From a command's arguments to an instance and the methods to run on it."""

import csv
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from engine.base.errors import InputError
from engine.base.limits import MAX_FILE_BYTES
from engine.commands.console import tell
from engine.files.links import is_link
from engine.files.reading import ReadOptions, read_bytes
from engine.files.source import read_source
from engine.model.instance import AnyInstance
from engine.problems import problem_for
from engine.problems.own_methods import own_order
from engine.search.method import Method

STANDARD_INPUT = "-"


def label_of(source: str) -> str:
    """What a message calls a source."""
    if source == STANDARD_INPUT:
        return "standard input"
    return "link" if is_link(source) else source


def load(source: str, options: ReadOptions) -> AnyInstance:
    """Read a source, and tell the user what was assumed."""
    if source == STANDARD_INPUT:
        data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        instance = read_bytes(data, label_of(source), options).instance
    else:
        instance = read_source(source, options)
    for note in instance.notes:
        tell(f"{label_of(source)}: {note}")
    return instance


@contextmanager
def about(source: str) -> Iterator[None]:
    """Name the source in an error that does not come from reading it."""
    try:
        yield
    except InputError as error:
        raise error.within(label_of(source)) from None


def order_method(instance: AnyInstance, order: str) -> Method[Any]:
    """The method for `--order A,B,C`. A name with a comma stands in double quotes."""
    try:
        cells = next(csv.reader([order], skipinitialspace=True), [])
    except csv.Error:
        raise InputError("this is not one line of names. Write it as A,B,C.", "--order") from None
    known = set(instance.job_names)
    names = [cell if cell in known else cell.strip() for cell in cells]
    return own_order(problem_for(instance.variant), names)
