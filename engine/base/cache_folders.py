"""Where compiled kernels are kept."""

import os
import uuid
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

# Made absolute once, so that it names one folder for this process and all that it starts.
if os.environ.get("NUMBA_CACHE_DIR"):
    os.environ["NUMBA_CACHE_DIR"] = os.path.abspath(os.environ["NUMBA_CACHE_DIR"])


@cache
def cache_folders() -> tuple[Path, ...]:
    """The folders to read, up to the first that can be written. New code goes to the last."""
    usual = user_cache_path("twoshop") / "kernels"
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    if not chosen:
        return (usual,)
    return (Path(chosen),) if _writable(Path(chosen)) else (Path(chosen), usual)


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # On Windows, tempfile would try thousands of names in a folder that refuses them.
        probe = folder / f"{uuid.uuid4().hex[:12]}.tmp"
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True
