"""A process beside the server that fills the kernels' disk cache. A thread would slow each page."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

_LOWEST_PRIORITY = 19


def start_compiler() -> subprocess.Popen[bytes]:
    """It ends when done, or when its input closes: on leaving a `with`, or with this process."""
    command = [sys.executable, "-m", "engine.compiler"]
    return subprocess.Popen(command, cwd=Path(__file__).parents[1], stdin=subprocess.PIPE)


def _end_with_input() -> None:
    # Not sys.stdin, whose lock a waiting thread would hold while Python shuts down.
    os.read(0, 1)
    os._exit(0)


def _compile_all() -> None:
    # Ctrl-C reaches the whole process group, but it is the server's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(_LOWEST_PRIORITY)
    from engine.warm_up import warm_up

    threading.Thread(target=_end_with_input, daemon=True).start()
    warm_up()


if __name__ == "__main__":
    _compile_all()
