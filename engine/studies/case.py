"""A study's unit of work: one instance, solved by several methods, giving one row for each."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from typing import Any

from engine.api import generate, solve
from engine.model.instance import AnyInstance
from engine.problems import from_dict, problem_for
from engine.problems.own_methods import OrderFunction, function_name
from engine.problems.solving import run_method, with_ratios
from engine.schedule.result import Result
from engine.search.budget import Budget
from engine.search.method import Method

Row = dict[str, Any]
AnyMethod = str | OrderFunction | Method[Any]
Solver = Callable[[AnyInstance, Any, float], Result]
Measure = Callable[[Any, Result], Any]
Change = Callable[[dict[str, Any]], None]

FAILED = "failed"
_OUTCOME = ("status", "value", "bound", "ratio", "seconds", "ratio_is_upper_bound", "guarantee")


@dataclass(frozen=True)
class Case:
    """The instance is `given`, or else generated from `settings` and `seed`.

    `labels` are further columns that describe the case. `measures` are further columns that are
    computed from the instance and each result. `change` edits a generated instance's JSON form;
    a label must say so. `own_code` is a hash of the user's functions among the methods.
    """

    variant: str
    methods: Sequence[AnyMethod]
    time_limit: float
    settings: Mapping[str, Any] = field(default_factory=dict)
    seed: int | None = None
    given: AnyInstance | None = None
    labels: Mapping[str, Any] = field(default_factory=dict)
    measures: Mapping[str, Measure] = field(default_factory=dict)
    change: Change | None = None
    own_code: str = ""

    def instance(self) -> AnyInstance:
        instance = self.given or generate(self.variant, seed=self.seed or 0, **self.settings)
        if self.change is None:
            return instance
        self.change(data := instance.to_dict())
        return from_dict(data)

    @property
    def method_names(self) -> list[str]:
        return [name_of(method) for method in self.methods]

    @cached_property
    def key(self) -> str:
        """Equal for the same work. The letter keeps a spreadsheet from reading it as a number."""
        source = self.given.study_fingerprint if self.given else [dict(self.settings), self.seed]
        work = [self.variant, source, dict(self.labels), self.method_names, float(self.time_limit)]
        key = "c" + sha256(json.dumps(work, sort_keys=True).encode()).hexdigest()[:15]
        return f"{key}-{self.own_code}" if self.own_code else key

    def description(self) -> Row:
        return {"variant": self.variant, **self.labels, **self.settings, "seed": self.seed}

    def row(self, method: str, **outcome: Any) -> Row:
        blank = dict.fromkeys((*_OUTCOME, *self.measures, "note"))
        return {**self.description(), "method": method, **blank, **outcome, "case": self.key}


def without_code(key: str) -> str:
    """What a case's key was before the user's functions were edited, and is after."""
    return key.partition("-")[0]


def name_of(method: AnyMethod) -> str:
    if isinstance(method, Method):
        return method.name
    return method if isinstance(method, str) else function_name(method)


def columns_of(cases: Sequence[Case]) -> list[str]:
    described = dict.fromkeys(key for case in cases for key in case.description() if key != "seed")
    measured = dict.fromkeys(key for case in cases for key in case.measures)
    return [*described, "seed", "method", *_OUTCOME, *measured, "note", "case"]


def failed_row(case: Case, method: str, error: BaseException | str) -> Row:
    reason = error if isinstance(error, str) else f"{type(error).__name__}: {error}"
    return case.row(method, status=FAILED, note=" ".join(reason.split())[:500])


def solve_within(instance: AnyInstance, method: AnyMethod, budget: Budget) -> Result:
    """Like `solve`, but it also takes a method that only a study declares."""
    if isinstance(method, Method):
        return run_method(problem_for(instance.variant), instance, method, budget)
    return solve(instance, method, budget=budget)


def run_case(case: Case, solver: Solver | None = None, threads: int = 1) -> list[Row]:
    """Whatever fails becomes a row that says so, and the other methods keep theirs."""

    def solve_here(instance: AnyInstance, method: AnyMethod, time_limit: float) -> Result:
        return solve_within(instance, method, Budget(time_limit, threads))

    try:
        instance = case.instance()
    except Exception as error:
        return [failed_row(case, name, error) for name in case.method_names]
    rows, results = {}, []
    for name, method in zip(case.method_names, case.methods, strict=True):
        try:
            results.append((solver or solve_here)(instance, method, case.time_limit))
        except Exception as error:
            rows[name] = failed_row(case, name, error)
    for result in with_ratios(results):
        try:
            measured = {name: measure(instance, result) for name, measure in case.measures.items()}
        except Exception as error:
            rows[result.method] = failed_row(case, result.method, error)
            continue
        rows[result.method] = case.row(
            result.method,
            **{column: getattr(result, column) for column in _OUTCOME},
            **measured,
            note=" ".join(" ".join(result.notes).split()) if result.status == "none" else None,
        )
    return [rows[name] for name in case.method_names]
