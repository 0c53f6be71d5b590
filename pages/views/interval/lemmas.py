"""The paper's lemmas in the Why tab, with this instance's numbers."""

from collections.abc import Sequence
from itertools import islice

import numpy as np
import streamlit as st

from engine import Result
from engine.base.arrays import Ints
from engine.model.time import readable
from engine.solvers.interval.johnson_tree import losses_along, make_tree
from engine.solvers.interval.precedences.lemmas import (
    LEMMAS,
    Lemma,
    Pair,
    lone_pairs,
    neighbours_in_conflict,
)
from engine.solvers.interval.precedences.relation import Precedences
from pages.ui.runtime.workspace import Workspace
from pages.ui.text import show_heading, show_info, show_table

_MOST_PAIRS = 50


def show_lemmas(work: Workspace, precedences: Precedences, result: Result) -> None:
    show_heading("The lemmas")
    order, pairs = precedences.order, list(islice(lone_pairs(precedences), _MOST_PAIRS))
    about = "They settle two jobs that are in conflict with each other and with no third job."
    if not pairs and result.plan:
        order = np.array(result.plan.sequence)
        pairs = list(islice(neighbours_in_conflict(precedences, order), _MOST_PAIRS))
        about += " There is no such pair here."
        if pairs:
            about += " They still tell whether swapping two neighbours of this order can help."
    st.write(about)
    if not pairs:
        return
    names, pair = work.instance.job_names, pairs[0]
    if len(pairs) > 1:
        labels = [f"{names[one.first]} and {names[one.second]}" for one in pairs]
        key = f"interval-pair-{hash(tuple(labels))}"
        places = range(len(pairs))
        pair = pairs[st.selectbox("Pair", places, 0, labels.__getitem__, key=key, width=420)]
    show_info(_verdict(names, order, pair))
    for column, way in zip(st.columns(2, gap="large"), (pair, pair.swapped()), strict=True):
        with column:
            following = "" if way.following is None else f", then {names[way.following]} (w)"
            st.text(f"{names[way.first]} (u) before {names[way.second]} (v){following}")
            show_table([_row(way, lemma) for lemma in way.lemmas()])
    with st.expander("The lemmas in symbols"):
        show_table(
            [{"Lemma": lemma.name, "u may go before v if": lemma.formula} for lemma in LEMMAS]
        )
        st.caption(
            "min1 and max1 are a job's range on machine 1, min2 and max2 on machine 2. Lemma 1 is "
            "false, so it is shown but never used. Lemmas 3 to 5 need a job w after the pair."
        )


def _row(pair: Pair, lemma: Lemma) -> dict[str, str]:
    name, numbers = lemma.name, pair.in_numbers(lemma)
    if not pair.holds(lemma):
        return {"Lemma": name, "With these numbers": f"Fails: {numbers}"}
    holds = "Holds" if lemma.sound else "Holds, but is unsound"
    return {
        "Lemma": f"{name} {'✓' if lemma.sound else '(!)'}",
        "With these numbers": f"{holds}: {numbers}",
    }


def _verdict(names: Sequence[str], order: Ints, pair: Pair) -> str:
    ways = (pair, pair.swapped())
    proofs = [
        f"{lemma.name} proves that {names[way.first]} before {names[way.second]} is never worse."
        for way in ways
        if (lemma := way.proof())
    ]
    if proofs:
        return " ".join(proofs)
    losses = " and ".join(f"{_loss(order, way)} with {names[way.first]} first" for way in ways)
    text = f"No sound lemma settles this pair. It can cost at most {losses}."
    if any(way.holds(lemma) for way in ways for lemma in LEMMAS if not lemma.sound):
        text += " Lemma 1 claims to settle it, but that lemma is false and is never used."
    return text


def _loss(order: Ints, pair: Pair) -> str:
    order, places = order.copy(), np.arange(2) + pair.position
    order[places] = pair.first, pair.second
    loss = losses_along(make_tree(pair.ranges), order)[places].max()
    return readable(pair.ranges.in_units(max(0, loss)))
