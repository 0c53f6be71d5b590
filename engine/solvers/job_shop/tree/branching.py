"""Depth-first search over orders of pairs and choices of machine.

It branches where windows are narrow and propagation has failed often (Grimes and Hebrard, "Solving
variants of the job shop scheduling problem through conflict-directed search"), and tries the best
known plan's side first.
"""

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, int64, lean_kernel
from engine.search.budget import interrupted
from engine.search.shop_arrays import COUNT, SUM
from engine.solvers.job_shop.graph import Records
from engine.solvers.job_shop.tree.propagation import order, propagate
from engine.solvers.job_shop.tree.state import (
    ASSIGN,
    LATE,
    OPEN,
    ORDER,
    Tree,
    drop,
    end_by,
    note,
    touch,
    undo,
)

PAUSED, LEAF, EXHAUSTED, OUT_OF_ROOM = range(4)
_NOTHING = -1
_UNUSED = 1e300
_PAIR_WEIGHT = 4
# Little follows from orders while machines are open, so choices of machine go well before them.
_ASSIGN_FIRST = 0.02
# Under a sum, ordering two tasks that do not overlap raises no cost, so such pairs come last.
_APART = 1e30


@lean_kernel
def explore(tree: Tree, nodes: int, restart: bool, flag: Ints, settled: Ints) -> int:
    """Carry on for that many nodes, from the root if `restart` is set.

    At a LEAF every task has its resource and every pair its order, and the next call goes on past
    it. EXHAUSTED means that no other plan costs `target` or less.
    """
    state = tree.state[0]
    room = len(tree.trail) - len(tree.pairs) - 4 * len(tree.options)
    for _ in range(nodes):
        if interrupted(flag) or interrupted(settled):
            break
        if restart:
            state.depth = 0
        elif state.failed:
            while state.depth > 0 and tree.decisions[state.depth - 1].flipped:
                state.depth -= 1
            if state.depth == 0:
                return EXHAUSTED
            tree.decisions[state.depth - 1].flipped = 1
        elif state.top > room:
            return OUT_OF_ROOM
        elif not _decide(tree, tree.decisions[state.depth]):
            state.failed = 1
            return LEAF
        else:
            state.depth += 1
        undo(tree, tree.decisions[state.depth - 1].mark if state.depth else int64(0))
        state.stamp += 1
        state.nodes += 1
        if restart:
            restart = False
            for index in range(len(tree.tasks) - 1):
                touch(tree, index)
        else:
            _apply(tree, tree.decisions[state.depth - 1])
        state.failed = not propagate(tree)
        state.failures += state.failed
    return PAUSED


@inner_kernel
def _apply(tree: Tree, decision: Records) -> None:
    if decision.kind == ORDER:
        one, other = decision.one, decision.other
        if decision.flipped:
            one, other = other, one
        order(tree, tree.options[one], tree.options[other])
        tree.resources[tree.options[one].resource].changed = 1
    elif decision.kind == LATE:
        if decision.flipped:
            tree.tasks[decision.one].late = 1
            note(tree, int64(LATE), decision.one)
        else:
            end_by(tree, decision.one, tree.tasks[decision.one].due)
    else:
        chosen = tree.options[decision.one]
        task, unused = tree.tasks[chosen.task], tree.resources[chosen.resource].count == 0
        for index in range(task.first_option, task.end_option):
            option = tree.options[index]
            # Copies of a machine that have no task yet are alike: what fails on one fails on all.
            alike = unused and option.machine == chosen.machine
            alike = index == decision.one or (alike and tree.resources[option.resource].count == 0)
            if alike if decision.flipped else index != decision.one:
                drop(tree, index)


@inner_kernel
def _decide(tree: Tree, decision: Records) -> bool:
    """Fill in the next decision. False if nothing is left to decide."""
    decision.kind, decision.mark, decision.flipped = _NOTHING, tree.state[0].top, 0
    if tree.form == COUNT:
        heaviest = 0
        for index in tree.ends:
            task = tree.tasks[index]
            if task.ect <= task.due < task.lct and not task.late and task.weight > heaviest:
                heaviest, decision.kind, decision.one = task.weight, LATE, index
        if heaviest:
            return True
    least = _UNUSED
    for resource in tree.resources:
        least = _weigh_pairs(tree, resource, decision, least)
    for task in tree.tasks[:-1]:
        if task.option == OPEN:
            score = (task.lct - task.est) / task.failures * _ASSIGN_FIRST
            if score < least:
                least, decision.kind, decision.one = score, ASSIGN, _likeliest(tree, task)
    return decision.kind != _NOTHING


@inner_kernel
def _weigh_pairs(tree: Tree, resource: Records, decision: Records, least: float) -> float:
    members = tree.members[resource.first : resource.first + resource.count]
    for place in range(1, len(members)):
        own = tree.options[members[place]]
        task = tree.tasks[own.task]
        for member in members[:place]:
            option = tree.options[member]
            pair = tree.pairs[own.row + option.slot]
            if pair.order != 0:
                continue
            other = tree.tasks[option.task]
            # The slack that the roomier order would leave.
            width = float(max(other.lst - task.ect, task.lst - other.ect) + 1)
            failures = float(task.failures + other.failures + _PAIR_WEIGHT * pair.failures)
            first = task.guide < other.guide
            if tree.form == SUM:
                overlap = min(task.ect - other.est, other.ect - task.est)
                if overlap > 0:
                    width /= overlap
                    failures /= task.time + other.time
                else:
                    width, first = width * _APART, task.est < other.est
            if width < least * failures:
                least, decision.kind = width / failures, ORDER
                decision.one = members[place] if first else member
                decision.other = member if first else members[place]
    return least


@inner_kernel
def _likeliest(tree: Tree, task: Records) -> int:
    """The best plan's option if that is left, or else the fastest."""
    chosen = OPEN
    for index in range(task.first_option, task.end_option):
        option = tree.options[index]
        if not option.dropped:
            if option.resource == task.guide_resource:
                return index
            if chosen == OPEN or option.time < tree.options[chosen].time:
                chosen = index
    return chosen
