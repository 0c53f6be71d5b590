"""`local_search` and `exact` for any flow line: which searches run, and for how much of the time."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from engine.model.objectives import OBJECTIVES
from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.shop_arrays import LARGEST
from engine.search.solver import Solver, most_special
from engine.solvers.flow_line import rules
from engine.solvers.flow_line.classics import CLASSIC_SOLVERS
from engine.solvers.flow_line.few_jobs import every_order, has_few_jobs
from engine.solvers.flow_line.heuristics.annealing import annealing
from engine.solvers.flow_line.heuristics.iterated_greedy import iterated_greedy
from engine.solvers.flow_line.heuristics.neh import compiled_neh, reach_of
from engine.solvers.flow_line.heuristics.ties import finish_sooner
from engine.solvers.flow_line.incumbent import Incumbent
from engine.solvers.flow_line.portfolio import Search, take_turns
from engine.solvers.flow_line.positions import with_positions
from engine.solvers.flow_line.tree.beam import beam_search
from engine.solvers.flow_line.tree.depth_first import MOST_JOBS
from engine.solvers.flow_line.tree.guides import Guide
from engine.solvers.flow_line.tree.proof import Proof, bound_at_root, probing
from engine.solvers.flow_line.tree.tables import Tables, tables_of
from engine.solvers.two_machine.solvers import TWO_MACHINE_SOLVERS

# Operations that NEH may time for each second of the limit.
_NEH_EFFORT = 20_000_000


def start(shop: Shop, budget: Budget) -> tuple[Incumbent, Tables]:
    """The best of a few rules, and the bound at the root."""
    best = Incumbent(shop, budget, np.array(with_positions(shop, range(len(shop.jobs))), np.int64))
    objective = OBJECTIVES[shop.objective]
    first = [rules.edd] if objective.dues else [rules.wspt, rules.spt] if objective.adds else []
    first += [rules.atc] if objective.dues and objective.adds and len(shop.jobs) <= 5000 else []
    for rule in first:
        best.offer(np.array(rule(shop), np.int64))
    reach = reach_of(best.line, int(_NEH_EFFORT * min(budget.remaining, 25)))
    best.offer(np.array(compiled_neh(shop, best.line, reach), np.int64))
    tables = tables_of(best.line, best.latest)
    bound_at_root(best, tables)
    return best, tables


def _heuristics(best: Incumbent, tables: Tables) -> list[Search]:
    shop, largest = best.shop, best.line.goal.form == LARGEST
    improve = iterated_greedy if largest and not best.fixed_inside else annealing
    searches = [Search(improve(best, number), lambda: 0.5) for number in range(best.budget.threads)]
    if largest or shop.objective == "total_completion":
        searches.append(Search(beam_search(best, tables, Guide(1.0, 0.3)), lambda: 2))
    if OBJECTIVES[shop.objective].dues:
        searches.append(Search(_again_and_again(finish_sooner, best), lambda: 0.05))
    return searches


def _again_and_again(
    search: Callable[[Incumbent], Iterator[None]], best: Incumbent
) -> Iterator[None]:
    while True:
        yield from search(best)


def _finished(best: Incumbent) -> Solution:
    if OBJECTIVES[best.shop.objective].dues and len(best.free_places) > 1:
        for _ in finish_sooner(best):
            if best.budget.expired:
                break
    return best.solution()


def improve(shop: Shop, budget: Budget) -> Solution:
    """Search until the time is up, or until nothing has improved for long, given the size."""
    best, tables = start(shop, budget)
    patience = 0.02 + len(best.free_places) ** 3 * len(shop.machines) / 200_000
    last = [best.cost, budget.elapsed]

    def stalled() -> bool:
        if best.cost < last[0]:
            last[:] = best.cost, budget.elapsed
        return budget.elapsed > 2 * last[1] + patience

    if len(best.free_places) > 1:
        take_turns(best, _heuristics(best, tables), stalled)
    return _finished(best)


def branch_and_bound(shop: Shop, budget: Budget) -> Solution:
    """The heuristics and the proof side by side, so that each gains from the other."""
    best, tables = start(shop, budget)
    if len(best.free_places) < 2:
        best.raise_bound(best.cost)
    proof, searches = Proof(best, tables), _heuristics(best, tables)
    if len(shop.jobs) <= MOST_JOBS:
        searches.append(Search(probing(best, tables), lambda: 0.3))
        searches += (Search(proof.worker(), lambda: 1) for _ in range(budget.threads))
    take_turns(best, searches, lambda: False)
    return replace(_finished(best), details={"nodes": proof.nodes})


_FEW_JOBS = Solver("every order", has_few_jobs, every_order)

local_search = most_special([*CLASSIC_SOLVERS, _FEW_JOBS, Solver("any line", bool, improve)])
exact = most_special(
    [
        *CLASSIC_SOLVERS,
        *TWO_MACHINE_SOLVERS,
        _FEW_JOBS,
        Solver("branch and bound", lambda _: True, branch_and_bound),
    ]
)
