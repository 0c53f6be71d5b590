"""A process beside the server that fills the kernels' disk cache. A thread would slow each page."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from platform import node

from engine.base.cache_folders import cache_folders

_LOWEST_PRIORITY = 19
_PACKAGE = Path(__file__).parent


def start_compiler() -> subprocess.Popen[bytes]:
    """It ends when done, or when its input closes: on leaving a `with`, or with this process."""
    return subprocess.Popen(
        [sys.executable, "-m", "engine.compiler"],
        cwd=_PACKAGE.parent,
        stdin=subprocess.PIPE,
        creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),  # Windows has no `nice`.
    )


def is_warm() -> bool:
    """Whether this very installation has filled the cache. If wrong, first use compiles."""
    name = _note_name()
    return any(os.path.exists(folder / name) for folder in cache_folders())


def note_warm() -> None:
    with suppress(OSError):
        (cache_folders()[-1] / _note_name()).touch()


def _note_name() -> str:
    files = sorted((str(path), path.stat().st_mtime) for path in _PACKAGE.rglob("*.py"))
    state = (sys.version, version("numba"), version("numpy"), node(), files)
    return f"warm-{sha256(ascii(state).encode()).hexdigest()[:16]}"


def _end_with_input(pipe: int) -> None:
    # Not sys.stdin, whose lock a waiting thread would hold while Python shuts down.
    os.read(pipe, 1)
    os._exit(0)


def _compile_all() -> None:
    # Ctrl-C reaches the whole process group, but it is the server's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(_LOWEST_PRIORITY)
    # On Windows, loading a library can wait for a read of the standard input. So read a copy.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_end_with_input, args=(pipe,), daemon=True).start()
    from engine.warm_up import warm_up

    warm_up()
    note_warm()


if __name__ == "__main__":
    _compile_all()
