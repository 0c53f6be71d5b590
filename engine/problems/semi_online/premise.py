"""What is known of the optimum in advance, and whether H2's guarantee applies."""

from fractions import Fraction
from typing import NamedTuple

from engine.model.time import TICKS, readable, to_ticks
from engine.problems.semi_online.instance import SemiOnlineInstance
from engine.search.method import Guarantee

RATIO = Fraction(3, 2)


class Foresight(NamedTuple):
    """The offline optimum lies from `bound` to `best`. Online methods are told `announced`."""

    announced: Fraction
    bound: Fraction
    best: Fraction

    @classmethod
    def of(cls, instance: SemiOnlineInstance, bound: Fraction, best: Fraction) -> "Foresight":
        given = instance.optimum
        return cls(best if given is None else Fraction(to_ticks(given), TICKS), bound, best)

    @property
    def horizon(self) -> int:
        """H2's last tick. Times are whole ticks, so rounding down takes no room away."""
        return int(self.announced * RATIO * TICKS)


def guarantee(instance: SemiOnlineInstance, known: Foresight) -> Guarantee:
    faults = [*_faults_of_optimum(instance, known), *_faults_of_downtime(instance, known)]
    if faults:
        return Guarantee(None, f"No guarantee: {'; '.join(faults)}.")
    return Guarantee(
        RATIO,
        f"At most 3/2 of the optimum: the optimum, {readable(known.best)}, is known, and the only "
        "downtime, if any, is on machine 2 and ends by half of it.",
    )


def wrong_figure(known: Foresight) -> str | None:
    """Why the user's optimum cannot be right, if that is proven."""
    if known.bound <= known.announced <= known.best:
        return None
    side = "small" if known.announced < known.bound else "large"
    given = readable(known.announced)
    return f"the given optimum, {given}, is wrong (too {side}): the optimum is {_range(known)}"


def _range(known: Foresight) -> str:
    bound, best = readable(known.bound), readable(known.best)
    return best if bound == best else f"between {bound} and {best}"


def _faults_of_optimum(instance: SemiOnlineInstance, known: Foresight) -> list[str]:
    if fault := wrong_figure(known):
        return [fault]
    if known.bound == known.best:
        return []
    used = "the best makespan found" if instance.optimum is None else "the given figure"
    return [f"the optimum could not be proven in time (it is {_range(known)}), so {used} stands in"]


def _faults_of_downtime(instance: SemiOnlineInstance, known: Foresight) -> list[str]:
    shop, faults = instance.shop, []
    if len(shop.down1.ends):
        faults.append("machine 1 has downtime, and the premise allows none")
    if len(shop.down2.ends) > 1:
        faults.append(f"machine 2 has {len(shop.down2.ends):,} windows, and the premise allows one")
    if len(shop.down2.ends) and (end := shop.in_units(shop.down2.ends[-1])) > known.best / 2:
        faults.append(
            f"machine 2's downtime ends at {readable(end)}, after half the optimum "
            f"({readable(known.best / 2)})"
        )
    return faults
