"""The offline optimum, which the page draws and measures against."""

from fractions import Fraction

import streamlit as st

from engine import Result
from engine.problems.semi_online.premise import Foresight
from pages.ui.runtime.progress import finished
from pages.ui.runtime.workspace import Workspace


def offline_optimum(work: Workspace, wanted: bool = True) -> tuple[Result, Foresight] | None:
    """None while it is being found. If it is not `wanted`, no search is started."""
    settled = "exact" in work.results and (work.from_link or work.memory.get("offline-searched"))
    if wanted and not settled:
        instance, limit = work.instance, work.time_limit
        task = work.task("offline", lambda task: task.solve(instance, "exact", limit))
        if finished(task, "Finding the offline optimum"):
            work.keep(task.value)
            work.memory["offline-searched"] = True
            # The answer above was drawn without it.
            st.rerun()
    result = work.results.get("exact")
    if result is None or result.exact_value is None:
        return None
    bound = work.best_bound() or Fraction(0)
    return result, Foresight.of(work.instance, bound, result.exact_value)
