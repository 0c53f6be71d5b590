"""What runs beside the pages for as long as the server does."""

import gc
import os
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext

from engine.compiler import start_compiler
from pages.ui.runtime.preload import preload

_COLLECT_EVERY_SECONDS = 60


def _free_closed_sessions(closing: threading.Event) -> None:
    """Python's own schedule counts objects, so it could leave a few huge arrays for long."""
    while not closing.wait(_COLLECT_EVERY_SECONDS):
        gc.collect()


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    closing = threading.Event()
    threading.Thread(target=_free_closed_sessions, args=(closing,), daemon=True).start()
    warms_up = os.environ.get("TWOSHOP_WARM_UP") != "0"
    with start_compiler() if warms_up else nullcontext():
        if warms_up:
            threading.Thread(target=preload, daemon=True).start()
        yield
    closing.set()
