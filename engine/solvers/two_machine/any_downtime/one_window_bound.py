"""A bound on total completion time for many jobs, from a shop in the paper's setting."""

from collections.abc import Callable

import numpy as np

from engine.base.arrays import Ints
from engine.search.budget import Budget
from engine.search.windows import Calendar, make_calendar
from engine.solvers.two_machine.any_downtime.clock import make_clock
from engine.solvers.two_machine.shop import FlowShop
from engine.solvers.two_machine.total_completion.sorting_bound import SHARES, part_of, sorting_bound

# With fewer jobs the bound table is stronger, and with more the multipliers on time are as strong.
TABLE_JOBS, MOST_JOBS = 50, 200
SHARE_OF_TIME, MOST_SECONDS = 0.25, 30.0
# The relaxed shop must keep this share of the sorting bound to be worth the time.
WORTHWHILE = 0.997


def relaxed_bound(
    shop: FlowShop, budget: Budget, bound_of: Callable[[FlowShop, Budget], int]
) -> int:
    """In grains. `bound_of` bounds a shop in the paper's setting.

    It gets whichever promises more: the shop with only machine 1's most harmful window, or the
    shop without downtime, to which each position's least delay is then added.
    """
    if not TABLE_JOBS < len(shop.first) <= MOST_JOBS or budget.expired:
        return 0
    free = shop._replace(down1=make_calendar(()), down2=make_calendar(()), redo=0)
    options = [(free, int(least_delays(shop, _earliest_ends(shop)).sum()))]
    if len(shop.down1.starts):
        options.append((free._replace(down1=_most_harmful_window(shop)), 0))
    relaxed, delays = max(options, key=lambda option: sorting_bound(option[0]) + option[1])
    if sorting_bound(relaxed) + delays < WORTHWHILE * sorting_bound(shop):
        return 0
    # A shop that loses part of its work counts in ticks; this one need not.
    times = (relaxed.first, relaxed.second, *relaxed.down1[:2])
    grain = int(np.gcd.reduce(np.concatenate(times))) or 1
    relaxed = relaxed._replace(
        first=shop.first // grain, second=shop.second // grain, down1=relaxed.down1.coarsened(grain)
    )
    with budget.part(min(SHARE_OF_TIME * budget.remaining, MOST_SECONDS)) as part:
        return bound_of(relaxed, part) * grain + delays


def least_delays(shop: FlowShop, ends: Ints) -> Ints:
    """How much later a job ends at least, if without downtime it would end at `ends` or after.

    The work that leads to its end runs on machine 1 up to some moment, and on machine 2 from then
    on. So it gets no more time than machine 2's clock shows, plus machine 1's greatest lead.
    """
    clock1, clock2 = make_clock(shop.down1), make_clock(shop.down2)
    moments = np.unique(np.concatenate(([0], *shop.down1[:2], *shop.down2[:2])))
    worked2 = clock2.worked_by(moments)
    leads = np.maximum.accumulate(clock1.worked_by(moments) - worked2)
    lead = leads[np.maximum(np.searchsorted(worked2 + leads, ends) - 1, 0)]
    return np.minimum(clock1.time_of(ends), clock2.time_of(ends - lead)) - ends


def _earliest_ends(shop: FlowShop) -> Ints:
    """For each position, without downtime: the best blend of the two machines' least work."""
    first, second, ends = shop.first, shop.second, np.zeros_like(shop.first)
    for share in range(0, SHARES + 1, 2):
        rest = SHARES - share
        work = np.cumsum(np.sort(part_of(first, share) + part_of(second, rest)))
        ends = np.maximum(ends, work + part_of(second, share).min() + part_of(first, rest).min())
    return ends


def _most_harmful_window(shop: FlowShop) -> Calendar:
    down = shop.down1
    delayed = len(shop.first) - np.searchsorted(np.sort(shop.first).cumsum(), down.starts, "right")
    window = [int(np.argmax((down.ends - down.starts) * delayed.astype(float)))]
    return Calendar(down.starts[window], down.ends[window], np.ones(1, np.bool_))
