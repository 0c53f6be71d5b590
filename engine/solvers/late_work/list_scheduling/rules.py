"""The fifteen selection rules of the paper's Table 1. Ties go to the job that is listed first."""

from collections.abc import Callable

import numpy as np

from engine.base.arrays import Ints
from engine.solvers.late_work.list_scheduling.algorithm import Ranking
from engine.solvers.late_work.list_scheduling.dynamic_ranking import (
    LEAST_SPARE,
    MOST_SPARE,
    SHARE,
    dynamic_ranking,
)
from engine.solvers.late_work.shop import LateShop

_SEED = 0


def _lowest(key: Callable[[LateShop], Ints]) -> Ranking:
    return lambda shop, _: np.argsort(key(shop), kind="stable")


def _dynamic(kind: int, factor: Callable[[LateShop], int | Ints]) -> Ranking:
    return lambda shop, budget: dynamic_ranking(shop, budget, kind, factor(shop))


def _shuffled(shop: LateShop) -> Ints:
    # RandomState's stream is the same in every version of NumPy.
    return np.random.RandomState(_SEED).permutation(len(shop.first))


# A rule's name, what it selects first, and its ranking.
RULES: tuple[tuple[str, str, Ranking], ...] = (
    ("s1", "largest weight", _lowest(lambda shop: -shop.weight)),
    ("s2", "largest weighted time", _lowest(lambda s: -s.weight * (s.first + s.second))),
    ("s3", "shortest on machine 1", _lowest(lambda shop: shop.first)),
    ("s4", "longest on machine 1", _lowest(lambda shop: -shop.first)),
    ("s5", "shortest in total", _lowest(lambda shop: shop.first + shop.second)),
    ("s6", "largest weighted time 1", _lowest(lambda shop: -shop.weight * shop.first)),
    ("s7", "largest weighted time 2", _lowest(lambda shop: -shop.weight * shop.second)),
    ("s8", "earliest in Johnson's order", lambda shop, _: shop.johnson),
    ("s9", "random choice", _lowest(_shuffled)),
    ("d1", "least share of time left", _dynamic(SHARE, lambda _: 1)),
    ("d2", "least weighted share", _dynamic(SHARE, lambda shop: shop.weight)),
    ("d3", "largest share of time left", _dynamic(SHARE, lambda _: -1)),
    ("d4", "largest weighted share", _dynamic(SHARE, lambda shop: -shop.weight)),
    ("d5", "most time to spare", _dynamic(MOST_SPARE, lambda _: 1)),
    ("d6", "least time to spare", _dynamic(LEAST_SPARE, lambda _: -1)),
)
