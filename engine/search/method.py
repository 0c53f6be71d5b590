"""A method: what it is given, and what it returns."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeVar

from engine.model.instance import AnyInstance
from engine.schedule.plan import Plan
from engine.search.budget import Budget

InstanceT = TypeVar("InstanceT", bound=AnyInstance)


class Guarantee(NamedTuple):
    """A worst-case ratio on one instance, or None; `note` says which premise holds or fails."""

    ratio: Fraction | None
    note: str


@dataclass(frozen=True)
class Solution:
    """What a method returns. Without a plan, `notes` says why there is no schedule.

    `value` is the method's own figure, which the checker must confirm. `bound` is a proven lower
    bound on the optimum. `guarantee` replaces the declared one where the premise shows only in
    the run. `details` are further keys of the result, such as counts of nodes.
    """

    plan: Plan | None
    value: Fraction | None = None
    bound: Fraction | None = None
    notes: Sequence[str] = ()
    guarantee: Guarantee | None = None
    details: Mapping[str, Any] = field(default_factory=dict)


def plan_of(sequence: Iterable[Any]) -> Plan:
    """The plan that runs these job indices in turn, each operation as early as it can."""
    return Plan(tuple(map(int, sequence)))


@dataclass(frozen=True)
class Method(Generic[InstanceT]):
    """`searches` marks a method that may use all of its time limit; the others are instant.

    A study that names no methods runs the instant ones. They are part of its keys, so a rule that
    joins a released problem turns `studied_by_default` off.
    """

    name: str
    label: str
    description: str
    run: Callable[[InstanceT, Budget], Solution]
    guarantee: Callable[[InstanceT], Guarantee] | None = None
    searches: bool = False
    studied_by_default: bool = True


def rule(order: Callable[[InstanceT], Iterable[Any]]) -> Callable[[InstanceT, Budget], Solution]:
    """Make a method's `run` from a function that gives job indices in order."""
    return lambda instance, _: Solution(plan_of(order(instance)))


def exact_method(run: Callable[[InstanceT, Budget], Solution]) -> Method[InstanceT]:
    about = "Searches until the best order is proven, or gives the best found and a bound."
    return Method("exact", "Exact", about, run, searches=True)


def local_search_method(run: Callable[[InstanceT, Budget], Solution]) -> Method[InstanceT]:
    about = "Moves and swaps jobs until that stops helping. For any size."
    return Method("local_search", "Local search", about, run, searches=True)
