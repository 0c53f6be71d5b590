"""Johnson's order, Yang and Lu's H1 with its two orders, and Lee's heuristics."""

from fractions import Fraction

import numpy as np

from engine.base.arrays import Ints
from engine.model.time import readable
from engine.search.method import Guarantee
from engine.solvers.two_machine.makespan.timing import (
    falling_ratio_order,
    loses_no_work,
    makespan,
    plain_optimum,
)
from engine.solvers.two_machine.shop import FlowShop, completion_times, johnson_order

_LOSES_WORK = Guarantee(None, "No guarantee: it needs downtime at which no work is lost.")


def johnson(shop: FlowShop) -> Ints:
    return johnson_order(shop.first, shop.second)


def longest_first(shop: FlowShop) -> Ints:
    """The paper's sigma 1: the longest job on machine 2, then the rest as given."""
    longest = int(shop.second.argmax())
    return np.concatenate(([longest], np.delete(np.arange(len(shop.first)), longest)))


def ratio_order(shop: FlowShop) -> Ints:
    """The paper's sigma 2."""
    return falling_ratio_order(shop)


def h1(shop: FlowShop) -> Ints:
    orders = longest_first(shop), ratio_order(shop)
    return min(orders, key=lambda order: makespan(shop, order))


def lee(shop: FlowShop) -> Ints:
    """Lee's heuristics for one window, as second-hand accounts give their steps.

    Source: Lee, "Minimizing the makespan in the two-machine flowshop scheduling problem with an
    availability constraint" (1997).
    """
    orders = [johnson(shop), by_ratio := ratio_order(shop)]
    if len(shop.down1.starts):
        ends1, ends2 = completion_times(shop, by_ratio)
        last_run = int(np.flatnonzero(ends1[1:] > ends2[:-1]).max(initial=-1)) + 1
        orders.append(np.append(by_ratio[last_run], np.delete(by_ratio, last_run)))
    return min(orders, key=lambda order: makespan(shop, order))


def lee_guarantee(shop: FlowShop) -> Guarantee:
    windows1, windows2 = len(shop.down1.starts), len(shop.down2.starts)
    if windows1 + windows2 == 0:
        return Guarantee(Fraction(1), "Optimal: there is no downtime.")
    if windows1 + windows2 > 1:
        return Guarantee(None, f"No guarantee: it needs one window, not {windows1 + windows2:,}.")
    if not loses_no_work(shop):
        return _LOSES_WORK
    ratio, machine = (Fraction(3, 2), 1) if windows1 else (Fraction(4, 3), 2)
    return Guarantee(
        ratio,
        f"At most {ratio} of the optimum: there is one window, on machine {machine}, and no work "
        "is lost. The ratio is Lee's; the steps are from second-hand accounts.",
    )


def johnson_guarantee(shop: FlowShop) -> Guarantee:
    early1, early2 = shop.down1.starts < shop.first.sum(), shop.down2.starts < plain_optimum(shop)
    if not (early1.any() or early2.any()):
        return Guarantee(Fraction(1), "Optimal: no downtime delays any job.")
    if len(shop.down2.starts):
        return Guarantee(None, "No guarantee: it needs a machine 2 without downtime.")
    if not shop.resumable(shop.down1):
        return _LOSES_WORK
    return Guarantee(
        Fraction(2), "At most twice the optimum: only machine 1 has downtime, and no work is lost."
    )


def h1_guarantee(shop: FlowShop) -> Guarantee:
    """Theorem 1."""
    if not loses_no_work(shop):
        return _LOSES_WORK
    holds = "At most 3/2 of the optimum: no work is lost, and machine 2"
    if not len(shop.down2.ends):
        return Guarantee(Fraction(3, 2), f"{holds} has no downtime.")
    reopens, plain = shop.in_units(shop.down2.ends[-1]), shop.in_units(plain_optimum(shop))
    deadline = f"before {readable(plain)}, the best makespan without downtime"
    if reopens < plain:
        return Guarantee(Fraction(3, 2), f"{holds}'s last window ends {deadline}.")
    return Guarantee(
        None,
        f"No guarantee: machine 2's last window ends at {readable(reopens)}, not {deadline}.",
    )
