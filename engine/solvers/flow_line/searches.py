"""`local_search` and `exact` for any flow line: which searches run, and for how long."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from engine.model.objectives import OBJECTIVES
from engine.model.shop import Shop
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.shop_arrays import COUNT, LARGEST, NO_DUE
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
# One beam each. The first suits up to about 100 jobs, and the second more.
_GUIDES_IN_TIME = Guide(1.6, 0.25), Guide(0.7, 0.3)
_GUIDES_BY_SUM = Guide(0.25, 0.0), Guide(0.45, 0.0)
_GUIDES_BY_TARDINESS = Guide(0.13, 0.0), Guide(0.25, 0.0)
# A stop or a date can put the difficulty near one end. A tree that grows from that end is then
# many times smaller, so one is grown from each, beside the usual tree.
_LEANS = 0.05, 20.0


def start(shop: Shop, budget: Budget) -> tuple[Incumbent, Tables]:
    """The best of a few rules, and the bound at the root."""
    best = Incumbent(shop, budget, np.array(with_positions(shop, range(len(shop.jobs))), np.int64))
    objective = OBJECTIVES[shop.objective]
    first = [rules.edd] if objective.dues else [rules.wspt, rules.spt] if objective.adds else []
    first += [rules.atc] if objective.dues and objective.adds and len(shop.jobs) <= 2000 else []
    for rule in first:
        best.offer(np.array(rule(shop), np.int64))
        if budget.expired:
            break
    reach = reach_of(best.line, int(_NEH_EFFORT * min(budget.remaining, 25)))
    best.offer(np.array(compiled_neh(shop, best.line, reach, budget), np.int64))
    tables = tables_of(best.line, best.latest)
    bound_at_root(best, tables)
    return best, tables


class _Stall:
    """Whether nothing has improved for long, given the line's size."""

    def __init__(self, best: Incumbent) -> None:
        self._best, self._cost, self._since = best, best.cost, best.budget.elapsed
        self._patience = 0.03 + len(best.free_places) ** 3 * len(best.shop.machines) / 200_000
        self._patience *= 1 if best.line.simple else 3

    def __call__(self) -> bool:
        now = self._best.budget.elapsed
        if self._best.cost < self._cost:
            self._cost, self._since = self._best.cost, now
        return now > 2 * self._since + self._patience


def _guides(best: Incumbent) -> tuple[Guide, ...]:
    goal = best.line.goal
    if goal.form == LARGEST:
        return _GUIDES_IN_TIME
    if goal.form == COUNT or np.ptp(goal.weight) or goal.due.max() == NO_DUE:
        return ()
    return _GUIDES_BY_TARDINESS if goal.due.any() else _GUIDES_BY_SUM


def _heuristics(best: Incumbent, tables: Tables, stalled: _Stall) -> list[Search]:
    """Beams do best on large plain lines, and moves of single jobs on the others."""
    line, objective = best.line, best.shop.objective

    def share(usual: float) -> Callable[[], float]:
        return lambda: usual / 50 if stalled() else usual

    largest, guides = line.goal.form == LARGEST, _guides(best)
    plain = line.simple and not line.has_setups
    beams_lead = bool(guides) and plain and not tables.dated.any()
    move = iterated_greedy if largest and not best.fixed_inside else annealing
    searches = [
        Search(move(best, number), share(0.1 if beams_lead else 1))
        for number in range(best.budget.threads)
    ]
    searches += (Search(beam_search(best, tables, g), share(1 if plain else 0.15)) for g in guides)
    if OBJECTIVES[objective].dues:
        searches.append(Search(_again_and_again(finish_sooner, best), share(0.05)))
    return searches


def _again_and_again(
    search: Callable[[Incumbent], Iterator[None]], best: Incumbent
) -> Iterator[None]:
    while True:
        yield from search(best)


def _is_proof_in_reach(best: Incumbent) -> bool:
    if len(best.free_places) <= 25:
        return True
    if best.line.goal.form != LARGEST:
        return best.cost <= 1.01 * best.bound
    return len(best.shop.machines) <= 12 and best.cost - best.bound <= 0.025 * best.makespan


def _finished(best: Incumbent) -> Solution:
    if (
        OBJECTIVES[best.shop.objective].dues
        and len(best.free_places) > 1
        and not best.budget.expired
    ):
        for _ in finish_sooner(best):
            if best.budget.expired:
                break
    return best.solution()


def improve(shop: Shop, budget: Budget) -> Solution:
    """Search until the time is up, the order meets the root's bound, or the search stalls."""
    best, tables = start(shop, budget)
    if len(best.free_places) > 1:
        stalled = _Stall(best)
        take_turns(best, _heuristics(best, tables, stalled), stalled)
    return _finished(best)


def branch_and_bound(shop: Shop, budget: Budget) -> Solution:
    """The heuristics and the proof side by side, so that each gains from the other."""
    best, tables = start(shop, budget)
    if len(best.free_places) < 2:
        best.raise_bound(best.cost)
    proofs, stalled = [Proof(best, tables)], _Stall(best)
    searches = _heuristics(best, tables, stalled)

    def share() -> float:
        return 1 if _is_proof_in_reach(best) or stalled() else 0.03

    if len(shop.jobs) <= MOST_JOBS:
        searches.append(Search(probing(best, tables), lambda: 0.1))
        searches += (Search(proofs[0].worker(), share) for _ in range(budget.threads))
        line = best.line
        if line.goal.form == LARGEST and (line.has_stops or tables.dated.any()):
            proofs += (Proof(best, tables._replace(lean=lean)) for lean in _LEANS)
            searches += (Search(proof.worker(), lambda: 1.5 * share()) for proof in proofs[1:])
    take_turns(best, searches, lambda: False)
    return replace(_finished(best), details={"nodes": sum(proof.nodes for proof in proofs)})


_FEW_JOBS = Solver("every order", has_few_jobs, every_order)

local_search = most_special(
    [*CLASSIC_SOLVERS, _FEW_JOBS, Solver("any line", lambda _: True, improve)]
)
exact = most_special(
    [
        *CLASSIC_SOLVERS,
        *TWO_MACHINE_SOLVERS,
        _FEW_JOBS,
        Solver("branch and bound", lambda _: True, branch_and_bound),
    ]
)
