"""The dominant set in the Why tab: how many orders, the first of them, and a minimal set."""

from fractions import Fraction
from math import log10
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from engine.base.plurals import counted
from engine.model.time import readable
from engine.solvers.interval.johnson_tree import losses_along, make_tree
from engine.solvers.interval.precedences.dominant_set import Order, OrderCount, list_orders
from engine.solvers.interval.precedences.minimal_set import MOST_JOBS, MOST_ORDERS, minimal_set
from engine.solvers.interval.precedences.relation import Precedences
from pages.ui.runtime.progress import finished
from pages.ui.runtime.tasks import Task
from pages.ui.runtime.workspace import Workspace
from pages.ui.text import show_heading

_MOST_LISTED = 100
_MOST_JOBS_LISTED = 300


class _Listing(NamedTuple):
    regrets: dict[Order, Fraction]
    minimal: list[Order] | None


def show_dominant_set(work: Workspace, precedences: Precedences, count: OrderCount) -> None:
    show_heading("The dominant set")
    st.write(
        "One order keeps all precedences. It is optimal whatever the times are."
        if count == (1, True)
        else f"{_count_text(count)} keep all precedences. Whatever the times are, one of them is "
        "optimal."
    )
    if precedences.ranges.jobs > _MOST_JOBS_LISTED:
        st.caption(f"They are listed for up to {_MOST_JOBS_LISTED} jobs.")
        return
    limit = max(work.time_limit, 1)
    task = work.task("dominant-set", lambda task: _listing(precedences, limit, task), limit)
    if not finished(task, "Listing the orders"):
        return
    regrets, minimal = task.value
    rows: list[dict[str, Any]] = [
        {"Largest regret": readable(regret)}
        | ({"Needed": order in minimal} if minimal else {})
        | {"Order": ", ".join(work.instance.job_names[job] for job in order)}
        for order, regret in sorted(regrets.items(), key=lambda entry: entry[1])
    ]
    st.dataframe(rows, hide_index=True, height=35 * min(len(rows), 8) + 38)
    if minimal and len(rows) > 1:
        st.caption(
            f"A minimal set has {counted(len(minimal), 'order')}, marked as needed: it still holds "
            "an optimal order for all times, and none of its orders can be spared."
        )
    elif len(rows) > 1:
        st.caption(
            f"{len(rows)} of them are listed. A minimal set is found, within the time limit, for "
            f"up to {MOST_ORDERS} orders of up to {MOST_JOBS} jobs."
        )


def _count_text(count: OrderCount) -> str:
    if count.orders < 10**15:
        return f"{'' if count.exact else 'At least '}{count.orders:,} orders"
    power, fraction = divmod(log10(count.orders), 1)
    size = rf"{int(10 ** (fraction + 1)) / 10} \times 10^{{{int(power)}}}"
    return f"{'About' if count.exact else 'At least'} ${size}$ orders"


def _listing(precedences: Precedences, time_limit: float, task: Task) -> _Listing:
    ranges, tree = precedences.ranges, make_tree(precedences.ranges)
    orders = list_orders(precedences, _MOST_LISTED)
    regrets = {
        order: ranges.in_units(losses_along(tree, np.array(order)).max()) for order in orders
    }
    if not 1 < len(orders) <= MOST_ORDERS or ranges.jobs > MOST_JOBS:
        return _Listing(regrets, None)
    with task.turn(time_limit) as budget, budget.running():
        return _Listing(regrets, minimal_set(ranges, orders, budget))
