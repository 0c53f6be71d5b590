"""When should this maintenance start? One window is moved, and the shop is solved each time."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from engine.base.errors import InputError
from engine.model.time import TICKS, Number, from_ticks, readable, to_ticks
from engine.problems.availability.instance import AvailabilityInstance
from engine.schedule.result import Result


class Trial(NamedTuple):
    """The best value found with the window at `start`, and the bound that was proven there."""

    start: Number
    value: Fraction
    bound: Fraction

    @property
    def proven(self) -> bool:
        return self.value == self.bound


def trial_of(start: Number, result: Result) -> Trial:
    return Trial(start, result.exact_value or Fraction(0), result.exact_bound or Fraction(0))


def moved(instance: AvailabilityInstance, window: int, start: Number) -> AvailabilityInstance:
    """The instance with the window at this index starting at `start`, and as long as before."""
    windows, old = instance.downtime, instance.downtime[window]
    end = from_ticks(to_ticks(start) + to_ticks(old.end) - to_ticks(old.start))
    new = old.model_dump(mode="json") | {"start": start, "end": end}
    return instance.with_downtime([*windows[:window], new, *windows[window + 1 :]])


def suggested_range(instance: AvailabilityInstance, window: int) -> tuple[Number, Number]:
    """Round numbers, about a sixth of the busier machine's work or more around the start."""
    shop, start = instance.shop, to_ticks(instance.downtime[window].start)
    work = int(max(shop.first.sum(), shop.second.sum())) * shop.grain
    step = _round_step(work // 60, _finest_step(instance))
    middle = start // step * step
    return from_ticks(max(0, middle - 10 * step)), from_ticks(middle + 10 * step)


def starts_to_try(
    instance: AvailabilityInstance, window: int, earliest: Number, latest: Number, most: int
) -> list[Number]:
    """Both ends of the range, round starts between them, and the present start if it is within."""
    low, high, present = map(to_ticks, (earliest, latest, instance.downtime[window].start))
    if high < low:
        raise InputError(
            f"{readable(latest)} is before the earliest start, {readable(earliest)}. Swap them.",
            "Latest start",
        )
    step = _round_step(-((low - high) // max(most - 1, 1)), _finest_step(instance, low, high))
    ticks = {low, high, present, *range(-(-low // step) * step, high, step)}
    return [from_ticks(tick) for tick in sorted(ticks) if low <= tick <= high]


def best_trial(trials: Sequence[Trial], present: Number) -> Trial:
    """Of equally good starts, the one that moves the window least."""
    return min(trials, key=lambda trial: (trial.value, abs(trial.start - present)))


def verdict(trials: Sequence[Trial], present: Number, objective: str) -> str:
    """The outcome in words. `objective` is its label, such as "Makespan"."""
    best = best_trial(trials, present)
    now = next((trial for trial in trials if trial.start == present), None)
    which = (
        f"The present start, {readable(present)},"
        if best is now
        else f"A start at {readable(best.start)}"
    )
    rank = f"the best of the {len(trials)} starts" if len(trials) > 1 else "the only one"
    text = f"{which} is {rank} tried: "
    text += f"{objective.lower()} {readable(best.value)}"
    if now and now is not best:
        text += f", which is {readable(now.value - best.value)} less than at {readable(present)}"
    if any(trial.bound < best.value for trial in trials):
        return f"{text}. The starts that are not proven might do better with more time."
    return f"{text}."


def _finest_step(instance: AvailabilityInstance, *ticks: int) -> int:
    """The last decimal place that any time uses, in ticks."""
    shop, step = instance.shop, TICKS
    times = [shop.first, shop.second, *shop.down1[:2], *shop.down2[:2]]
    while any((t * shop.grain % step).any() for t in times) or any(t % step for t in ticks):
        step //= 10
    return step


def _round_step(least: int, finest: int) -> int:
    """The first of 1, 2, 5, 10, 20, ... times `finest` that is at least `least`."""
    steps = (finest * digit * 10**power for power in count() for digit in (1, 2, 5))
    return int(next(step for step in steps if step >= least))
