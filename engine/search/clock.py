"""One operation among a machine's stops: its earliest end, its latest start, and working time."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, kernel_with
from engine.base.limits import NEVER
from engine.model.shop import Shop
from engine.model.time import TICKS
from engine.search.shop_arrays import END, START, Stops, earliest_span, share_lost, stop_arrays

# A further column of the stops: how long the machine was down before.
DOWN_BEFORE = 4

_MOST_BUCKETS = 2_000_000


# Few operations meet a stop. A call keeps that case out of the hot loops.
_rare_kernel = kernel_with(_nrt=False, error_model="numpy", no_cpython_wrapper=True)


class Clock(NamedTuple):
    """Stops, with an index: `buckets[machine, time >> shift]` is a row to start looking from.

    Each machine's rows end with a stop that never comes.
    """

    stops: Stops
    buckets: Ints
    shift: int


def clock_of(shop: Shop) -> Clock:
    first, rows = stop_arrays(shop)
    machines = len(shop.machines)
    wanted = min(max(16 * int(np.diff(first).max()), 256), _MOST_BUCKETS // machines)
    last = int(rows[:, END].max(initial=0))
    shift = (last // wanted).bit_length()
    edges = np.arange((last >> shift) + 1) << shift
    parts, buckets = [], []
    for machine in range(machines):
        own = rows[first[machine] : first[machine + 1]]
        down = np.concatenate(([0], np.cumsum(own[:, END] - own[:, START])))
        parts.append(np.column_stack((np.vstack((own, [NEVER, NEVER, 0, 0])), down)))
        buckets.append(first[machine] + machine + np.searchsorted(own[:, END], edges, "right"))
    stops = Stops(first + np.arange(machines + 1), np.ascontiguousarray(np.vstack(parts)))
    return Clock(stops, np.array(buckets, np.int64), shift)


@inner_kernel
def stop_after(clock: Clock, machine: int, time: int) -> int:
    """The row of the machine's first stop that ends after `time`."""
    row = clock.buckets[machine, min(max(time, 0) >> clock.shift, clock.buckets.shape[1] - 1)]
    while clock.stops.rows[row, END] <= time:
        row += 1
    return row


@inner_kernel
def worked(clock: Clock, machine: int, time: int) -> int:
    """The machine's working time before `time`: a clock that stands still during its stops."""
    row = stop_after(clock, machine, time)
    return min(time, clock.stops.rows[row, START]) - clock.stops.rows[row, DOWN_BEFORE]


@_rare_kernel
def _end_across(stops: Stops, machine: int, ready: int, time: int, redo: int) -> int:
    return earliest_span(stops, machine, ready, time, redo)[1]


@inner_kernel
def earliest_end(clock: Clock, machine: int, ready: int, time: int, redo: int) -> int:
    if ready + time <= clock.stops.rows[stop_after(clock, machine, ready), START]:
        return ready + time
    return _end_across(clock.stops, machine, ready, time, redo)


@_rare_kernel
def _start_across(stops: Stops, machine: int, row: int, end: int, time: int, redo: int) -> int:
    """Walk back from the stop in `row`, with the progress that is needed by `end`."""
    needed = time
    while row >= stops.first[machine] and end - needed < stops.rows[row, END]:
        if stops.rows[row, START] < end:
            needed -= max(end - stops.rows[row, END], 0)
            kept = TICKS - share_lost(stops, row, redo)
            if kept == 0 or needed // kept > time // TICKS:
                needed = time
            elif kept < TICKS:
                # Split so that the product stays within 64 bits.
                more = needed // kept * TICKS + (needed % kept * TICKS + kept - 1) // kept
                needed = min(more, time)
            end = stops.rows[row, START]
        row -= 1
    return end - needed


@inner_kernel
def latest_start(clock: Clock, machine: int, end: int, time: int, redo: int) -> int:
    """The latest moment at which an operation may be ready, if it is to be done by `end`."""
    row = stop_after(clock, machine, end - time)
    if end <= clock.stops.rows[row, START] or time == 0:
        return end - time
    return _start_across(clock.stops, machine, stop_after(clock, machine, end), end, time, redo)
