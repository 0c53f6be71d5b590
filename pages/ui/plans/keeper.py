"""Follows a workspace: notes each edit for undo, and saves it."""

from dataclasses import dataclass
from typing import NamedTuple

import streamlit as st

from engine import InputError
from engine.files.plans.content import SavedPlan, pack_plan, unpack_plan
from engine.files.plans.shelf import Listing, Packed, Shelf, StaleError
from engine.problems.own_methods import OWN_ORDER
from engine.samples import load_sample
from pages.ui.runtime.workspace import Workspace

MAX_UNDO_STEPS = 100
# Every step may hold an instance and its schedules, so large shops get fewer steps.
_MAX_UNDO_OPERATIONS = 1_000_000
_CHOICES = ("method", "stacked", "time_limit")


@dataclass
class Slot:
    """A plan's place in the store. `saved` is what this tab last read or wrote there.

    `loaded` marks a plan that this tab loaded and has not edited. `outdated` marks one that
    another tab has changed since.
    """

    listing: Listing | None = None
    saved: SavedPlan | None = None
    new_name: str | None = None
    loaded: bool = False
    outdated: bool = False


class _Step(NamedTuple):
    plan: SavedPlan
    slot: Slot
    loads: int


class Keeper:
    """`failure` says why the plan is not saved, and `notice` what else the user must know."""

    def __init__(self, work: Workspace) -> None:
        self.work = work
        self.slot = Slot()
        self.failure = self.notice = ""
        self._steps: list[_Step] = []
        self._at = -1
        self._loads = 0

    @property
    def is_new(self) -> bool:
        return not self._steps

    def can_step(self, direction: int) -> bool:
        return 0 <= self._at + direction < len(self._steps)

    def step(self, direction: int) -> None:
        """Undo with -1, and redo with 1."""
        self.record()
        if self.can_step(direction):
            self._at += direction
            plan, slot, self._loads = self._steps[self._at]
            if slot is self.slot and plan.instance.name != self.work.instance.name:
                slot.new_name = self._name_of(plan)
            self.slot, self.work.loads = slot, self._loads
            chosen = {key: plan.settings[key] for key in ("method", "stacked", "from_link")}
            self.work.restore(plan._replace(settings=chosen))

    def open(self, listing: Listing, payload: bytes) -> None:
        """Show a saved plan. Raises InputError."""
        plan = unpack_plan(payload)
        if self._steps:
            self.record()
        self.work.restore(plan)
        self._loads = self.work.loads = self.work.revision
        self.notice = ""
        self.slot = Slot(listing, _worth_saving(self.work.snapshot()))
        self._push(self.work.snapshot())

    def record(self) -> None:
        """Note the workspace as it stands. An edit or a load becomes a step to undo."""
        plan = self.work.snapshot()
        if self._loads != self.work.loads:
            self._loads, self.notice = self.work.loads, ""
            if not self._gives_way_to(plan):
                self.slot = Slot()
            self.slot.new_name, self.slot.loaded = self._name_of(plan), True
            self._push(plan)
        elif self.is_new:
            # The example that a page opens with is nobody's work yet.
            self.slot.saved = _worth_saving(plan)
            self._push(plan)
        elif _content(plan) != _content(self._steps[self._at].plan):
            self.slot.loaded = False
            self._push(plan)
        else:
            self._steps[self._at] = _Step(plan, self.slot, self._loads)

    def save(self, shelf: Shelf | InputError) -> None:
        """Write what `record` last noted, unless the store has it. `shelf` may be why it cannot."""
        slot, plan = self.slot, _worth_saving(self._steps[self._at].plan)
        old, self.failure = slot.saved, ""
        edited = old is None or _edits(plan) != _edits(old)
        if not edited and (slot.listing is None or slot.outdated or _view(plan) == _view(old)):
            return
        try:
            if isinstance(shelf, InputError):
                raise shelf
            self._write(shelf, pack_plan(plan), edited, _on_show(plan) != _on_show(old))
        except InputError as error:
            self.failure = str(error)
        else:
            slot.saved = plan

    def _write(self, shelf: Shelf, packed: Packed, edited: bool, solved: bool) -> None:
        slot, name = self.slot, self.slot.new_name or self._name_of(self._steps[self._at].plan)
        if slot.listing is None:
            slot.listing = shelf.add(name, packed)
        else:
            try:
                slot.listing = shelf.update(slot.listing, packed, edited or solved, slot.new_name)
            except StaleError:
                if not edited:
                    slot.outdated = True
                    return
                old = slot.listing.name
                slot.listing = shelf.add(slot.new_name or f"{old}, copy", packed)
                self.notice = (
                    ""
                    if slot.new_name
                    else f'Another tab has changed or deleted "{old}". So that nothing is lost, '
                    f'your work here is saved as "{slot.listing.name}". Home lists your plans.'
                )
        slot.new_name, slot.outdated = None, False

    def _gives_way_to(self, new: SavedPlan) -> bool:
        """An unedited sample is no loss. Nor is a file that is read again with other answers."""
        if self.is_new or self.slot.listing is None:
            return False
        old = self._steps[self._at].plan
        if old.versions or old.unfinished or any(r.method == OWN_ORDER for r in old.results):
            return False
        if self.slot.loaded and old.instance.name == new.instance.name:
            return True
        is_sample = old.instance in map(load_sample, self.work.problem.samples)
        return is_sample and self.slot.listing.name == old.instance.name

    def _name_of(self, plan: SavedPlan) -> str:
        return plan.instance.name.strip() or self.work.problem.title

    def _push(self, plan: SavedPlan) -> None:
        most = min(MAX_UNDO_STEPS, max(5, _MAX_UNDO_OPERATIONS // _size(plan)))
        self._steps = [*self._steps[: self._at + 1][-most:], _Step(plan, self.slot, self._loads)]
        self._at = len(self._steps) - 1


def keeper_of(work: Workspace) -> Keeper:
    keeper: Keeper = st.session_state.setdefault(f"keeper-{work.problem.variant}", Keeper(work))
    return keeper


def _size(plan: SavedPlan) -> int:
    return len(plan.instance.jobs) + sum(len(result.operations) for result in plan.results)


def _worth_saving(plan: SavedPlan) -> SavedPlan:
    """Without the results that Compare finds again by itself."""
    wanted = {plan.settings["method"], *plan.settings["stacked"], "exact", OWN_ORDER}
    if bounded := [result for result in plan.results if result.exact_bound is not None]:
        wanted.add(max(bounded, key=lambda r: (r.exact_bound, r.method in wanted)).method)
    if plan.settings["from_link"]:
        return plan
    return plan._replace(results=tuple(r for r in plan.results if r.method in wanted))


def _content(plan: SavedPlan) -> object:
    """What undo follows."""
    own = [result.plan for result in plan.results if result.method == OWN_ORDER]
    return plan.instance, plan.unfinished, own, [id(version) for version in plan.versions]


def _edits(plan: SavedPlan) -> object:
    """What one tab must never overwrite for another."""
    return _content(plan), [plan.settings[key] for key in _CHOICES]


def _on_show(plan: SavedPlan | None) -> object:
    return plan and [r.plan for r in plan.results if r.method == plan.settings["method"]]


def _view(plan: SavedPlan | None) -> object:
    return plan and (plan.settings, [(r.method, r.plan, r.exact_bound) for r in plan.results])
