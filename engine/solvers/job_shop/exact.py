"""The two searches of a job shop. Both start from the best rule and the bounds."""

from engine.model.objectives import OBJECTIVES
from engine.model.shop import Shop
from engine.schedule.decoder import decode
from engine.schedule.plan import Plan
from engine.schedule.value import objective_value
from engine.search.budget import Budget
from engine.search.method import Solution
from engine.search.solver import Solver, most_special
from engine.solvers.job_shop import rules
from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.bounds import raise_bounds
from engine.solvers.job_shop.graph import sequencing_of
from engine.solvers.job_shop.parallel import is_few_on_parallel_machines, solve_by_sets
from engine.solvers.job_shop.team import Duty, Team
from engine.solvers.job_shop.tree.search import BranchAndBound
from engine.solvers.job_shop.tree.state import MOST_PAIRS, pair_count
from engine.solvers.two_job.solver import GEOMETRIC

# Further rules are tried only within this share of the time limit.
_RULES_SHARE = 0.1
# Beyond this many operations a proof is rare, and the tree gets less time.
_HOPEFUL = 250
_HOPEFUL_FOR_SUMS = 100
_SMALL = 60


def local_search(shop: Shop, budget: Budget) -> Solution:
    """Ends early once several epochs in a row have found nothing better."""
    if not shop.steps:
        return _nothing_to_do(shop)
    team = Team(_begin(shop, budget))
    patience = 2 if len(shop.steps) < _SMALL else 3
    team.work(lambda: team.population.idle_epochs >= patience)
    return team.best.solution({})


def branch_and_bound(shop: Shop, budget: Budget) -> Solution:
    """The tree and the local search run side by side, and share the best plan."""
    if not shop.steps:
        return _nothing_to_do(shop)
    team = Team(best := _begin(shop, budget))
    search = None
    if is_few_on_parallel_machines(shop):
        team.duties.append(Duty(solve_by_sets(best), lambda: _tree_share(team)))
    elif not best.finished and pair_count(best.graph) <= MOST_PAIRS:
        search = BranchAndBound(best)
        team.duties.append(Duty(search.slices(), lambda: _tree_share(team)))
    team.work()
    return best.solution({"nodes": search.nodes if search else 0})


def _tree_share(team: Team) -> float:
    """It grows as the local search runs dry."""
    shop = team.best.shop
    hopeful = _HOPEFUL_FOR_SUMS if OBJECTIVES[shop.objective].adds else _HOPEFUL
    first = 0.5 if len(shop.steps) <= hopeful else 0.1
    return 1 - (1 - first) / (1 + team.population.idle_epochs)


def _begin(shop: Shop, budget: Budget) -> Best:
    best = Best(shop, budget)
    for rule in _rules_for(shop):
        best.offer(sequencing_of(shop, rule(shop)), best.graph)
        if budget.remaining <= (1 - _RULES_SHARE) * budget.time_limit:
            break
    raise_bounds(best)
    return best


def _rules_for(shop: Shop) -> list[rules.Rule]:
    """The most promising first. With all of them, a search is never worse than a priority rule."""
    objective = OBJECTIVES[shop.objective]
    likely = rules.wspt if objective.adds else rules.most_work_left
    if objective.dues:
        likely = rules.atc if objective.adds else rules.edd
    special = [rules.jackson] if len(shop.machines) == 2 else []
    others = [rules.most_work_left, rules.spt, rules.wspt, rules.edd, rules.atc, rules.fifo]
    return list(dict.fromkeys([likely, *special, *others, rules.given]))


def _nothing_to_do(shop: Shop) -> Solution:
    value = objective_value(shop, [])
    return Solution(Plan(()), value, value)


def _is_jacksons(shop: Shop) -> bool:
    return rules.jackson_guarantee(shop).ratio == 1


def _by_jackson(shop: Shop, _: Budget) -> Solution:
    plan = rules.jackson(shop)
    value = objective_value(shop, decode(shop, plan))
    return Solution(plan, value, value)


exact = most_special(
    (
        Solver("Jackson's rule", _is_jacksons, _by_jackson),
        GEOMETRIC,
        Solver("branch and bound", lambda _: True, branch_and_bound),
    )
)
