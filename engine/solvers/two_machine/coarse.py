"""A stand-in for a shop whose total completion times would pass 64 bits."""

from engine.base.limits import MAX_TOTAL
from engine.model.time import TICKS
from engine.search.windows import Calendar
from engine.solvers.two_machine.shop import FlowShop

# Bounds blend totals in whole shares, and lose precision without this room.
_HEADROOM = 32


def totals_fit(shop: FlowShop) -> bool:
    return shop.horizon() * len(shop.first) < MAX_TOTAL


def fitted(shop: FlowShop) -> FlowShop:
    """The shop itself if its totals fit, or else the shop coarsened by a power of ten."""
    if totals_fit(shop):
        return shop
    excess = shop.horizon() * len(shop.first) * _HEADROOM // MAX_TOTAL
    return coarsened(shop, 10 ** len(str(excess)))


def coarsened(shop: FlowShop, factor: int) -> FlowShop:
    """A shop with a larger grain in which no job of any order ends later, so its bounds hold.

    Times round down and windows shrink. Work to redo rounds up to the new grain, so a window
    that costs a part of the progress ends one grain sooner still.
    """

    def shrunk(down: Calendar) -> Calendar:
        starts = -(-down.starts // factor)
        ends = down.ends // factor - (down.crossable & (0 < shop.redo < TICKS))
        kept = starts < ends
        return Calendar(starts[kept], ends[kept], down.crossable[kept])

    return FlowShop(
        shop.first // factor,
        shop.second // factor,
        shrunk(shop.down1),
        shrunk(shop.down2),
        shop.redo,
        shop.grain * factor,
    )
