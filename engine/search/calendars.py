"""A shop's stops in the simpler form that the two-machine and two-job kernels read."""

import numpy as np

from engine.model.shop import Shop
from engine.model.time import TICKS
from engine.search.windows import Calendar


def shop_calendar(shop: Shop, machine: int) -> tuple[Calendar, dict[int, int]] | None:
    """A machine's calendar in ticks, and the share lost at a crossable window for each `redo`.

    A window is not crossable if every step would lose all there. The result is None if some step
    loses different shares at the other windows, which a `Calendar` cannot express.
    """
    stops = shop.machines[machine].stops
    redos = {step.redo for step in shop.steps if step.choices[0].machine == machine}
    kinds = {stop[2:]: stop for stop in stops}
    crossable = {
        kind: stop
        for kind, stop in kinds.items()
        if any(stop.share_lost(redo) < TICKS for redo in redos)
    }
    shares = {redo: {stop.share_lost(redo) for stop in crossable.values()} for redo in redos}
    if any(len(lost) > 1 for lost in shares.values()):
        return None
    calendar = Calendar(
        np.array([stop.start for stop in stops], np.int64),
        np.array([stop.end for stop in stops], np.int64),
        np.array([stop[2:] in crossable for stop in stops], np.bool_),
    )
    return calendar, {redo: min(lost, default=TICKS) for redo, lost in shares.items()}
