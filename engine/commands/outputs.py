"""The files that a command writes, checked before the solving that they would waste."""

import os
from collections.abc import Sequence
from pathlib import Path

from engine.base.errors import InputError
from engine.files.exports import ending_of


def check_output(path: Path | None, endings: Sequence[str], inputs: Sequence[object]) -> None:
    if path is None:
        return
    ending_of(path, endings)
    if not os.path.isdir(path.parent):
        raise InputError("its folder does not exist. Create it, or choose another.", str(path))
    for source in map(str, inputs):
        if os.path.exists(source) and os.path.exists(path) and path.samefile(source):
            raise InputError("this is an input, and would be lost. Choose another name.", str(path))


def numbered(path: Path | None, place: int, count: int) -> Path | None:
    """With several inputs, `out.html` becomes `out-1.html`, `out-2.html` and so on."""
    if path is None or count == 1:
        return path
    return path.parent / f"{path.stem}-{place}{path.suffix}"
