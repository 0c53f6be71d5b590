"""Solve the instance with the chosen method, and say the answer in a sentence."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from engine import Result, methods
from engine.api import method_label
from engine.base.settings import longest_time_limit
from engine.problems.problem import proof_text
from engine.schedule.headline import standing
from pages.ui.runtime.progress import finished
from pages.ui.runtime.workspace import Workspace
from pages.ui.text import input_errors_shown

LONGEST_TIME_LIMIT = longest_time_limit()
_GOALS = {
    "makespan": "everything is done as soon as possible.",
    "total_completion": "jobs are done early on average. It adds up their ends.",
    "weighted_completion": "the same, but a job counts by its weight.",
    "max_lateness": "the latest job is as little late as possible.",
    "weighted_tardiness": "the least delay in all. It adds up each job's delay times its weight.",
    "late_jobs": "as few late jobs as possible, each counted by its weight.",
}


def show_answer(work: Workspace, first_method: str, goals: Mapping[str, str]) -> Result | None:
    """The chosen method's result, or None while it is being found."""
    with st.container(horizontal=True, vertical_alignment="center"):
        left = st.container(key="answer", gap="xsmall")
        right = st.container(
            horizontal=True, width="content", gap="xsmall", vertical_alignment="bottom"
        )
    with right:
        _choose_goal(work, goals)
        method = _choose_method(work, first_method)
        _choose_time_limit(work)
    with left:
        if method not in work.results or work.solving_again:
            instance, limit = work.instance, work.time_limit
            task = work.task("solve", lambda task: task.solve(instance, method, limit), method)
            if not finished(task, "Solving"):
                return None
            work.solving_again = False
            work.keep(task.value)
        result = work.results[method]
        st.subheader(_sentence(work, result), anchor=False)
    with right:
        _offer_more(work, result)
    return result


def _choose_goal(work: Workspace, goals: Mapping[str, str]) -> None:
    if not goals:
        return
    names, present = list(goals), work.instance.objective
    meanings = "\n".join(f"- **{goals[name]}**: {_GOALS[name]}" for name in names if name in _GOALS)
    key = work.key(f"goal-{present}")
    goal = st.selectbox(
        "Goal", names, names.index(present), goals.__getitem__, key=key, help=meanings, width=215
    )
    if goal != present:
        with input_errors_shown():
            # A sample's description tells of its own goal.
            work.change(work.instance.changed(objective=goal, description=""))
            st.rerun()


def _choose_method(work: Workspace, first_method: str) -> str:
    known = {method.name: method.description for method in methods(work.instance)}
    names = list(dict.fromkeys([*known, *work.results]))
    if work.method not in names:
        work.method = first_method
    key = work.key(f"method-{work.method}")
    labels = {name: method_label(work.instance, name) for name in names}
    st.selectbox(
        "Method",
        names,
        names.index(work.method),
        labels.__getitem__,
        key=key,
        on_change=lambda: _switch_method(work, st.session_state[key]),
        help=known.get(work.method),
        width=170,
    )
    return work.method


def _switch_method(work: Workspace, method: str) -> None:
    work.method, work.solving_again = method, False
    work.drop_task("solve")


def _choose_time_limit(work: Workspace) -> None:
    work.time_limit = min(work.time_limit, LONGEST_TIME_LIMIT)
    limit = st.number_input(
        "Time limit (s)",
        0.0,
        LONGEST_TIME_LIMIT,
        work.time_limit,
        5.0,
        "%g",
        key=work.key("time-limit"),
        width=105,
    )
    if limit != work.time_limit:
        work.time_limit = limit
        if work.method not in work.results or work.solving_again:
            work.drop_task("solve")


def _sentence(work: Workspace, result: Result) -> str:
    """A problem's own sentence holds the proof in lower case; the usual one ends in it."""
    judged = work.with_best_bound(result)
    sentence = work.problem.answer(work.instance, judged)
    wording = standing if sentence.endswith(standing(judged)) else proof_text
    proof = wording(judged)
    if (claim := work.senders_bound()) is not None:
        claimed = wording(replace(result, exact_bound=claim))
        return sentence.replace(proof, f"{claimed}, says the sender")
    _, optimum_is_known = work.proof()
    exact = proof.removeprefix("at most ").removeprefix("At most ")
    return sentence.replace(proof, exact) if optimum_is_known else sentence


def _offer_more(work: Workspace, result: Result) -> None:
    searching = [method.name for method in methods(work.instance) if method.searches]
    if work.senders_bound() is not None:
        about = "A link carries schedules, but not their proof."
        st.button("Prove it here", on_click=_solve_again, args=(work, "exact"), help=about)
    elif result.method in searching and work.with_best_bound(result).status != "optimal":
        st.button(
            "Solve again",
            on_click=_solve_again,
            args=(work, result.method),
            help="Raise the time limit first, to search for longer.",
        )


def _solve_again(work: Workspace, method: str) -> None:
    work.method = method
    work.solving_again = True
    work.drop_task("solve")
