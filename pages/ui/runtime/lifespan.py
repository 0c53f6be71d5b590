"""What runs beside the pages for as long as the server does."""

import gc
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext

from engine.base import settings
from engine.compiler import is_warm, start_compiler
from pages.ui.runtime.preload import preload

_COLLECT_EVERY_SECONDS = 60
# A thread gives up the GIL at every kernel call and every message. While another user's thread
# computes, it waits this long to get it back. Python's default is 0.005.
_SWITCH_SECONDS = 0.0005
# A full collection stops every page. By default, a large upload would set off a dozen.
_NEW_OBJECTS_A_COLLECTION = 50_000


def _free_closed_sessions(closing: threading.Event) -> None:
    """Python's own schedule counts objects, so it could leave a few huge arrays for long."""
    while not closing.wait(_COLLECT_EVERY_SECONDS):
        gc.collect()


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    settings.check_settings()
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.set_threshold(_NEW_OBJECTS_A_COLLECTION)
    closing = threading.Event()
    threading.Thread(target=_free_closed_sessions, args=(closing,), daemon=True).start()
    warms_up = settings.warms_up()
    with start_compiler() if warms_up and not is_warm() else nullcontext():
        if warms_up:
            threading.Thread(target=preload, daemon=True).start()
        yield
    closing.set()
