"""The questions that a file raises: which sheet, which machines, which due date."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from engine.files.reading import Choice, ChoiceNeeded
from pages.ui.source.upload_state import Upload
from pages.ui.text import show_info

WIDTH = 140  # Two fit side by side on a phone.
_QUESTION_WIDTH = 200
_MOST_OFFERED = 5000
_LABELS = {
    "machines": ("Machine 1", "Machine 2"),
    "pick_jobs": ("First job", "Second job"),
    "sheet": ("Sheet",),
    "instance": ("Instance in the file",),
    "decimal": ("It means",),
    "unit": ("Unit",),
}


def ask(upload: Upload, question: ChoiceNeeded) -> None:
    choice = question.choice
    show_info(f"{question.place}: {question.finding}. {choice.question}")
    with (
        st.form(upload.key("question"), border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        keys = [upload.key(f"answer-{slot}") for slot in range(max(choice.needed, 1))]
        if choice.needed == 0:
            st.text_input("Due date", key=keys[0], placeholder="Such as 40", width=WIDTH)
        for slot in range(choice.needed):
            _select(choice, slot, slot, keys[slot], width=_QUESTION_WIDTH)
        st.form_submit_button(
            "Continue", type="primary", on_click=_answer, args=(upload, choice, keys)
        )


def show_picks(upload: Upload, choice: Choice) -> None:
    """An answered question, to answer differently."""
    keys = [upload.key(f"{choice.option}-{slot}") for slot in range(choice.needed)]

    def change(slot: int) -> None:
        picks = list(choice.picked)
        new = st.session_state[keys[slot]]
        if new in picks:
            picks[picks.index(new)] = picks[slot]
        picks[slot] = new
        upload.answer(choice.option, _value(choice, picks))

    for slot, picked in enumerate(choice.picked):
        _select(choice, slot, picked, keys[slot], width=WIDTH, on_change=change, args=(slot,))


def _select(choice: Choice, slot: int, picked: int, key: str, **more: Any) -> None:
    offered = range(min(len(choice.labels), _MOST_OFFERED))
    # The box tells its entries apart by their text.
    distinct = len(set(choice.labels[:_MOST_OFFERED])) == len(offered)
    st.selectbox(
        _LABELS[choice.option][slot],
        offered,
        picked,
        lambda place: choice.labels[place] if distinct else f"{place + 1}: {choice.labels[place]}",
        key=key,
        **more,
    )


def _answer(upload: Upload, choice: Choice, keys: Sequence[str]) -> None:
    given = [st.session_state[key] for key in keys]
    if choice.needed == 0:
        upload.answer(choice.option, given[0].strip() or None)
    elif len(set(given)) < len(given):
        st.toast("Pick two different ones.")
    else:
        upload.answer(choice.option, _value(choice, given))


def _value(choice: Choice, picks: Sequence[int]) -> Any:
    values = [choice.values[pick] if choice.values else pick + 1 for pick in picks]
    return values if choice.needed > 1 else values[0]
