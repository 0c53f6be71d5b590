"""Each online method's solution, once it is known what it will be told."""

from collections.abc import Callable
from fractions import Fraction

from engine.base.errors import quoted
from engine.model.time import TICKS, readable, to_number
from engine.problems.semi_online.instance import SemiOnlineInstance
from engine.problems.semi_online.premise import Foresight
from engine.search.method import Solution
from engine.solvers.semi_online.online import plan_from, reveal
from engine.solvers.semi_online.policies import H2, CompactH2, FirstComeFirstServed

OnlineRun = Callable[[SemiOnlineInstance, Foresight], Solution]


def h2(instance: SemiOnlineInstance, known: Foresight) -> Solution:
    shop, names = instance.shop, instance.job_names
    policy = H2(known.horizon, shop.down1.in_ticks(shop.grain), shop.down2.in_ticks(shop.grain))
    placements = reveal(instance.shop, policy)
    placed, horizon = len(placements), readable(Fraction(known.horizon, TICKS))
    details = {"known_optimum": to_number(known.announced), "jobs_placed": placed}
    notes = []
    if policy.overrun is not None:
        notes.append(
            f"H2 overruns: job {quoted(names[policy.overrun])} ends after {horizon}, which is 1.5 "
            "times the known optimum."
        )
    if placed < len(names):
        notes.append(
            f"H2 has no room for job {quoted(names[placed])} (arrival {placed + 1:,}): between 0 "
            f"and {horizon} it would collide with the jobs already placed, or start before 0. "
            "Compact H2 keeps the same order and always has a schedule."
        )
        return Solution(None, notes=notes, details=details)
    return Solution(plan_from(placements), notes=notes, details=details)


def h2_compact(instance: SemiOnlineInstance, known: Foresight) -> Solution:
    details = {"known_optimum": to_number(known.announced)}
    return Solution(plan_from(reveal(instance.shop, CompactH2())), details=details)


def arrival(instance: SemiOnlineInstance, _: Foresight | None = None) -> Solution:
    return Solution(plan_from(reveal(instance.shop, FirstComeFirstServed())))


ONLINE_RUNS: dict[str, OnlineRun] = {"h2": h2, "h2_compact": h2_compact, "arrival": arrival}
