"""The three shortest-first rules, and Huo and Zhao's guarantees for them (Lemmas 2.1 to 2.4)."""

from collections.abc import Callable
from fractions import Fraction
from functools import wraps

import numpy as np

from engine.base.arrays import Ints
from engine.search.method import Guarantee
from engine.solvers.two_machine.shop import FlowShop

PAPER_SETTING = "at most one window, on machine 1, with no work lost"


def in_paper_setting(shop: FlowShop) -> bool:
    return len(shop.down1.starts) <= 1 and not len(shop.down2.starts) and shop.resumable(shop.down1)


def single_window(shop: FlowShop) -> tuple[int, int]:
    """The start and length of the window in the paper's setting.

    Where no window delays any job, it is an empty one at the end of machine 1's work.
    """
    work, down = int(shop.first.sum()), shop.down1
    if not len(down.starts) or down.starts[0] >= work:
        return work, 0
    return int(down.starts[0]), int(down.ends[0] - down.starts[0])


def spt(shop: FlowShop) -> Ints:
    return np.argsort(shop.first + shop.second, kind="stable")


def spt_a(shop: FlowShop) -> Ints:
    return np.argsort(shop.first, kind="stable")


def spt_b(shop: FlowShop) -> Ints:
    return np.argsort(shop.second, kind="stable")


def _needs_paper_setting(
    guarantee: Callable[[FlowShop], Guarantee],
) -> Callable[[FlowShop], Guarantee]:
    @wraps(guarantee)
    def checked(shop: FlowShop) -> Guarantee:
        if not in_paper_setting(shop):
            return Guarantee(None, f"No guarantee: it needs {PAPER_SETTING}.")
        return guarantee(shop)

    return checked


@_needs_paper_setting
def spt_guarantee(shop: FlowShop) -> Guarantee:
    first, starts = shop.first, shop.down1.starts
    if not len(starts) or starts[0] >= first.sum():
        return Guarantee(Fraction(2), "At most twice the optimum: no downtime delays any job.")
    if starts[0] < first.min():
        return Guarantee(
            Fraction(2), "At most twice the optimum: no job can leave machine 1 before the window."
        )
    if starts[0] >= first[spt(shop)[0]]:
        return Guarantee(
            Fraction(len(first)),
            f"At most {len(first):,} times the optimum, the number of jobs: the shortest job "
            "leaves machine 1 before the window.",
        )
    return Guarantee(
        None,
        "No guarantee: some job fits on machine 1 before the window, but the shortest does not.",
    )


@_needs_paper_setting
def spt_a_guarantee(shop: FlowShop) -> Guarantee:
    first, second = shop.first, shop.second
    if second.min() == second.max():
        return Guarantee(Fraction(1), "Optimal: all times on machine 2 are equal.")
    if (first >= second).all():
        return Guarantee(Fraction(1), "Optimal: no job is longer on machine 2 than on machine 1.")
    return Guarantee(
        None,
        "No guarantee: it needs equal times on machine 2, or no job that is longer on machine 2 "
        "than on machine 1.",
    )


@_needs_paper_setting
def spt_b_guarantee(shop: FlowShop) -> Guarantee:
    if shop.first.min() == shop.first.max():
        return Guarantee(
            Fraction(7, 3), "At most 7/3 of the optimum: all times on machine 1 are equal."
        )
    return Guarantee(None, "No guarantee: it needs equal times on machine 1.")
