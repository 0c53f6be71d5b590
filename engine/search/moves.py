"""Random moves on a job order, for kernels that anneal."""

import math
from typing import NamedTuple

from engine.base.jit import kernel
from engine.base.limits import NEVER
from engine.search.windows import Calendar, next_window, place


class Cooling(NamedTuple):
    """One run: `moves` tries, while the `temperature` falls evenly to zero."""

    moves: int
    temperature: float
    seed: int


@kernel
def scrambled(bits: int) -> int:
    """The next state of a xorshift generator. The seed must not be 0."""
    bits ^= bits << 13
    bits ^= (bits >> 7) & (2**57 - 1)
    return bits ^ (bits << 17)


@kernel
def pick_move(bits: int, count: int, reach: int) -> tuple[int, int, int]:
    """Two positions and a kind. Each order of magnitude of distance below `reach` is as likely."""
    distance = min(int(reach ** ((bits & 0xFFFF) / 65536)), count - 1)
    low = ((bits >> 16) & 0xFFFFFF) * (count - distance) >> 24
    return low, low + distance, (bits >> 40) & 3


@kernel
def acceptance_threshold(bits: int, cooling: Cooling, move: int) -> float:
    """By how much this move may worsen the order. It reads other bits than `pick_move`."""
    luck = -math.log((((bits >> 42) & 0xFFFFF) + 1) / 2**20)
    return cooling.temperature * (1 - move / cooling.moves) * luck


@kernel
def source(position: int, low: int, high: int, kind: int) -> int:
    """Where the job at `position` stood before the move: a shift either way, or a swap."""
    if position > high:
        return position
    if kind == 0:
        return high if position == low else position - 1
    if kind == 1:
        return low if position == high else position + 1
    return high if position == low else low if position == high else position


@kernel
def finish(calendar: Calendar, ready: int, time: int, redo: int) -> tuple[int, int, int]:
    """An operation's end, and the stretch without downtime that comes next.

    Callers test in their own loop whether the next operation fits that stretch. Doing so here,
    even inlined, makes annealing several times slower.
    """
    end = place(calendar, ready, time, redo)[1]
    window = next_window(calendar.ends, end)
    opens = calendar.ends[window - 1] if window else 0
    return end, opens, calendar.starts[window] if window < len(calendar.ends) else NEVER
