"""One user's work on one problem. It lives in the session, so it survives a change of page."""

import secrets
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from typing import Any

import streamlit as st

from engine import InputError, Result
from engine.files.plans.content import SavedPlan, Unfinished
from engine.model.instance import AnyInstance
from engine.planning import Version, carry_over
from engine.problems import problem_for
from engine.problems.own_methods import OWN_ORDER
from engine.problems.solving import better_of, with_ratios
from engine.samples import load_sample
from engine.search.budget import DEFAULT_TIME_LIMIT
from pages.ui.runtime.progress import start_task
from pages.ui.runtime.tasks import Task

_SETTINGS = ("source", "editing", "tab", "method", "stacked", "time_limit", "from_link")


class Workspace:
    """Results, tasks and `memory` belong to the current instance, and go when it changes.

    `instance` is the last valid one. While the editor's `draft` is invalid, `error` says why and
    no result is shown. `revision` is part of widget keys: a new one resets the widgets.
    `loads` tells one load from another, and is 0 before the first. A plan made by hand is the
    result of the method OWN_ORDER.
    """

    def __init__(self, variant: str) -> None:
        self.problem = problem_for(variant)
        self.instance: Any = load_sample(self.problem.samples[0])
        self.draft: dict[str, Any] | None = None
        self.error: InputError | None = None
        # After a restart the browser sends its old widgets' edits, which must match no key.
        self.revision = secrets.randbelow(10**12)
        self.loads = self.hand_edits = 0
        self.versions: tuple[Version, ...] = ()
        self.source = "Sample"
        self.editing = False
        self.tab = "Compare"
        self.method: str | None = None
        self.stacked: list[str] = []
        self.time_limit = DEFAULT_TIME_LIMIT
        self.results: dict[str, Result] = {}
        self.claimed_bounds: dict[str, Fraction] = {}
        self.from_link = False
        self.solving_again = False
        self.memory: dict[Any, Any] = {}
        self._tasks: dict[str, Task] = {}

    def key(self, name: str) -> str:
        """A widget key that starts afresh when an instance is loaded."""
        return f"{self.problem.variant}-{name}-{self.revision}"

    def load(self, instance: AnyInstance) -> None:
        """Begin another plan, with this instance."""
        self.switch_to(instance)
        self.versions = ()
        self.loads = self.revision

    def switch_to(self, instance: AnyInstance, result: Result | None = None) -> None:
        """Like `change`, but with this result on show in place of any plan made by hand."""
        self.results.pop(OWN_ORDER, None)
        self.change(instance)
        if result:
            self.results[result.method] = result
            self.choose_method(result.method)

    def change(self, instance: AnyInstance) -> None:
        """Edit the plan from outside the editor, which starts afresh."""
        self.accept(instance)
        self.draft = None
        self.revision += 1

    def load_shared(
        self, instance: AnyInstance, results: Sequence[Result], bounds: dict[str, Fraction]
    ) -> None:
        self.load(instance)
        self._forget()
        self.results = {result.method: result for result in results}
        self.method, *self.stacked = list(self.results) or ["exact"]
        self.claimed_bounds = bounds
        self.from_link = bool(results)

    def accept(self, instance: AnyInstance) -> None:
        """Take the editor's valid instance. A plan made by hand goes along, while it is on show."""
        if instance != self.instance:
            own = self.results.get(OWN_ORDER) if self.method == OWN_ORDER else None
            self._forget()
            try:
                if own:
                    self.results[OWN_ORDER] = carry_over(own, instance)
            except InputError as error:
                self.memory["refusal"] = (
                    f"Your own order no longer fits, so this is a new plan. {error} Undo brings "
                    "it back."
                )
        self.instance, self.error = instance, None

    def snapshot(self) -> SavedPlan:
        """All that a reload must bring back."""
        error = self.error
        return SavedPlan(
            self.instance,
            tuple(self.results.values()),
            {name: deepcopy(getattr(self, name)) for name in _SETTINGS},
            dict(self.claimed_bounds),
            Unfinished(deepcopy(self.draft), error.reason, error.place) if error else None,
            self.versions,
        )

    def restore(self, plan: SavedPlan) -> None:
        """Go back to a snapshot. Settings that it lacks stay as they are."""
        self._forget()
        self.change(plan.instance)
        self.results = {result.method: result for result in plan.results}
        self.claimed_bounds, self.versions = dict(plan.claimed_bounds), plan.versions
        for name in plan.settings.keys() & _SETTINGS:
            setattr(self, name, deepcopy(plan.settings[name]))
        if plan.unfinished:
            draft, reason, place = plan.unfinished
            self.draft, self.error = deepcopy(draft), InputError(reason, place)

    def choose_method(self, method: str) -> None:
        self.method, self.solving_again = method, False

    def show_own(self, result: Result) -> None:
        """Put a plan made by hand on show."""
        self.results[OWN_ORDER] = result
        self.choose_method(OWN_ORDER)
        self.hand_edits += 1

    def reject(self, error: InputError) -> None:
        self.error = error

    def keep(self, result: Result) -> None:
        """Store a method's result. A second search never loses what the first one found."""
        earlier = self.results.get(result.method)
        if earlier and self.problem.method(self.instance, result.method).searches:
            result = better_of(result, earlier)
        self.results[result.method] = result

    def task(self, name: str, work: Callable[[Task], Any], inputs: object = None) -> Task:
        """The task of this name. It starts anew when the instance or `inputs` have changed."""
        if name not in self._tasks or self._tasks[name].inputs != inputs:
            self.drop_task(name)
            self._tasks[name] = start_task(work, inputs)
        return self._tasks[name]

    def running(self, name: str) -> Task | None:
        task = self._tasks.get(name)
        return None if task is None or task.done else task

    @property
    def is_solving(self) -> bool:
        return "solve" in self._tasks and not self._tasks["solve"].done

    def drop_task(self, name: str) -> None:
        if task := self._tasks.pop(name, None):
            task.stop()

    def remembered(self, name: str, make: Callable[[], Any], *results: Result) -> Any:
        """Something slow to build, such as a chart, kept while the same results are shown."""
        kept = self.memory.get(name)
        if kept is None or list(map(id, kept[0])) != list(map(id, results)):
            kept = self.memory[name] = (results, make())
        return kept[1]

    def best_bound(self) -> Fraction | None:
        """The best lower bound that was proven here."""
        bounds = (result.exact_bound for result in self.results.values())
        return max((bound for bound in bounds if bound is not None), default=None)

    def proof(self) -> tuple[Fraction | None, bool]:
        """That bound, and whether a schedule meets it."""
        bound = self.best_bound()
        return bound, bound is not None and bound in (r.exact_value for r in self.results.values())

    def senders_bound(self) -> Fraction | None:
        """A link's bound, while it goes beyond what is proven here and nothing refutes it."""
        claimed, proven = max(self.claimed_bounds.values(), default=None), self.best_bound()
        if claimed is None or (proven is not None and proven >= claimed):
            return None
        values = (result.exact_value for result in self.results.values())
        return None if any(v is not None and v < claimed for v in values) else claimed

    def shown(self) -> list[Result]:
        """The chosen method's result, then those stacked with it."""
        names = dict.fromkeys([self.method, *self.stacked])
        return [self.results[name] for name in names if name in self.results]

    def compared(self) -> list[Result]:
        """Every result so far with its ratio, best first."""
        return sorted(with_ratios(list(self.results.values())), key=_rank)

    def with_best_bound(self, result: Result) -> Result:
        return replace(result, exact_bound=self.best_bound())

    def _forget(self) -> None:
        for name in list(self._tasks):
            self.drop_task(name)
        self.results, self.claimed_bounds, self.memory = {}, {}, {}
        self.from_link = self.solving_again = False


def _rank(result: Result) -> tuple[bool, Fraction, bool]:
    value = result.exact_value
    return value is None, value or Fraction(0), result.method != "exact"


def workspace(variant: str) -> Workspace:
    key = f"workspace-{variant}"
    if key not in st.session_state:
        st.session_state[key] = Workspace(variant)
    work: Workspace = st.session_state[key]
    return work


def open_instance(instance: AnyInstance, method: str | None = None, source: str = "Sample") -> None:
    """Go to the instance's page, which solves it. `source` is the panel that is open there."""
    work = workspace(instance.variant)
    work.load(instance)
    work.method, work.source = method, source
    st.switch_page(f"{instance.variant}.py")
