"""How many jobs have arrived, and the controls that change it."""

from dataclasses import dataclass, field
from uuid import UUID, uuid4

import streamlit as st

from pages.ui.runtime.workspace import Workspace

SECONDS_A_STEP = 1.0
_MOST_STEPS_IN_PLAY = 40


@dataclass
class Playhead:
    """Every move that the slider did not make gives the slider a new key.

    A browser reports all its widgets with every click and timer tick. Under one key, a report
    that arrives late would look like the user dragging the slider back.
    """

    jobs: int
    arrived: int
    playing: bool = False
    slider: UUID = field(default_factory=uuid4)

    def step(self, count: int) -> None:
        self.arrived = max(0, min(self.jobs, self.arrived + count))
        self.slider = uuid4()


def playhead(work: Workspace) -> Playhead:
    jobs = len(work.instance.jobs)
    head: Playhead = work.memory.setdefault("playhead", Playhead(jobs, arrived=jobs))
    return head


def show_controls(work: Workspace) -> int:
    """The number of jobs to draw. Starting or stopping redraws the page, which sets the timer."""
    head = playhead(work)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Pause" if head.playing else "Play"):
            head.playing = not head.playing
            if head.playing and head.arrived == head.jobs:
                head.step(-head.jobs)
            st.rerun()
        if head.playing:
            head.step(1 + head.jobs // _MOST_STEPS_IN_PLAY)
            if head.arrived == head.jobs:
                head.playing = False
                st.rerun()
        for label, count, end in (("Back", -1, 0), ("Next", 1, head.jobs)):
            stuck = head.playing or head.arrived == end
            st.button(label, on_click=head.step, args=(count,), disabled=stuck)
        key = f"arrived-{head.slider}"
        st.slider(
            "Jobs that have arrived",
            0,
            head.jobs,
            head.arrived,
            key=key,
            on_change=lambda: setattr(head, "arrived", st.session_state[key]),
            disabled=head.playing,
        )
    return head.arrived
