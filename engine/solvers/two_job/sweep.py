"""The shortest path through the corners, one diagonal of the plane at a time.

Every walk leads to a later diagonal, so a corner's labels are complete when its turn comes.
"""

from typing import Any, NamedTuple

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.budget import interrupted
from engine.solvers.two_job.bounds import corner_bound
from engine.solvers.two_job.labels import FULL_WORD, NO_CHOICES, NONE, Labels
from engine.solvers.two_job.objectives import cost
from engine.solvers.two_job.shop import NEVER, Routes
from engine.solvers.two_job.walk import past_obstacle, walk


class Aim(NamedTuple):
    """What a sweep is for.

    `floor` is a known lower bound. With `every_finish`, a finish does not lower the cutoff. Unless
    `beam` is empty, only that many labels of a diagonal go on. Unless `dates` is empty, it gets
    the earliest date of each corner at [diagonal, row - first_rows[diagonal]].
    """

    floor: int
    every_finish: bool
    beam: Ints
    dates: Ints
    first_rows: Ints


@lean_kernel
def add_label(
    labels: Labels, row: int, column: int, date: int, bound: int, choices: int, trail: int
) -> None:
    progress, diagonal = labels.progress[0], labels.diagonals[row + column]
    index = progress["free_head"]
    label = labels.pool[index]
    progress["free_head"] = label["next"]
    progress["free"] -= 1
    label["row"], label["date"], label["bound"] = row, date, bound
    label["choices"], label["trail"], label["next"] = choices, trail, diagonal["head"]
    diagonal["head"] = index
    diagonal["size"] += 1


@inner_kernel
def _drop_dominated(labels: Labels, index: int, floor: int, flag: Ints) -> None:
    """At one corner, a label beats another if neither its date nor its bound is later."""
    pool, at_row = labels.pool, labels.at_row
    while index != NONE and not interrupted(flag):
        label = pool[index]
        other = at_row[label["row"]]
        while other != NONE and label["bound"] < NEVER:
            rival = pool[other]
            if rival["date"] <= label["date"] and rival["bound"] <= max(label["bound"], floor):
                label["bound"] = NEVER
            elif label["date"] <= rival["date"] and label["bound"] <= max(rival["bound"], floor):
                rival["bound"] = NEVER
            other = rival["rival"]
        if label["bound"] < NEVER:
            label["rival"] = at_row[label["row"]]
            at_row[label["row"]] = index
        index = label["next"]


@inner_kernel
def _promise(routes: Routes, label: Any, diagonal: int) -> float:
    """A rank for the beam: the bound, and as much again for the time that both jobs have lost."""
    to_go = routes.route1[label["row"]]["to_go"] + routes.route2[diagonal - label["row"]]["to_go"]
    weight = routes.goal.weight1 + routes.goal.weight2 if routes.goal.adds else 1
    return float(label["bound"] + weight * (label["date"] + to_go / 2))


@inner_kernel
def _keep_beam(routes: Routes, labels: Labels, diagonal: int, beam: Ints) -> None:
    pool, progress = labels.pool, labels.progress[0]
    index, kept = labels.diagonals[diagonal]["head"], 0
    while index != NONE:
        if pool[index]["bound"] < progress["cutoff"]:
            place, promise = kept, _promise(routes, pool[index], diagonal)
            while place and promise < _promise(routes, pool[beam[place - 1]], diagonal):
                beam[place] = beam[place - 1]
                place -= 1
            beam[place] = index
            kept += 1
            if kept == len(beam):
                kept -= 1
                pool[beam[kept]]["bound"] = NEVER
                progress["dropped"] += 1
        index = pool[index]["next"]


@inner_kernel
def _go_on(
    routes: Routes, labels: Labels, label: Any, column: int, aim: Aim, scratch: Ints
) -> None:
    """Walk from a label, and record the finish or label the obstacle's two corners."""
    progress, choices, trail = labels.progress[0], label["choices"], label["trail"]
    halt = walk(routes, label["row"], column, label["date"], scratch)
    if not halt.at_obstacle:
        total = max(label["bound"], halt.tails, cost(routes.goal, halt.end1, halt.end2))
        if total < progress["cutoff"]:
            finish = labels.finishes[progress["finishes"]]
            finish["cost"], finish["end1"], finish["end2"] = total, halt.end1, halt.end2
            finish["choices"], finish["trail"] = choices, trail
            progress["finishes"] += 1
            if not aim.every_finish:
                progress["cutoff"] = total if total > aim.floor else -NEVER
        return
    if choices >= FULL_WORD:
        word = labels.trail[progress["words"]]
        word["choices"], word["trail"] = choices, trail
        choices, trail = NO_CHOICES, progress["words"]
        progress["words"] += 1
    for winner in range(2):
        row, column, date, tails = past_obstacle(routes, halt, winner)
        bound = max(label["bound"], tails, corner_bound(routes, row, column, date))
        if bound < progress["cutoff"]:
            add_label(labels, row, column, date, bound, 2 * choices + winner, trail)


@inner_kernel
def _has_room(labels: Labels, count: int) -> bool:
    progress = labels.progress[0]
    return bool(
        2 * count <= progress["free"]
        and progress["words"] + count <= len(labels.trail)
        and progress["finishes"] + count <= len(labels.finishes)
    )


@lean_kernel
def sweep(
    routes: Routes, labels: Labels, aim: Aim, corners: int, scratch: Ints, flag: Ints
) -> None:
    """Go on until the end, or until room runs out or this many corners are left behind.

    After an interruption the labels still give a true bound, but the sweep cannot go on.
    """
    progress = labels.progress[0]
    while progress["diagonal"] < len(labels.diagonals) and progress["corners"] < corners:
        number = progress["diagonal"]
        index, size = labels.diagonals[number]["head"], labels.diagonals[number]["size"]
        if not _has_room(labels, size):
            return
        _drop_dominated(labels, index, aim.floor, flag)
        if len(aim.beam):
            _keep_beam(routes, labels, number, aim.beam)
        while index != NONE:
            if interrupted(flag):
                return
            label = labels.pool[index]
            labels.at_row[label["row"]] = NONE
            if label["bound"] < progress["cutoff"]:
                progress["corners"] += 1
                _go_on(routes, labels, label, number - label["row"], aim, scratch)
                if len(aim.dates):
                    offset = label["row"] - aim.first_rows[number]
                    if 0 <= offset < aim.dates.shape[1]:
                        aim.dates[number, offset] = label["date"]
            following = label["next"]
            label["bound"], label["next"] = NEVER, progress["free_head"]
            progress["free_head"] = index
            progress["free"] += 1
            index = following
        progress["diagonal"] += 1
