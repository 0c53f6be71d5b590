"""The state of the branch and bound: what is known of each operation, and how to take it back.

A task is an operation with a time window: its earliest start and completion (`est`, `ect`), and
its latest ones (`lst`, `lct`). An option is a task on one resource. A pair is two options on one
resource. As in the graph, the last task stands for none.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, int64
from engine.model.shop import Shop
from engine.search.clock import Clock
from engine.solvers.job_shop.graph import FAR, Graph, Records, records

OPEN = -1
# The kinds of entry on the trail. Decisions are of the kinds ORDER, ASSIGN and LATE.
WINDOW, ORDER, DROP, ASSIGN, LATE = range(5)

MOST_PAIRS = 400_000
_TRAIL = 1_500_000
_MOST_CLOSED = 150


class Tree(NamedTuple):
    """Resource r has the options `candidates[side, r.first : r.end]`, kept sorted for each side.

    `members[r.first : r.first + r.count]` are those that are certain. The pair of options a and b
    is `pairs[a.row + b.slot]`: its `order` is 1 if a goes first, -1 if b does, and 0 if that is
    open, and `gap` is working time that must pass from a to b. `state[0]` holds the counters.
    """

    tasks: Records
    options: Records
    resources: Records
    pairs: Records
    members: Ints
    candidates: Ints
    ends: Ints
    queue: Ints
    rows: Records
    trail: Records
    decisions: Records
    state: Records
    clock: Clock
    form: int
    base_cost: int
    has_stops: bool


def pair_count(graph: Graph) -> int:
    """Ordered pairs of options, which is what a tree's memory grows with."""
    steps = np.zeros(len(graph.first) + 1, np.int64)
    np.add.at(steps, graph.choices.first, 1)
    np.add.at(steps, graph.choices.end, -1)
    return int((np.cumsum(steps) ** 2).sum())


def tree_of(shop: Shop, graph: Graph) -> Tree:
    nodes, count = graph.nodes, len(graph.order)
    tasks = records(
        count + 1,
        "est ect lst lct time option stamp hops queued first_option end_option left redo due "
        "weight late failures guide guide_resource",
        "job_prev job_next",
    )
    for name in ("job_prev", "job_next", "redo", "due", "weight"):
        tasks[name] = nodes[name]
    options = _options(graph)
    real = tasks[:count]
    real.left = np.bincount(options.task, minlength=count)
    real.end_option = np.cumsum(real.left)
    real.first_option = real.end_option - real.left
    real.time = np.minimum.reduceat(options.time, real.first_option)
    real.est, real.lct = nodes.release[:count], shop.horizon // shop.grain
    real.ect = real.est + real.time
    real.lst = np.minimum(real.lct - real.time, nodes.pin[:count])
    tasks.option, tasks.failures, tasks.lst[count] = OPEN, 1, FAR

    resources = records(len(shop.resources), "first end count machine changed")
    sizes = np.bincount(options.resource, minlength=len(resources))
    resources.end, resources.machine = np.cumsum(sizes), [r.machine for r in shop.resources]
    resources.first = resources.end - sizes
    candidates = np.argsort(options.resource, kind="stable")
    pairs, row = records(int((sizes**2).sum()), "order gap failures"), 0
    for own in np.split(candidates, resources.end[:-1]):
        options.slot[own] = np.arange(len(own))
        options.row[own] = row + options.slot[own] * len(own)
        if graph.has_setups and len(own):
            pairs.gap[row : row + len(own) ** 2] = _gaps(graph, options[own]).ravel()
        row += len(own) ** 2
    pairs.failures = 1
    return Tree(
        tasks,
        options,
        resources,
        pairs,
        np.zeros(len(options), np.int64),
        np.array([candidates, candidates]),
        np.flatnonzero(nodes.due < FAR),
        np.zeros(count + 1, np.int64),
        records(int(sizes.max()), "head deadline time option certain slot done raised"),
        records(_TRAIL + len(pairs) + 4 * len(options), "kind index est ect lst lct time"),
        records(len(pairs) + len(options) + count, "kind one other mark flipped"),
        records(1, "target top depth stamp front back failed failures nodes"),
        graph.clock,
        graph.form,
        graph.base_cost,
        graph.has_stops,
    )


def _options(graph: Graph) -> Records:
    choices, nodes = graph.choices, graph.nodes[:-1]
    copies = choices.end - choices.first
    source = np.repeat(np.arange(len(choices)), copies)
    options = records(len(source), "time row slot resource machine dropped", "task")
    options.task = np.repeat(np.arange(len(nodes)), nodes.end_choice - nodes.first_choice)[source]
    options.time, options.machine = choices.time[source], choices.machine[source]
    options.resource = np.arange(len(source)) + (choices.end - np.cumsum(copies))[source]
    return options


def _gaps(graph: Graph, options: Records) -> Ints:
    """The least working time between two options. Going by way of a third can be the shorter."""
    jobs, setups = graph.nodes.job[options.task], graph.setups
    family, kind = setups.family[jobs], setups.kind[jobs]
    gaps: Ints = setups.table[options.machine[0]][np.ix_(kind, kind)] * (family[:, None] != family)
    if len(options) > _MOST_CLOSED:
        return np.minimum(gaps, options.time.min())
    for third, time in enumerate(options.time):
        np.minimum(gaps, gaps[:, third, None] + time + gaps[third], out=gaps)
    return gaps


@inner_kernel
def note(tree: Tree, kind: int, index: int) -> Records:
    """A new entry on the trail."""
    entry = tree.trail[tree.state[0].top]
    entry.kind, entry.index = kind, index
    tree.state[0].top += 1
    return entry


@inner_kernel
def touch(tree: Tree, index: int) -> None:
    """Queue a task that is about to change. Its window goes on the trail once for each node."""
    task, state = tree.tasks[index], tree.state[0]
    if task.stamp != state.stamp:
        task.stamp, task.hops = state.stamp, 0
        entry = note(tree, int64(WINDOW), index)
        entry.est, entry.ect, entry.lst, entry.lct = task.est, task.ect, task.lst, task.lct
        entry.time = task.time
    if not task.queued:
        task.queued, tree.queue[state.back] = 1, index
        state.back = state.back + 1 if state.back + 1 < len(tree.queue) else 0


@inner_kernel
def start_from(tree: Tree, index: int, time: int, hops: int) -> bool:
    """False if that leaves no room.

    `hops` counts the precedences that led here. More than there are tasks must form a cycle.
    """
    task = tree.tasks[index]
    if time <= task.est:
        return True
    touch(tree, index)
    task.est, task.ect, task.hops = time, max(task.ect, time + task.time), hops
    return time <= task.lst and task.ect <= task.lct and hops < len(tree.tasks)


@inner_kernel
def end_by(tree: Tree, index: int, time: int) -> bool:
    """False if that leaves no room."""
    task = tree.tasks[index]
    if time >= task.lct:
        return True
    touch(tree, index)
    task.lct, task.lst = time, min(task.lst, time - task.time)
    return task.ect <= time and task.est <= task.lst


@inner_kernel
def put_before(tree: Tree, one: Records, other: Records) -> None:
    tree.pairs[one.row + other.slot].order, tree.pairs[other.row + one.slot].order = 1, -1
    note(tree, int64(ORDER), one.row + other.slot).time = other.row + one.slot


@inner_kernel
def drop(tree: Tree, index: int) -> None:
    option = tree.options[index]
    if not option.dropped:
        option.dropped = 1
        tree.tasks[option.task].left -= 1
        note(tree, int64(DROP), index)
        touch(tree, int64(option.task))


@inner_kernel
def undo(tree: Tree, mark: int) -> None:
    """Go back to when the trail had `mark` entries, with nothing left to propagate."""
    state = tree.state[0]
    while state.front != state.back:
        tree.tasks[tree.queue[state.front]].queued = 0
        state.front = state.front + 1 if state.front + 1 < len(tree.queue) else 0
    for resource in tree.resources:
        resource.changed = 0
    while state.top > mark:
        state.top -= 1
        entry = tree.trail[state.top]
        if entry.kind == WINDOW:
            task = tree.tasks[entry.index]
            task.est, task.ect, task.lst, task.lct = entry.est, entry.ect, entry.lst, entry.lct
            task.time = entry.time
        elif entry.kind == ORDER:
            tree.pairs[entry.index].order = tree.pairs[entry.time].order = 0
        elif entry.kind == LATE:
            tree.tasks[entry.index].late = 0
        elif entry.kind == DROP:
            tree.options[entry.index].dropped = 0
            tree.tasks[tree.options[entry.index].task].left += 1
        else:
            tree.tasks[tree.options[entry.index].task].option = OPEN
            tree.resources[tree.options[entry.index].resource].count -= 1
