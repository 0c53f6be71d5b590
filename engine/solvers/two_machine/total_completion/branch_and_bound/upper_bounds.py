"""The paper's upper bounds: the three rules, and random orders improved by interchanges."""

from random import Random

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.search.budget import interrupted
from engine.solvers.two_machine.total_completion.branch_and_bound.node import PaperShop, end_after

RANDOM_ORDERS = 10
MOST_SWEEPS = 20
SWAPS_PER_SWEEP = 1_500


def starting_orders(shop: PaperShop, flag: Ints) -> dict[str, Ints]:
    """By the name of each upper bound. The random orders are always the same."""
    count, random = len(shop.first), Random(0)
    orders = [np.array(random.sample(range(count), count), np.int64) for _ in range(RANDOM_ORDERS)]
    reach = SWAPS_PER_SWEEP // count
    interchanged = min(orders, key=lambda order: _interchange(shop, order, reach, flag))
    return {
        "spt": shop.by_sum,
        "spt_a": np.arange(count),
        "spt_b": shop.by_second,
        "interchange": interchanged,
    }


@lean_kernel
def total_of(shop: PaperShop, order: Ints) -> int:
    work = end2 = total = 0
    for job in order:
        end2 = end_after(shop, work, end2, job)
        work, total = work + shop.first[job], total + end2
    return total


@lean_kernel
def _interchange(shop: PaperShop, order: Ints, reach: int, flag: Ints) -> int:
    """Swap jobs up to `reach` apart while that helps; return the total."""
    best = total_of(shop, order)
    for _ in range(MOST_SWEEPS if reach else 0):
        before = best
        for low in range(len(order)):
            if interrupted(flag):
                return best
            for high in range(low + 1, min(len(order), low + reach + 1)):
                order[low], order[high] = order[high], order[low]
                total = total_of(shop, order)
                if total >= best:
                    order[low], order[high] = order[high], order[low]
                best = min(best, total)
        if best == before:
            break
    return best
