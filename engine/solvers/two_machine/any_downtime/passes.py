"""Two ways through the layers of labels: a beam, and a complete search in bounded memory."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.limits import NEVER
from engine.search.budget import Budget
from engine.search.threads import Part, in_parts
from engine.solvers.two_machine.any_downtime.labels import (
    COST,
    DROPPED,
    END1,
    END2,
    ORIGIN,
    SCORE,
    BoundTable,
    Room,
    SearchState,
    extend,
    root_label,
)

# Numbers of eight bytes: in one layer, and in all layers that a complete search holds.
LAYER_NUMBERS = 6_000_000
STACK_NUMBERS = 24_000_000
BATCH = 100_000
# From this many labels on, a layer is shared among the threads.
CROWD = 1_000

Ranking = Callable[[Ints], np.ndarray]
# May raise a layer's scores and thin it out. It also gives the best table for their children.
LabelFilter = Callable[[SearchState, Ints], tuple[Ints, BoundTable]]


class Finding(NamedTuple):
    """The best order met, and the lowest score of what was left unsearched (NEVER: nothing)."""

    order: Ints | None
    open_score: int

    @property
    def complete(self) -> bool:
        return self.open_score == NEVER


def widest_beam(count: int) -> int:
    return max(1, LAYER_NUMBERS // root_label(count).size // count)


def by_score(labels: Ints) -> Ints:
    return labels[:, SCORE]


def next_layer(
    state: SearchState, bound_table: BoundTable, parents: Ints, rows: int, budget: Budget
) -> tuple[int, Ints]:
    """How many parents were extended, and their children: at most about `rows`."""
    count = len(state.jobs)
    holds_all = rows >= len(parents) * count

    def children_in(part: Part) -> tuple[int, Ints]:
        room = len(parents) * count if holds_all else max(rows // part.parts, count)
        children = np.empty((room, parents.shape[1]), np.int64)
        slots = np.zeros(1 << (2 * room).bit_length(), np.int32)
        memory = Room(children, slots, np.empty(count, np.int64), part)
        done, size = extend(state, bound_table, parents, memory, budget.flag)
        return done, children[:size].compress(children[:size, SCORE] != DROPPED, axis=0)

    parts = in_parts(budget, children_in, len(parents) >= CROWD)
    if len(parts) == 1:
        return parts[0]
    # Children of later parents come with the next call, and stand in for any that they beat.
    done = min(done for done, _ in parts)
    kept = (own[: np.searchsorted(own[:, ORIGIN] // count, done)] for _, own in parts)
    return done, np.concatenate(list(kept))


def _best_order(origins: list[Ints], last: Ints) -> Ints:
    """Follow the best full schedule back through each layer's origins."""
    row, jobs = int(np.lexsort((last[:, END2], last[:, COST]))[0]), []
    for layer in reversed(origins):
        row, job = divmod(int(layer[row]), len(origins))
        jobs.append(job)
    return np.array(jobs[::-1], np.int64)


def beam(
    state: SearchState,
    bound_table: BoundTable,
    width: int,
    budget: Budget,
    rank: Ranking | None = by_score,
    filter_labels: LabelFilter | None = None,
) -> Finding:
    """Keep the `width` labels of each layer that rank lowest. Without `rank`, all or give up."""
    count = len(state.jobs)
    labels, open_score = root_label(count), NEVER
    origins: list[Ints] = []
    for _ in range(count):
        done, children = next_layer(state, bound_table, labels, len(labels) * count, budget)
        if done < len(labels):
            return Finding(None, min(open_score, int(labels[:, SCORE].min())))
        labels = children
        if filter_labels and len(origins) < count - 1:
            labels, bound_table = filter_labels(state, labels)
        if not len(labels):
            return Finding(None, open_score)
        if len(labels) > width:
            if rank is None:
                return Finding(None, int(labels[:, SCORE].min()))
            ranked = np.argpartition(rank(labels), width)
            open_score = min(open_score, int(labels[ranked[width:], SCORE].min()))
            labels = labels[ranked[:width]]
        origins.append(labels[:, ORIGIN].copy())
    return Finding(_best_order(origins, labels), open_score)


def _in_turn(labels: Ints) -> Ints:
    """The best batch first. Within one, neighbours end close in time, and so in memory."""
    order = np.argsort(labels[:, SCORE])
    for batch in np.split(order, range(BATCH, len(order), BATCH)):
        batch[:] = batch[np.argsort(labels[batch, END1])]
    return labels.take(order, axis=0)


def complete_search(
    state: SearchState,
    bound_table: BoundTable,
    budget: Budget,
    filter_labels: LabelFilter | None = None,
) -> Finding:
    """Layer by layer; a layer too large for memory is finished in parts, the best part first.

    A search for a deadline ends with the first order that meets it.
    """
    count, order = len(state.jobs), None
    layers, done, tables = [root_label(count)], [0], [bound_table]
    while layers and not budget.flag[0]:
        parents = layers[-1][done[-1] :]
        if not len(parents):
            del layers[-1], done[-1], tables[-1]
            continue
        free = STACK_NUMBERS - sum(layer.size for layer in layers)
        rows = min(LAYER_NUMBERS, free // 4) // parents.shape[1]
        extended, children = next_layer(state, tables[-1], parents, rows, budget)
        children[:, ORIGIN] += done[-1] * count
        done[-1] += extended
        if len(layers) < count:
            children, table = (
                filter_labels(state, children) if filter_labels else (children, bound_table)
            )
            # A finished layer lets go of its table, which is large.
            tables[-1] = tables[-1] if extended < len(parents) else bound_table
            tables.append(table)
            layers.append(_in_turn(children))
            done.append(0)
        elif len(children):
            order = _best_order([layer[:, ORIGIN] for layer in (*layers[1:], children)], children)
            if not state.weight:
                return Finding(order, 0)
            state = state._replace(limit=int(children[:, COST].min()) - 1)
    waiting = (layer[first:, SCORE] for layer, first in zip(layers, done, strict=True))
    return Finding(order, min((int(row.min(initial=NEVER)) for row in waiting), default=NEVER))
