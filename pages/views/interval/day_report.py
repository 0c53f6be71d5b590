"""What Run the day says: about the plan while it runs, and about hindsight at the end."""

import numpy as np
import streamlit as st

from engine.base.plurals import counted
from engine.problems.interval.day.simulation import expected_times
from engine.problems.interval.day.state import Day
from engine.solvers.interval.scenarios import best_makespan, makespan
from pages.ui.text import show_notes
from pages.views.interval.wording import order_text, time_text


def show_plan(earlier: Day, day: Day) -> None:
    st.container(key="day-status").markdown(f"**Time {time_text(day.now)}. {_certainty(day)}**")
    label = "Re-planned. Waiting" if day.order != earlier.order else "Waiting"
    show_notes(
        f"{label}: {order_text(day.instance, day.waiting)}." if day.waiting else "",
        _overrun(day),
        ""
        if day.ends1
        else "Enter each real time in the order in which the operations finish, or draw it. What "
        "has started stays, and the rest is planned again from what is known by then.",
    )


def show_outcome(first: Day, day: Day) -> None:
    real = expected_times(day)
    best, unchanged = best_makespan(real), makespan(real, np.array(first.order))
    ratio = "1" if day.now == best else f"{max(day.now / best, 1.0001):.4f}"
    st.container(key="day-status").markdown(
        f"**The day took {time_text(day.now)}. The best order in hindsight takes "
        f"{time_text(best)}: ratio {ratio}.**"
    )
    since = day.certain_since
    show_notes(
        "The first plan was never changed."
        if day.order == first.order
        else f"Keeping to the first plan would have taken {time_text(unchanged)}.",
        f"From time {time_text(since.tick)}, with {since.waiting:,} jobs waiting, the order of the "
        "rest was certainly optimal, given what had started."
        if since and since.waiting > 1
        else "",
        _overrun(day),
    )


def _certainty(day: Day) -> str:
    if not day.waiting:
        return "Every job has started."
    if day.certain_since:
        return (
            f"Given what has started, the rest is certainly optimal, since time "
            f"{time_text(day.certain_since.tick)}."
        )
    proof = " No order of them has a smaller worst case." if day.proven else ""
    return (
        f"The {counted(len(day.waiting), 'waiting job')} can take at worst {time_text(day.regret)} "
        f"longer than in their best order.{proof}"
    )


def _overrun(day: Day) -> str:
    given = day.instance.ranges.in_ticks()
    outside = (day.limits[0::2] < given[0::2]) | (day.limits[1::2] > given[1::2])
    if not outside.any():
        return ""
    jobs = order_text(day.instance, np.flatnonzero(outside.any(axis=0)).tolist())
    return f"Outside the range: {jobs}. What is called certain assumes that no further time is."
