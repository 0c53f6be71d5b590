"""Depth-first branch and bound for an order that costs no more than a target.

It works in slices, can hand over a part of its tree, and carries on when the target falls.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Floats, Ints
from engine.base.jit import inner_kernel, lean_kernel
from engine.search.budget import interrupted
from engine.search.shop_arrays import LARGEST
from engine.solvers.flow_line.line import Line
from engine.solvers.flow_line.timing import rank_of
from engine.solvers.flow_line.tree.children import Children, room_for_children
from engine.solvers.flow_line.tree.deadline_bounds import children_in_time
from engine.solvers.flow_line.tree.guides import Guide, rate_children
from engine.solvers.flow_line.tree.memory import Memory, empty_memory, is_dominated, remember
from engine.solvers.flow_line.tree.node import (
    COST,
    LEFT,
    make_child,
    next_place,
    root_of,
)
from engine.solvers.flow_line.tree.sum_bounds import children_by_sum
from engine.solvers.flow_line.tree.tables import Tables

# The lists of children take memory that grows with the square of the jobs.
MOST_JOBS = 6000
PAUSED, FOUND, EXHAUSTED = range(3)
# The entries of `Stack.state`. Nodes down to SHARED have children that another search has taken.
_DEPTH, _SHARED, _NODES = range(3)
# The rows of `Stack.levels`: the move taken, how many wait, and the count of nodes on entry.
_TAKEN, _WAITING, _NODES_BEFORE = range(3)
_UNOPENED = -1
_MEMORY_BYTES = 64 * 2**20


class Stack(NamedTuple):
    """`moves[depth]` lists the children, the most promising last. Sums follow the best order's
    `places`, and other objectives the beam's guide if `guided`, or else the slack. A
    `small_subtree` is quicker to search again than to remember.
    """

    nodes: Ints
    moves: NDArray[np.int16]
    levels: Ints
    keys: Floats
    places: Ints
    order: Ints
    state: Ints
    guided: bool
    small_subtree: int


class Branch(NamedTuple):
    """The moves that lead to a node, and those of its children that are to be searched."""

    path: Ints
    moves: NDArray[np.int16] | None


WHOLE_TREE = Branch(np.zeros(0, np.int64), None)


@inner_kernel
def _open(
    line: Line, tables: Tables, stack: Stack, children: Children, memory: Memory, depth: int
) -> int:
    """List the node's children. Where the bounds cost less than the memory, they go first."""
    node, moves, keys = stack.nodes[depth], stack.moves[depth], stack.keys
    if line.goal.form == LARGEST:
        count = children_in_time(line, tables, node, children)
        if count > 1 and is_dominated(line, memory, node):
            return 0
        if count > 1 and stack.guided:
            rate_children(line, tables, node, children, count, Guide(1.0, 0.3))
        else:
            for child in range(count):
                children.ratings[child] = -children.slacks[
                    children.moves[0] & 1, children.kept[child]
                ]
    else:
        count = (
            0 if is_dominated(line, memory, node) else children_by_sum(line, tables, node, children)
        )
        for child in range(count):
            children.ratings[child] = stack.places[children.moves[child] >> 1]
    for child in range(count):
        key, place = children.ratings[child], child
        while place and keys[place - 1] < key:
            keys[place], moves[place], place = keys[place - 1], moves[place - 1], place - 1
        keys[place], moves[place] = key, children.moves[child]
    return count


@lean_kernel
def _descend(
    line: Line,
    tables: Tables,
    stack: Stack,
    children: Children,
    memory: Memory,
    work: int,
    flag: Ints,
) -> int:
    nodes, levels, state = stack.nodes, stack.levels, stack.state
    depth, outcome = state[_DEPTH], PAUSED
    # The target may have fallen since the last call, and the path may be new.
    for level in range(depth):
        move = levels[_TAKEN, level]
        stack.order[next_place(nodes[level], move & 1)] = move >> 1
        make_child(line, nodes[level], move, tables.target, nodes[level + 1])
    while work > 0 and not interrupted(flag):
        node = nodes[depth]
        if levels[_WAITING, depth] == _UNOPENED:
            levels[_WAITING, depth] = 0
            levels[_NODES_BEFORE, depth] = state[_NODES]
            state[_NODES] += 1
            work -= 20
            if node[LEFT] == 0:
                if rank_of(line, stack.order, children.row)[0] <= tables.target:
                    outcome = FOUND
                    break
            else:
                count = _open(line, tables, stack, children, memory, depth)
                levels[_WAITING, depth] = count
                work -= node[LEFT] * line.times.shape[1]
        if levels[_WAITING, depth]:
            levels[_WAITING, depth] -= 1
            move = levels[_TAKEN, depth] = np.int64(stack.moves[depth, levels[_WAITING, depth]])
            stack.order[next_place(node, move & 1)] = move >> 1  # type: ignore[arg-type]
            make_child(line, node, move, tables.target, nodes[depth + 1])  # type: ignore[arg-type]
            depth += 1
            levels[_WAITING, depth] = _UNOPENED
        elif depth == 0:
            outcome = EXHAUSTED
            break
        else:
            missed = line.goal.form == LARGEST and node[COST]
            worth = state[_NODES] - levels[_NODES_BEFORE, depth] > stack.small_subtree
            if worth and depth > state[_SHARED] and not missed:
                remember(line, memory, node)
            depth -= 1
            state[_SHARED] = min(state[_SHARED], depth)
    state[_DEPTH] = depth
    return outcome


class DepthFirst:
    """One thread's search. Its memory holds only as long as the target never rises."""

    def __init__(self, line: Line, guided: bool) -> None:
        count, root = len(line.times), root_of(line)
        self._line, self._children = line, room_for_children(line)
        self._memory = empty_memory(line, 16 << min(count, 20), _MEMORY_BYTES)
        self._stack = Stack(
            np.tile(root, (count + 1, 1)),
            np.empty((count + 1, count), np.int16),
            np.zeros((3, count + 1), np.int64),
            np.zeros(count),
            np.zeros(count, np.int64),
            np.zeros(count, np.int64),
            np.zeros(3, np.int64),
            guided,
            1 if line.goal.form != LARGEST else 16 if line.simple else 3,
        )

    @property
    def order(self) -> Ints:
        """The order that was FOUND."""
        return self._stack.order

    @property
    def nodes(self) -> int:
        return int(self._stack.state[_NODES])

    def forget(self) -> None:
        self._memory.buckets[:] = 0

    def start(self, branch: Branch) -> None:
        levels, depth = self._stack.levels, len(branch.path)
        levels[:] = 0
        levels[_TAKEN, :depth] = branch.path
        self._stack.state[[_DEPTH, _SHARED]] = depth
        if branch.moves is None:
            levels[_WAITING, depth] = _UNOPENED
        else:
            levels[_WAITING, depth] = len(branch.moves)
            self._stack.moves[depth, : len(branch.moves)] = branch.moves

    def run(self, tables: Tables, best_order: Ints, work: int, flag: Ints) -> int:
        """Time about `work` operations, and say how that ended."""
        self._stack.places[best_order] = np.arange(len(best_order))
        return _descend(self._line, tables, self._stack, self._children, self._memory, work, flag)

    def hand_over(self) -> Branch | None:
        """Give up half of the waiting children that are nearest to the root."""
        stack = self._stack
        depths = np.flatnonzero(stack.levels[_WAITING, : stack.state[_DEPTH]] > 0)
        if not len(depths):
            return None
        depth = int(depths[0])
        waiting = stack.moves[depth, : stack.levels[_WAITING, depth]].copy()
        given, kept = waiting[::-2][::-1], waiting[-2::-2][::-1]
        stack.moves[depth, : len(kept)], stack.levels[_WAITING, depth] = kept, len(kept)
        stack.state[_SHARED] = max(stack.state[_SHARED], depth)
        return Branch(stack.levels[_TAKEN, :depth].copy(), given)
