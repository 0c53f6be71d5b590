"""When all machines pause together and lose nothing, the makespan is that of a plain line on a
clock that skips the pauses.
"""

import numpy as np

from engine.model.shop import Shop
from engine.search.clock import DOWN_BEFORE
from engine.search.shop_arrays import END, START
from engine.solvers.flow_line.guarantees import shares_stops
from engine.solvers.flow_line.line import Line, without_stops


def can_skip_pauses(shop: Shop, line: Line) -> bool:
    # An operation that takes no time could end inside a pause, at its release.
    ends_in_pause = "releases" in shop.extras and (line.times == 0).any()
    applies = shop.objective == "makespan" and line.has_stops and "lost_work" not in shop.extras
    return applies and shares_stops(shop) and not ends_in_pause


def on_working_clock(line: Line) -> Line:
    rows = line.clock.stops.rows[: line.clock.stops.first[1]]
    following = np.searchsorted(rows[:, END], line.dates, "right")
    dates = np.minimum(line.dates, rows[following, START]) - rows[following, DOWN_BEFORE]
    return without_stops(line._replace(dates=dates))


def real_time(line: Line, worked: int) -> int:
    """The first moment by which the machines have worked this long."""
    rows = line.clock.stops.rows[: line.clock.stops.first[1]]
    following = np.searchsorted(rows[:, START] - rows[:, DOWN_BEFORE], worked)
    return worked + int(rows[following, DOWN_BEFORE])
