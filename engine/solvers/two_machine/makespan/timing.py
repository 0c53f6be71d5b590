"""Makespans of orders, in grains, and the order by ratio that rules and bounds share."""

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.two_machine.shop import FlowShop, completion_times, johnson_order, plain_ends


def makespan(shop: FlowShop, order: Ints) -> int:
    return int(completion_times(shop, order)[1][-1])


def plain_optimum(shop: FlowShop) -> int:
    """The best makespan if there were no downtime."""
    order = johnson_order(shop.first, shop.second)
    return int(plain_ends(shop.first, shop.second, order)[1][-1])


def falling_ratio_order(shop: FlowShop) -> Ints:
    """Jobs by falling second time over first time, compared exactly. Ties stay as given."""
    # Times are below 2**62, so two ratios that differ do so within 124 binary places.
    keys = [
        -((second << 124) // first) if first else -(1 << 187)
        for first, second in zip(shop.first.tolist(), shop.second.tolist(), strict=True)
    ]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64)


def loses_no_work(shop: FlowShop) -> bool:
    return shop.resumable(shop.down1) and shop.resumable(shop.down2)
