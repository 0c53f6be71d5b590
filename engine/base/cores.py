"""How many cores this process may use."""

from functools import cache


@cache
def usable_cores() -> int:
    """Heeds the process's affinity and a container's limit, which `os.cpu_count` does not."""
    from loky import cpu_count

    return int(cpu_count())
