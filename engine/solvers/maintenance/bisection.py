"""Best-first branch and bound that halves the range of one task at a time.

A node's bound comes from the jobs' solver, on the shop with the tasks' compulsory parts as stops.
Once every range has one start left, that shop is the real one.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count

from engine.model.expansion import expanded
from engine.model.maintenance import NoRoomError, first_fit, fitted, last_fit
from engine.model.shop import Maintenance, Shop
from engine.solvers.maintenance.best import Best
from engine.solvers.maintenance.bounds import is_fixed, load_bound, relaxed
from engine.solvers.maintenance.enumeration import has_natural_optimum

Ranges = tuple[Maintenance, ...]

_SHARE_OF_A_NODE = 0.2


def bisect_ranges(best: Best) -> None:
    """Raises the bound until it meets the best value, or the time runs out. Needs a first bound."""
    shop, turn = best.shop, count()
    assert best.bound is not None
    until = max(task.latest for task in shop.maintenance)
    grain = expanded(shop, until).grain if has_natural_optimum(shop) else 1
    heap: list[tuple[Fraction, int, Ranges]] = [(best.bound, 0, shop.maintenance)]
    # The bounds of leaves that the solver could not prove.
    undecided: list[Fraction] = []
    while heap and not best.budget.expired:
        best.raise_bound(min([heap[0][0], *undecided]))
        parent_bound, _, tasks = heappop(heap)
        if best.rules_out(parent_bound):
            break
        for half in _halves(shop, tasks, grain):
            bound = _bound(best, replace(shop, maintenance=half), parent_bound)
            if bound is None or best.rules_out(bound):
                continue
            if all(map(is_fixed, half)):
                undecided.append(bound)
            else:
                # Among equal bounds the newest goes first, which reaches whole placements soon.
                heappush(heap, (bound, -next(turn), half))
    if best.scored:
        best.raise_bound(min([best.scored.value, *undecided, *(node[0] for node in heap)]))


def _halves(shop: Shop, tasks: Ranges, grain: int) -> Iterator[Ranges]:
    """The range with the most slack in two, each cut down to the starts that fit."""
    if all(map(is_fixed, tasks)):
        yield tasks
        return
    slacks = [task.latest - task.earliest - task.duration for task in tasks]
    task = tasks[index := slacks.index(max(slacks))]
    middle = (task.earliest + task.latest - task.duration) // (2 * grain) * grain
    for half in (
        task._replace(latest=middle + task.duration),
        task._replace(earliest=middle + grain),
    ):
        first, last = first_fit(shop, half), last_fit(shop, half)
        if first is not None and last is not None:
            narrowed = task._replace(earliest=first, latest=last + task.duration)
            yield (*tasks[:index], narrowed, *tasks[index + 1 :])


def _bound(best: Best, node: Shop, bound: Fraction) -> Fraction | None:
    """None if the node holds no plan."""
    starts: tuple[int, ...] = ()
    try:
        starts = fitted(node, node.maintenance)
    except NoRoomError as crowded:
        if crowded.proven:
            return None
    if (load := load_bound(node)) is not None:
        bound = max(bound, load)
    if best.rules_out(bound) or best.budget.expired:
        return bound
    shop = relaxed(node)
    if _covers_a_pin(shop):
        return None
    is_leaf = all(map(is_fixed, node.maintenance))
    solution = best.solve(shop, _SHARE_OF_A_NODE, starts if is_leaf or not best.scored else ())
    # A flow line's pins fix the order up to them, so there a refusal is a proof.
    if solution.plan is None and shop.permutation and "pins" in shop.extras:
        return None
    return bound if solution.bound is None else max(bound, solution.bound)


def _covers_a_pin(shop: Shop) -> bool:
    return any(
        stop.start <= step.release < stop.end
        for step in shop.steps
        if step.pinned and step.choices[0].time
        for stop in shop.machines[step.choices[0].machine].stops
    )
