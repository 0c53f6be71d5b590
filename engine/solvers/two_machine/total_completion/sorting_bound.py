"""A lower bound from sorting alone. It holds for any downtime, and is instant at any size."""

import numpy as np

from engine.base.arrays import Ints
from engine.base.limits import MAX_TOTAL
from engine.search.windows import Calendar
from engine.solvers.two_machine.shop import FlowShop, place_all

SHARES = 16


def shortest_first_ends(calendar: Calendar, ready: int, times: Ints) -> Ints:
    """As if no work were lost, so that no order has an earlier k-th end."""
    resumable = calendar._replace(crossable=np.ones_like(calendar.crossable))
    return place_all(resumable, np.full(len(times), ready), np.sort(times), 0)[1]


def _least_delays(calendar: Calendar, ready: int, times: Ints) -> Ints:
    """For each k, how long a machine must have stood still before it ends k operations."""
    return shortest_first_ends(calendar, ready, times) - np.cumsum(np.sort(times))


def sorting_bound(shop: FlowShop) -> int:
    """A bound in grains.

    The k-th job ends no earlier than machine 1's work on k jobs plus its own second time, and no
    earlier than machine 2's work on k jobs. So it ends no earlier than any blend of the two, and
    a blend is smallest for the k jobs whose blended times are smallest.
    """
    unit = 1 if shop.horizon() * len(shop.first) * SHARES < MAX_TOTAL else SHARES
    delays1 = _least_delays(shop.down1, 0, shop.first) // unit
    delays2 = _least_delays(shop.down2, int(shop.first.min()), shop.second) // unit
    first, second = shop.first // unit, shop.second // unit
    one_blend, own_blends = 0, np.zeros_like(first)
    for share in range(SHARES + 1):
        rest = SHARES - share
        work = np.cumsum(np.sort(share * first + rest * second))
        ends = work + share * delays1 + rest * delays2
        one_blend = max(one_blend, int(ends.sum()) + share * int(second.sum()))
        own_blends = np.maximum(own_blends, ends + share * second.min())
    return max(-(-one_blend // SHARES), int((-(-own_blends // SHARES)).sum())) * unit


def blended_ends(shop: FlowShop, delays1: Ints, delays2: Ints) -> Ints:
    """For each position, the best blend of the machines' least work, each with its delay there."""
    ends = np.zeros_like(shop.first)
    for share in range(SHARES + 1):
        rest = SHARES - share
        work = np.cumsum(np.sort(part_of(shop.first, share) + part_of(shop.second, rest)))
        ends = np.maximum(ends, work + part_of(delays1, share) + part_of(delays2, rest))
    return ends


def part_of(times: Ints, share: int) -> Ints:
    """So many SHARES of each time, rounded down, with no product that could overflow."""
    return times // SHARES * share + times % SHARES * share // SHARES
