"""How many cores this process may use."""

from functools import cache

from engine.base.settings import most_threads


def usable_cores() -> int:
    """Those that the system allows, and at most TWOSHOP_THREADS."""
    allowed = _allowed_cores()
    return min(allowed, most_threads() or allowed)


@cache
def _allowed_cores() -> int:
    """Heeds the process's affinity and a container's limit, which `os.cpu_count` does not."""
    from loky import cpu_count

    return int(cpu_count())
