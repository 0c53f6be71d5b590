"""The best order of a few jobs when machine 1 loses no work: a table over all subsets."""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import kernel
from engine.search.windows import place
from engine.solvers.two_machine.shop import FlowShop

FEW_JOBS = 10


@kernel
def best_order(shop: FlowShop, order: Ints) -> int:
    """Write an optimal order into `order`, and return its makespan.

    A subset leaves machine 1 at the same time in any order, so only its earliest end on machine 2
    matters.
    """
    count = len(order)
    end1, end2 = np.zeros(1 << count, np.int64), np.zeros(1 << count, np.int64)
    last = np.zeros(1 << count, np.int64)
    for subset in range(1, 1 << count):
        end2[subset] = -1
        for job in range(count - 1, -1, -1):
            if subset >> job & 1:
                rest = subset ^ (1 << job)
                if end2[subset] < 0:
                    end1[subset] = place(shop.down1, end1[rest], shop.first[job], shop.redo)[1]
                ready = max(end1[subset], end2[rest])
                end = place(shop.down2, ready, shop.second[job], shop.redo)[1]
                if end2[subset] < 0 or end < end2[subset]:
                    end2[subset], last[subset] = end, job
    subset = len(last) - 1
    for position in range(count - 1, -1, -1):
        order[position] = last[subset]
        subset ^= 1 << last[subset]
    return end2[-1]
