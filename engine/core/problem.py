"""How a problem and its methods declare themselves. Everything else is driven from this."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from typing import Any, Generic, NamedTuple, TypeVar

from pydantic import Field

from engine.core.budget import Budget
from engine.core.errors import InputError, nearest, quoted
from engine.core.instance import Instance
from engine.core.limits import MAX_JOBS
from engine.core.record import Record
from engine.core.result import Result
from engine.core.schedule import Operation, Plan
from engine.core.time import Number, readable

AnyInstance = Instance[Any]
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


class Verdict(NamedTuple):
    """The checker's own account of a schedule: its value, and what else follows from it.

    `optimal` marks a value that no schedule can beat, such as a regret of 0.
    """

    value: Fraction
    notes: Sequence[str] = ()
    details: Mapping[str, Any] = {}
    optimal: bool = False


@dataclass(frozen=True)
class Method(Generic[InstanceT]):
    """`searches` marks a method that may use all of its time limit; the others are instant."""

    name: str
    label: str
    description: str
    run: Callable[[InstanceT, Budget], Solution]
    guarantee: Callable[[InstanceT], Guarantee] | None = None
    searches: bool = False


def rule(order: Callable[[InstanceT], Iterable[Any]]) -> Callable[[InstanceT, Budget], Solution]:
    """Make a method's `run` from a function that gives job indices in order."""
    return lambda instance, _: Solution(plan_of(order(instance)))


def exact_method(run: Callable[[InstanceT, Budget], Solution]) -> Method[InstanceT]:
    about = "Searches until the best order is proven, or gives the best found and a bound."
    return Method("exact", "Exact", about, run, searches=True)


def local_search_method(run: Callable[[InstanceT, Budget], Solution]) -> Method[InstanceT]:
    about = "Moves and swaps jobs until that stops helping. For any size."
    return Method("local_search", "Local search", about, run, searches=True)


class Settings(Record):
    """A generator. Its fields, with their titles and limits, become forms, flags and sweeps."""

    jobs: int = Field(20, ge=1, le=MAX_JOBS, title="Jobs")

    def build(self, random: Random) -> dict[str, Any]:
        """An instance's JSON form, drawn with `random` alone."""
        raise NotImplementedError


def proof_text(result: Result) -> str:
    """How close to the optimum a result is known to be."""
    value, bound = result.exact_value, result.exact_bound
    if value is None or bound is None:
        return "not proven optimal"
    if value == bound:
        return "proven optimal"
    if bound <= 0:
        return f"at most {readable(value - bound)} above optimal"
    hundredths_rounded_up = -((bound - value) * 10_000 // bound)
    return f"at most {readable(Fraction(hundredths_rounded_up, 100))}% above optimal"


class Marker(NamedTuple):
    """A moment that a Gantt chart draws as a line. Work after a `deadline` is marked as late."""

    label: str
    tick: int
    deadline: bool = False


@dataclass(frozen=True)
class Problem(Generic[InstanceT]):
    """One of the problems.

    `timetable` turns any plan into operations and `check` is the independent checker; both raise
    ScheduleError for a plan that does not fit. `samples` are stems of files in sample_instances/.
    `has_order` is false where a plan is not a plain order of jobs. `sentence` replaces the usual
    one-line answer. `markers` and `redo` (an operation's share of work lost at a window) are for
    the Gantt chart. `columns` adds to a comparison: for each heading, one entry a result.
    """

    variant: str
    title: str
    question: str
    instance_type: type[InstanceT]
    generator: type[Settings]
    methods: Callable[[InstanceT], Sequence[Method[InstanceT]]]
    value_label: Callable[[InstanceT], str]
    timetable: Callable[[InstanceT, Plan], list[Operation]]
    check: Callable[[InstanceT, Plan, Sequence[Operation]], Verdict]
    samples: tuple[str, ...]
    has_order: bool = True
    sentence: Callable[[InstanceT, Result], str] | None = None
    markers: Callable[[InstanceT, Result], Sequence[Marker]] = lambda *_: ()
    redo: Callable[[InstanceT, Operation], Number] = lambda *_: 0
    columns: Callable[[InstanceT, Sequence[Result]], Mapping[str, Sequence[Any]]] = lambda *_: {}

    def method(self, instance: InstanceT, name: str) -> Method[InstanceT]:
        methods = {method.name: method for method in self.methods(instance)}
        if name not in methods:
            raise InputError(
                f"there is no method {quoted(name)} for {self.value_label(instance).lower()}. "
                f'Did you mean "{nearest(name, methods)}"? The methods are: {", ".join(methods)}.'
            )
        return methods[name]

    def answer(self, instance: InstanceT, result: Result) -> str:
        """The result in one sentence. It holds none of the user's text."""
        if result.exact_value is None:
            return "This method has no schedule for this instance"
        if self.sentence:
            return self.sentence(instance, result)
        return f"{self.value_label(instance)} {readable(result.exact_value)}: {proof_text(result)}"
