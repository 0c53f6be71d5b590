"""Under the chart: what a move by hand costs or why it cannot work, and the pins."""

import streamlit as st

from engine import Result
from engine.base.errors import quoted
from engine.planning import Version, cost_against, unpin
from engine.planning.differences import makespan
from engine.planning.pins import begun_jobs, can_pin, pinned_steps
from engine.problems.own_methods import OWN_ORDER
from pages.ui.plans.actions import (
    START_OVER,
    START_OVER_HELP,
    Chosen,
    refusals_kept,
    set_pin,
    start_over,
    whereabouts,
)
from pages.ui.runtime.progress import finished
from pages.ui.runtime.workspace import Workspace
from pages.ui.text import show_error, show_info

_NAMED_PINS = 6
# The chart may end below the screen, and the answer to a drag must be seen.
_STAYS_IN_VIEW = """<style>div:has(> .st-key-outcome) {
  position: sticky; bottom: 0.5rem; z-index: 10; border-radius: 0.5rem; backdrop-filter: blur(2rem);
}</style>"""


def show_outcome(work: Workspace, result: Result) -> None:
    refusal, chosen = work.memory.pop("refusal", None), work.memory.get("chosen")
    pins = pinned_steps(work.instance)
    with st.container(key="outcome", gap="xsmall"):
        if refusal or chosen:
            st.html(_STAYS_IN_VIEW)
        if refusal:
            show_error(refusal)
        is_own = result.method == OWN_ORDER
        if is_own:
            _find_best(work)
        best, own = _best(work), work.results.get(OWN_ORDER)
        words = [whereabouts(work, result, chosen)] if chosen else []
        if is_own and best:
            words.append(cost_against(work.instance, result, work.with_best_bound(best)))
        if pins:
            words.append(_pins_text(work, pins))
        own_is_better = own and own.plan and not is_own and _rank(work, own) < _rank(work, result)
        if own_is_better:
            words.append("Your own order is better than this one.")
        if not words:
            return
        with st.container(horizontal=True, vertical_alignment="center"):
            show_info(" ".join(words))
            if chosen:
                _offer_pin(work, result, chosen, pins)
            if is_own:
                label = "Solve around the pins" if pins else "Show the best plan"
                st.button(
                    label, on_click=work.choose_method, args=(best.method if best else "exact",)
                )
            elif own_is_better:
                st.button("Show my order", on_click=work.choose_method, args=(OWN_ORDER,))


def offer_to_unpin(work: Workspace) -> None:
    """For a page without a plan. After an edit, pins may be what no plan can keep to."""
    if not can_pin(work.instance) or work.is_solving:
        return
    with st.container(horizontal=True):
        if pinned_steps(work.instance):
            st.button("Unpin all", on_click=lambda: work.switch_to(unpin(work.instance)))
        if "now" in work.instance.written:
            st.button(START_OVER, on_click=start_over, args=(work,), help=START_OVER_HELP)


def _find_best(work: Workspace) -> None:
    """A cost needs a best plan to stand against, and new pins make the old one void."""
    if "exact" not in work.results and not (work.from_link and _best(work)):
        instance, limit = work.instance, work.time_limit
        task = work.task("solve", lambda task: task.solve(instance, "exact", limit), "exact")
        if finished(task, "Finding the best plan, to compare"):
            work.keep(task.value)
            # The headline above was drawn without its bound.
            st.rerun()


def _rank(work: Workspace, result: Result) -> tuple[object, int]:
    return result.exact_value, makespan(Version("", work.instance, result))


def _best(work: Workspace) -> Result | None:
    if "exact" not in work.results and not work.from_link:
        return None
    others = (r for r in work.results.values() if r.plan and r.method != OWN_ORDER)
    return min(others, key=lambda r: (r.exact_value, r.method != "exact"), default=None)


def _pins_text(work: Workspace, pins: set[tuple[str, int]]) -> str:
    pinned = {job for job, _ in pins}
    jobs = [quoted(name) for name in work.instance.job_names if name in pinned]
    more = f" and {len(jobs) - _NAMED_PINS:,} more" if len(jobs) > _NAMED_PINS else ""
    return f"Pinned: {', '.join(jobs[:_NAMED_PINS])}{more}."


def _offer_pin(work: Workspace, result: Result, chosen: Chosen, pins: set[tuple[str, int]]) -> None:
    if not can_pin(work.instance) or chosen.job in begun_jobs(work.instance):
        return
    pinned = any(job == chosen.job and chosen.step in (None, step) for job, step in pins)

    def toggle() -> None:
        with refusals_kept(work):
            set_pin(work, result, chosen, not pinned)

    st.button("Unpin it" if pinned else "Pin it", on_click=toggle, type="primary")
