"""The tabs in which a plan is changed."""

from collections.abc import Callable

from engine import Result
from engine.planning.pins import can_pin
from pages.ui.plans.change_table import show_change
from pages.ui.plans.replan_form import show_replanning
from pages.ui.plans.versions import show_versions
from pages.ui.runtime.workspace import Workspace


def planning_tabs(work: Workspace) -> dict[str, Callable[[Workspace, Result], None]]:
    again = {"Plan again": show_replanning} if can_pin(work.instance) else {}
    return {"Change": show_change, **again, "Versions": show_versions}
