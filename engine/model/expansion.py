"""From shifts that repeat without end to the finite list of stops that solvers take.

A shop that is expanded up to a tick is exact for any plan that ends by then. Past that tick it
has no stops, so it is a relaxation: its bounds hold for the real shop too.
"""

from collections import Counter
from dataclasses import replace

from engine.model.shop import Machine, Shop
from engine.model.stops import Stop, merged


def stops_until(machine: Machine, until: int) -> tuple[Stop, ...]:
    """The machine's windows and breaks that start at `until` or before."""
    windows = tuple(stop for stop in machine.stops if stop.start <= until)
    breaks = machine.shifts.breaks(until) if machine.shifts else ()
    return merged((*windows, *breaks)) if windows and breaks else windows or breaks


def expanded(shop: Shop, until: int) -> Shop:
    """The shop with its breaks up to `until` as stops. One without shifts stays as it is."""
    if not shop.has_shifts:
        return shop
    machines = (m._replace(stops=stops_until(m, until), shifts=None) for m in shop.machines)
    return replace(shop, machines=tuple(machines))


def common_breaks(shop: Shop, until: int) -> list[tuple[int, int]]:
    """The stretches before `until` in which no machine has a shift: a chart folds them away."""
    weeks = {machine.shifts for machine in shop.machines}
    changes = Counter[int]()
    for week in weeks:
        for stop in week.breaks(until) if week else ():
            changes[stop.start] += 1
            changes[stop.end] -= 1
    stretches, resting, since = [], 0, 0
    for tick in sorted(changes):
        if resting == len(weeks) and since < until:
            stretches.append((since, min(tick, until)))
        resting, since = resting + changes[tick], tick
    return stretches


def first_horizon(shop: Shop) -> int:
    """A guess at how far a plan of a shop with shifts reaches. Whoever uses it must check it."""
    assert shop.clock is not None
    week, loads = shop.clock.week, [0] * len(shop.machines)
    setups = [max(machine.setups.values(), default=0) for machine in shop.machines]
    for step in shop.steps:
        for machine, time in step.choices:
            loads[machine] += (time + setups[machine]) // len(step.choices)
    busiest = max(
        load * week // (machine.count * ((machine.shifts and machine.shifts.ticks_a_week) or week))
        for machine, load in zip(shop.machines, loads, strict=True)
    )
    ready = max((step.release for step in shop.steps), default=0)
    return min(ready + 2 * busiest + week, shop.clock.limit)
