"""Whether numba is compiling, and a way to run only what need not wait for it."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

_thread = threading.local()


class NeedsCompilerError(Exception):
    """A kernel was called that is not yet in memory."""


class _Depth(event.Listener):
    """numba compiles one kernel at a time, under its own lock."""

    depth = 0

    def on_start(self, _: Any) -> None:
        self.depth += 1

    def on_end(self, _: Any) -> None:
        self.depth -= 1


class _Guard(event.Listener):
    """numba announces its lock before it waits for it."""

    def on_start(self, _: Any) -> None:
        if getattr(_thread, "refuses", False):
            raise NeedsCompilerError

    def on_end(self, _: Any) -> None:
        pass


_compiles = _Depth()
event.register("numba:compile", _compiles)
event.register("numba:compiler_lock", _Guard())


def is_compiling() -> bool:
    """In any thread of this process. Loading a kernel from the cache does not count."""
    return _compiles.depth > 0


@contextmanager
def without_compiler(interpret: bool = False) -> Iterator[None]:
    """In this thread, a kernel that is not in memory raises NeedsCompilerError at once.

    With `interpret` it runs as plain Python instead, which suits tiny inputs only.
    """
    _thread.refuses, _thread.interprets = True, interpret
    try:
        yield
    finally:
        _thread.refuses = _thread.interprets = False


def allow_interpreting(dispatcher: Any) -> None:
    """A dispatcher calls whatever this method of its returns."""
    compile_for = getattr(dispatcher, "_compile_for_args", None)

    def choose(*arguments: Any, **keywords: Any) -> Any:
        if compile_for is None or getattr(_thread, "interprets", False):
            return dispatcher.py_func
        return compile_for(*arguments, **keywords)

    dispatcher._compile_for_args = choose
