"""Simulated annealing when work can be lost."""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import kernel
from engine.base.limits import NEVER
from engine.search.budget import interrupted
from engine.search.moves import Cooling, allowance, finish, pick_move, scrambled, source
from engine.solvers.two_machine.shop import FlowShop


@kernel
def anneal_losses(shop: FlowShop, best: Ints, bound: int, cooling: Cooling, flag: Ints) -> None:
    """Improve the order `best` in place. It stops early at a makespan of `bound`."""
    count = len(best)
    order, trial = best.copy(), best.copy()
    # Entry k is when the machine has finished k jobs.
    ends1, ends2 = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int64)
    new1, new2 = ends1.copy(), ends2.copy()
    opens1 = closes1 = opens2 = closes2 = 0
    shortest, bits = NEVER, cooling.seed
    # Move 0 times the order as it stands.
    low, high, kind = 0, 0, 2
    for move in range(cooling.moves):
        if interrupted(flag) or shortest <= bound:
            return
        if move:
            bits = scrambled(bits)
            low, high, kind = pick_move(bits, count, count)
        end1, end2, position = ends1[low], ends2[low], low
        while position < count:
            job = trial[position] = order[source(position, low, high, kind)]
            if opens1 <= end1 and end1 + shop.first[job] <= closes1:
                end1 += shop.first[job]
            else:
                end1, opens1, closes1 = finish(shop.down1, end1, shop.first[job], shop.redo)
            end2 = max(end1, end2)
            if opens2 <= end2 and end2 + shop.second[job] <= closes2:
                end2 += shop.second[job]
            else:
                end2, opens2, closes2 = finish(shop.down2, end2, shop.second[job], shop.redo)
            position += 1
            new1[position], new2[position] = end1, end2
            if move and position > high and end1 == ends1[position] and end2 == ends2[position]:
                break
        if move and end2 - ends2[position] > allowance(bits, cooling, move):
            continue
        for index in range(low, position):
            order[index] = trial[index]
            ends1[index + 1], ends2[index + 1] = new1[index + 1], new2[index + 1]
        if ends2[count] < shortest:
            shortest = ends2[count]
            for index in range(count):
                best[index] = order[index]
