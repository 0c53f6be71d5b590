"""How far each rule can be from the optimum, on the shops where that is proven."""

from fractions import Fraction

from engine.model.shop import Shop
from engine.search.method import Guarantee
from engine.solvers.flow_line.rules import time_table

_PLAIN = "no releases, changeovers or fixed positions"


def _none(premise: str) -> Guarantee:
    return Guarantee(None, f"No guarantee here: it needs {premise}.")


def _optimal(reason: str) -> Guarantee:
    return Guarantee(Fraction(1), f"Optimal: {reason}.")


def _within(ratio: int, reason: str) -> Guarantee:
    if ratio == 1:
        return _optimal(reason)
    return Guarantee(Fraction(ratio), f"At most {ratio} times the optimum: {reason}.")


def only_pauses(shop: Shop) -> bool:
    """Whether the only extra is stops that all machines share and that lose nothing."""
    return shop.has_only("stops") and shares_stops(shop)


def shares_stops(shop: Shop) -> bool:
    return len({tuple(stop[:2] for stop in machine.stops) for machine in shop.machines}) == 1


def any_order(shop: Shop) -> Guarantee:
    """Some machine works at every moment, so the makespan is at most the sum of all loads."""
    if shop.objective != "makespan" or not shop.has_only("skips"):
        return _none(f"the makespan as the goal, no downtime, and {_PLAIN}")
    return _within(len(shop.machines), "this holds for any order, as some machine always works")


def spt(shop: Shop) -> Guarantee:
    if shop.objective != "total_completion":
        return any_order(shop) if shop.objective == "makespan" else _none("total completion time")
    if len(shop.machines) == 1 and only_pauses(shop):
        return _optimal("one machine that loses no work")
    return _by_total_time(shop)


def wspt(shop: Shop) -> Guarantee:
    if shop.objective == "weighted_completion":
        return _by_total_time(shop)
    return any_order(shop) if shop.objective == "makespan" else _none("weighted completion time")


def _by_total_time(shop: Shop) -> Guarantee:
    """The order is optimal for one machine that does all steps, which is m times slower at most."""
    if not shop.has_only("skips"):
        return _none(f"a line without downtime, and {_PLAIN}")
    return _within(len(shop.machines), "the line has plain times, and this is its machine count")


def edd(shop: Shop) -> Guarantee:
    if shop.objective == "makespan":
        return any_order(shop)
    if shop.objective == "max_lateness" and len(shop.machines) == 1 and only_pauses(shop):
        return _optimal("Jackson's rule, on one machine that loses no work")
    return _none(f"maximum lateness on one machine that loses no work, and {_PLAIN}")


def moore(shop: Shop) -> Guarantee:
    weights = {job.weight for job in shop.jobs if job.due is not None}
    if shop.objective == "late_jobs" and len(weights) == 1 and only_pauses(shop):
        return _optimal("one machine that loses no work, and equal weights")
    return _none(f"late jobs as the goal, equal weights, no lost work, and {_PLAIN}")


def johnson(shop: Shop) -> Guarantee:
    if shop.objective != "makespan" or not only_pauses(shop):
        return _none(
            f"the makespan as the goal, no skipped machines, {_PLAIN}, and no downtime but "
            "pauses that all machines share"
        )
    if len(shop.machines) <= 2:
        return _optimal("Johnson's theorem")
    first, middle, last = zip(*time_table(shop), strict=True)
    if max(middle) <= max(min(first), min(last)):
        return _optimal(
            "no time on the middle machine exceeds the shortest on the first, or on the last"
        )
    return _none(
        "the middle machine's longest time to be at most the shortest on the first or on the last"
    )


def cds(shop: Shop) -> Guarantee:
    if shop.objective != "makespan" or not shop.has_only():
        return any_order(shop)
    return _within(-(-len(shop.machines) // 2), "half the number of machines, rounded up")
