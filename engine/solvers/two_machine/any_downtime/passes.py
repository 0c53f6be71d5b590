"""Two ways through the layers of labels: a beam, and a complete search in bounded memory."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.limits import NEVER
from engine.search.budget import Budget
from engine.search.threads import Part, in_parts
from engine.solvers.two_machine.any_downtime.dominance import DROPPED
from engine.solvers.two_machine.any_downtime.extension import Room, extend
from engine.solvers.two_machine.any_downtime.labels import (
    COST,
    END1,
    END2,
    ORIGIN,
    SCORE,
    BoundTable,
    SearchState,
    root_label,
)

# Numbers of eight bytes: in a beam's layer, in a complete search's, and in all that it holds.
BEAM_NUMBERS = 6_000_000
LAYER_NUMBERS = 13_000_000
STACK_NUMBERS = 40_000_000
BATCH = 400_000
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
    return max(1, BEAM_NUMBERS // root_label(count).size // count)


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
        memory = Room(children, slots, part, *np.empty((3, count), np.int64))
        done, size = extend(state, bound_table, parents, memory, budget.flag)
        return done, children[:size].compress(children[:size, SCORE] != DROPPED, axis=0)

    parts = in_parts(budget, children_in, len(parents) >= CROWD)
    if len(parts) == 1:
        return parts[0]
    # Children of later parents come with the next call, and stand in for any that they beat.
    done = min(done for done, _ in parts)
    kept = (own if end == done else own[own[:, ORIGIN] < done * count] for end, own in parts)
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
    """The best batch first. Within one, labels that end alike stand together, and share work."""
    order = np.argsort(labels[:, SCORE]) if len(labels) > BATCH else np.arange(len(labels))
    ends = labels[:, END1] + labels[:, END2] / (labels[:, END2].max(initial=0) + 1)
    for batch in np.split(order, range(BATCH, len(order), BATCH)):
        batch[:] = batch[np.argsort(ends[batch])]
    return labels.take(order, axis=0)


@dataclass
class _Layer:
    """The labels that are still to be extended, and the origins of all that the layer had."""

    waiting: Ints
    origins: Ints
    bound_table: BoundTable

    @property
    def numbers(self) -> int:
        return self.origins.size * (1 + self.waiting.shape[1] * bool(len(self.waiting)))


def complete_search(
    state: SearchState,
    bound_table: BoundTable,
    budget: Budget,
    filter_labels: LabelFilter | None = None,
) -> Finding:
    """Layer by layer; a layer too large for memory is finished in parts, the best part first.

    A search for a deadline ends with the first order that meets it.
    """
    count, order, root = len(state.jobs), None, root_label(len(state.jobs))
    layers = [_Layer(root, root[:, ORIGIN], bound_table)]
    while layers and not budget.flag[0]:
        last = layers[-1]
        if not len(last.waiting):
            layers.pop()
            continue
        free = STACK_NUMBERS - sum(layer.numbers for layer in layers)
        rows = min(LAYER_NUMBERS, free // 2) // root.size
        extended, children = next_layer(state, last.bound_table, last.waiting, rows, budget)
        children[:, ORIGIN] += (len(last.origins) - len(last.waiting)) * count
        last.waiting = last.waiting[extended:]
        if not len(last.waiting):
            # Labels and tables are large, and only the origins are needed from here on.
            last.waiting, last.bound_table = root[:0], bound_table
        if len(layers) < count:
            children, table = (
                filter_labels(state, children) if filter_labels else (children, bound_table)
            )
            children = _in_turn(children)
            layers.append(_Layer(children, children[:, ORIGIN].copy(), table))
        elif len(children):
            origins = [layer.origins for layer in layers[1:]]
            order = _best_order([*origins, children[:, ORIGIN]], children)
            if not state.weight:
                return Finding(order, 0)
            state = state._replace(limit=int(children[:, COST].min()) - 1)
    scores = (int(layer.waiting[:, SCORE].min(initial=NEVER)) for layer in layers)
    return Finding(order, min(scores, default=NEVER))
