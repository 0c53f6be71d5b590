"""How a problem and its methods declare themselves. Everything else is driven from this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any, Generic, NamedTuple

from pydantic import Field

from engine.base.errors import InputError, nearest, quoted
from engine.base.limits import MAX_JOBS
from engine.model.instance import AnyInstance
from engine.model.record import Record
from engine.model.time import Number
from engine.schedule.checker import check_schedule
from engine.schedule.decoder import decode
from engine.schedule.headline import gap_text, headline
from engine.schedule.plan import Operation, Plan
from engine.schedule.result import Result
from engine.search.method import InstanceT, Method


class Verdict(NamedTuple):
    """The checker's own account of a schedule: its value, and what else follows from it.

    `optimal` marks a value that no schedule can beat, such as a regret of 0.
    """

    value: Fraction
    notes: Sequence[str] = ()
    details: Mapping[str, Any] = {}
    optimal: bool = False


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
    return f"at most {gap_text(value, bound)} above optimal"


class Marker(NamedTuple):
    """A moment that a Gantt chart draws as a line. Work after a `deadline` is marked as late."""

    label: str
    tick: int
    deadline: bool = False


def decoded(instance: AnyInstance, plan: Plan) -> list[Operation]:
    return decode(instance.shop_model, plan)


def checked(instance: AnyInstance, plan: Plan, operations: Sequence[Operation]) -> Verdict:
    return Verdict(check_schedule(instance.written, plan, operations))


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
    samples: tuple[str, ...]
    timetable: Callable[[InstanceT, Plan], list[Operation]] = decoded
    check: Callable[[InstanceT, Plan, Sequence[Operation]], Verdict] = checked
    parse: Callable[[Mapping[str, Any]], Any] | None = None
    # These run when they are named, but stay out of comparisons and studies that name none.
    unlisted_methods: Callable[[InstanceT], Sequence[Method[InstanceT]]] = lambda _: ()
    has_order: bool = True
    sentence: Callable[[InstanceT, Result], str] | None = None
    markers: Callable[[InstanceT, Result], Sequence[Marker]] = lambda *_: ()
    redo: Callable[[InstanceT, Operation], Number] = lambda *_: 0
    columns: Callable[[InstanceT, Sequence[Result]], Mapping[str, Sequence[Any]]] = lambda *_: {}

    def instance_from(self, data: Mapping[str, Any]) -> Any:
        """Validate a JSON form. `parse` is for a problem with more than one type of instance."""
        return (self.parse or self.instance_type.from_dict)(data)

    def method(self, instance: InstanceT, name: str) -> Method[InstanceT]:
        methods = {method.name: method for method in self.methods(instance)}
        for method in self.unlisted_methods(instance):
            methods.setdefault(method.name, method)
        if name not in methods:
            raise InputError(
                f"there is no method {quoted(name)} for {self.value_label(instance).lower()}. "
                f'Did you mean "{nearest(name, methods)}"? The methods are: {", ".join(methods)}.'
            )
        return methods[name]

    def answer(self, instance: InstanceT, result: Result) -> str:
        """The result in one line. Of the user's text it holds only a plain unit."""
        if self.sentence and result.exact_value is not None:
            return self.sentence(instance, result)
        return headline(instance, result, self.value_label(instance))
