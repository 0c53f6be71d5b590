"""The methods for a flow line of any length."""

from collections.abc import Callable

from engine.model.instance import AnyInstance
from engine.model.shop import Shop
from engine.problems.shop_methods import on_shop
from engine.search.method import Guarantee, Method, Solution, exact_method, plan_of
from engine.solvers.flow_line import guarantees, rules
from engine.solvers.flow_line.heuristics.neh import neh
from engine.solvers.flow_line.positions import given
from engine.solvers.flow_line.searches import exact, local_search

LineMethod = Method[AnyInstance]


def _rule(
    order: Callable[[Shop], list[int]],
    label: str,
    description: str,
    guarantee: Callable[[Shop], Guarantee] = guarantees.any_order,
) -> LineMethod:
    run = on_shop(lambda shop, _: Solution(plan_of(order(shop))))
    return Method(order.__name__, label, description, run, lambda i: guarantee(i.shop_model))


def _any_order(instance: AnyInstance) -> Guarantee:
    return guarantees.any_order(instance.shop_model)


_FOR_ANY_LINE: tuple[LineMethod, ...] = (
    exact_method(on_shop(exact, searches=True)),
    Method(
        "local_search",
        "Local search",
        "Takes jobs out and puts them back at better places, until that stops helping.",
        on_shop(local_search, searches=True),
        searches=True,
    ),
    Method("given", "As listed", "The jobs in the order of the file.", on_shop(given), _any_order),
    Method(
        "neh",
        "NEH",
        "Adds the jobs one by one, each at the place where it does best.",
        on_shop(neh),
        _any_order,
    ),
    _rule(rules.spt, "SPT", "Shortest total time first.", guarantees.spt),
    _rule(rules.wspt, "WSPT", "Shortest total time for its weight first.", guarantees.wspt),
    _rule(rules.edd, "EDD", "Earliest due date first.", guarantees.edd),
    _rule(rules.atc, "ATC", "Weighs how urgent a job is against its time and its weight."),
    _rule(
        rules.cds,
        "CDS",
        "Johnson's rule on sums of the first and the last machines; the best such order.",
        guarantees.cds,
    ),
    _rule(rules.palmer, "Palmer", "First the jobs whose times grow most along the line."),
    _rule(rules.gupta, "Gupta", "Like Johnson's rule, by the least sum of two times in a row."),
)
_JOHNSON = _rule(
    rules.johnson,
    "Johnson's rule",
    "Jobs that are quick at the start go first, and those quick at the end go last.",
    guarantees.johnson,
)
_MOORE = _rule(
    rules.moore,
    "Moore's rule",
    "By due date; when a job would be late, the longest so far goes to the end.",
    guarantees.moore,
)
_BY_MACHINES = {1: (_MOORE,), 2: (_JOHNSON,), 3: (_JOHNSON,)}


def line_methods(machines: int) -> tuple[LineMethod, ...]:
    return (*_FOR_ANY_LINE, *_BY_MACHINES.get(machines, ()))
