"""The settings that come from the environment. An empty one takes its default."""

import os
from collections.abc import Callable
from difflib import get_close_matches
from math import isfinite
from pathlib import Path
from typing import TypeVar

from engine.base.errors import InputError, quoted

T = TypeVar("T")

_YES, _NO = ("1", "true", "yes", "on"), ("0", "false", "no", "off")


def _read(name: str, parse: Callable[[str], T], default: T, remedy: str) -> T:
    text = os.environ.get(name, "").strip()
    try:
        return parse(text) if text else default
    except ValueError:
        raise InputError(f"{quoted(text)} does not fit. {remedy}, or unset it.", name) from None


def _whole(text: str) -> int:
    if int(text) < 0:
        raise ValueError
    return int(text)


def _count(text: str) -> int | None:
    """0 asks for the default."""
    return _whole(text) or None


def _amount(text: str) -> float:
    if not (isfinite(number := float(text)) and number >= 0):
        raise ValueError
    return number


def _switch(text: str) -> bool:
    return (_YES + _NO).index(text.lower()) < len(_YES)


def _folder(text: str) -> Path:
    path = Path(text).expanduser().absolute()
    if any(os.path.isfile(part) for part in (path, *path.parents)):
        raise ValueError
    return path


def most_threads() -> int | None:
    """How many cores twoshop may keep busy. None leaves that to the system."""
    return _read("TWOSHOP_THREADS", _count, None, "Give a whole number of threads, such as 4")


def solvers() -> int | None:
    """How many solves the dashboard runs at once. None means one for each core."""
    return _read("TWOSHOP_SOLVERS", _count, None, "Give a whole number of solves, such as 2")


def longest_time_limit() -> float:
    return _read("TWOSHOP_MAX_SECONDS", _amount, 600.0, "Give the seconds, such as 600")


def warms_up() -> bool:
    return _read("TWOSHOP_WARM_UP", _switch, True, "Give 1 or 0")


def store_megabytes() -> int | None:
    return _read("TWOSHOP_STORE_MB", _whole, None, "Give whole megabytes, such as 500")


def data_folder() -> Path | None:
    return _read("TWOSHOP_DATA_DIR", _folder, None, "Name a folder, not a file")


_SETTINGS = {
    "TWOSHOP_THREADS": most_threads,
    "TWOSHOP_SOLVERS": solvers,
    "TWOSHOP_MAX_SECONDS": longest_time_limit,
    "TWOSHOP_WARM_UP": warms_up,
    "TWOSHOP_STORE_MB": store_megabytes,
    "TWOSHOP_DATA_DIR": data_folder,
}


def check_settings() -> list[str]:
    """Raises InputError for the first bad value. Returns a warning for each misspelt name."""
    for read in _SETTINGS.values():
        read()
    return [
        f"{name} is not a setting, and is ignored. Did you mean {meant}?"
        for name in sorted(os.environ.keys() - _SETTINGS.keys())
        for meant in get_close_matches(name, _SETTINGS, n=1, cutoff=0.85)
    ]
