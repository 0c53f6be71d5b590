"""A small drawing of a plan for each kind of shop, which needs no solver and no chart library."""

import streamlit as st

from engine.charts.style import job_colour

# For each machine, the (job, start, end) of its operations.
_PLANS = {
    "availability": (
        ((0, 0, 2), (1, 2, 5), (2, 5, 9), (3, 9, 12)),
        ((0, 2, 6), (1, 6, 9), (2, 9, 13), (3, 13, 15)),
        ((0, 6, 9), (1, 9, 13), (2, 13, 15), (3, 15, 17)),
    ),
    "job_shop": (
        ((0, 0, 4), (2, 4, 8), (1, 9, 13), (3, 13, 17)),
        ((1, 0, 5), (0, 5, 9), (3, 9, 13), (2, 13, 16)),
        ((2, 0, 3), (3, 3, 6), (1, 6, 9), (0, 9, 15)),
    ),
}
_PIXELS = 9


def show_picture(variant: str) -> None:
    rows = _PLANS[variant]
    bars = "".join(
        f'<div style="position: absolute; top: {24 * row}px; left: {_PIXELS * start}px; '
        f"width: {_PIXELS * (end - start) - 1}px; height: 20px; border-radius: 2px; "
        f'background: {job_colour(job)}"></div>'
        for row, operations in enumerate(rows)
        for job, start, end in operations
    )
    st.html(
        f'<div role="img" aria-label="A plan of four jobs on three machines" '
        f'style="position: relative; height: {24 * len(rows)}px">{bars}</div>',
        width=18 * _PIXELS,
    )
