"""An instance from a path or a share link."""

from dataclasses import fields
from os import PathLike
from typing import Any

from engine.base.errors import InputError, nearest, quoted
from engine.files.links import is_link, open_link
from engine.files.reading import ReadOptions, apply_options, read_file
from engine.model.instance import AnyInstance

Source = str | PathLike[str]


def read(source: Source, **options: Any) -> AnyInstance:
    """The instance in a file or a share link. Its `notes` say what reading assumed.

    Args:
        source: A path, or a link.
        **options: The commands' reading flags, such as `due=40` or `down=["1:120-180"]`.

    Example:
        >>> import engine, pathlib
        >>> _ = pathlib.Path("jobs.csv").write_text("Job,Saw,Paint\\nDoors,30,10\\nStairs,10,30\\n")
        >>> engine.solve(engine.read("jobs.csv", objective="makespan")).value
        50
    """
    known = [field.name for field in fields(ReadOptions)]
    for name in options:
        if name not in known:
            raise InputError(
                f'there is no option {quoted(name)}. Did you mean "{nearest(name, known)}"? '
                f"The options are: {', '.join(known)}."
            )
    return read_source(source, ReadOptions(**options))


def read_source(source: Source, options: ReadOptions) -> AnyInstance:
    if not isinstance(source, str | PathLike):
        raise InputError(f"{quoted(source)} is not a path or a share link. Give one of them.")
    if isinstance(source, str) and is_link(source):
        return apply_options(open_link(source).instance, options)
    return read_file(source, options).instance
