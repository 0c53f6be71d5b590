"""The depth-first search. All its state is in arrays, so it can pause after any node."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.base.limits import NEVER
from engine.search.budget import interrupted
from engine.solvers.two_machine.total_completion.branch_and_bound.bounds import (
    NOT_APPLICABLE,
    lb1,
    lb2,
    lb3,
    lb4,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.dominance import (
    rule1,
    rule2,
    rule3,
    rule4,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.linear_bound import (
    LinearBound,
    follow_last_job,
    lb5,
)
from engine.solvers.two_machine.total_completion.branch_and_bound.node import (
    Node,
    PaperShop,
    append_job,
    end_after,
)

DEPTH, NODES, BEST_TOTAL = range(3)


class Tests(NamedTuple):
    """Which bounds and rules are on, each bound's value at the last node, and room to work."""

    bounds: NDArray[np.bool_]
    rules: NDArray[np.bool_]
    completes: bool
    values: Ints
    scratch: Ints
    ends: Ints


class Tree(NamedTuple):
    """At each depth: the node's own bound, the next job to try, and for each child that is still
    open its bound and which of the five gave it. `state` holds DEPTH, NODES and BEST_TOTAL.
    """

    state: Ints
    best_order: Ints
    own_bounds: Ints
    next_jobs: Ints
    open_bounds: Ints
    sources: NDArray[np.int8]
    cut_by_bound: Ints
    cut_by_rule: Ints
    highest_bound: Ints

    def proven_bound(self) -> int:
        depth, total = int(self.state[DEPTH]), int(self.state[BEST_TOTAL])
        if depth < 0:
            return total
        if self.next_jobs[depth] < len(self.best_order):
            total = min(total, int(self.own_bounds[depth]))
        return min(total, int(self.open_bounds[: depth + 1].min()))


def make_tests(count: int, bounds: list[bool], rules: list[bool], completes: bool) -> Tests:
    scratch = (np.zeros(size, np.int64) for size in (len(bounds), count, count))
    return Tests(np.array(bounds), np.array(rules), completes, *scratch)


def make_tree(order: Ints, total: int, bound: int) -> Tree:
    count = len(order)
    return Tree(
        np.array([0, 1, total], np.int64),
        order.copy(),
        np.full(count, bound, np.int64),
        np.zeros(count, np.int64),
        np.full((count, count), NEVER, np.int64),
        np.zeros((count, count), np.int8),
        *(np.zeros(size, np.int64) for size in (5, 4, 5)),
    )


@lean_kernel
def work_out_bounds(
    shop: PaperShop, node: Node, depth: int, linear: LinearBound, tests: Tests
) -> int:
    """Fill `tests.values`; return the first of the highest."""
    on, values = tests.bounds, tests.values
    values[0] = lb1(shop, node, depth) if on[0] else NOT_APPLICABLE
    values[1] = lb2(shop, node, depth) if on[1] else NOT_APPLICABLE
    values[2] = lb3(shop, node, depth, tests.scratch) if on[2] else NOT_APPLICABLE
    values[3] = lb4(shop, node, depth, tests.scratch, tests.ends) if on[3] else NOT_APPLICABLE
    values[4] = lb5(depth, linear)
    highest = 0
    for bound in range(len(values)):
        if values[bound] > values[highest]:
            highest = bound
    return highest


@lean_kernel
def _cutting_rule(shop: PaperShop, node: Node, depth: int, tests: Tests) -> int:
    """The quickest rules go first."""
    if tests.rules[2] and rule3(shop, node, depth):
        return 2
    if tests.rules[3] and rule4(shop, node, depth):
        return 3
    if tests.rules[0] and rule1(shop, node, depth, tests.scratch):
        return 0
    if tests.rules[1] and rule2(shop, node, depth, tests.scratch):
        return 1
    return -1


@lean_kernel
def _complete(shop: PaperShop, node: Node, depth: int, tree: Tree, rule: int) -> None:
    """Finish the schedule by SPT on machine 1, on machine 2 or on both; keep it if it is best."""
    work, end2, total, size = node.work[depth], node.end2[depth], node.total[depth], depth
    for rank in range(len(shop.first)):
        job = rank if rule == 0 else shop.by_second[rank] if rule == 1 else shop.by_sum[rank]
        if not node.placed[job]:
            end2 = end_after(shop, work, end2, job)
            work, total = work + shop.first[job], total + end2
            node.path[size] = job
            size += 1
    if total < tree.state[BEST_TOTAL]:
        tree.state[BEST_TOTAL] = total
        for position in range(size):
            tree.best_order[position] = node.path[position]


@lean_kernel
def _judge(
    shop: PaperShop, node: Node, depth: int, linear: LinearBound, tests: Tests, tree: Tree
) -> None:
    """Cut the new node at this depth, or leave it open with its bound."""
    is_leaf = depth == len(shop.first)
    rule = -1 if is_leaf else _cutting_rule(shop, node, depth, tests)
    if rule >= 0:
        tree.cut_by_rule[rule] += 1
        return
    for completion in range(1 if is_leaf else 3 * tests.completes):
        _complete(shop, node, depth, tree, completion)
    if not is_leaf:
        follow_last_job(shop, node, depth, linear)
        source = work_out_bounds(shop, node, depth, linear, tests)
        highest, job = tests.values[source], node.path[depth - 1]
        for bound in range(len(tests.values)):
            if tests.values[bound] == highest and highest != NOT_APPLICABLE:
                tree.highest_bound[bound] += 1
        tree.open_bounds[depth - 1, job], tree.sources[depth - 1, job] = highest, source


@lean_kernel
def _take_open_child(tree: Tree, depth: int) -> int:
    """The child with the lowest bound, or -1. Those that cannot beat the best total are cut."""
    bounds, chosen = tree.open_bounds, -1
    for job in range(len(tree.best_order)):
        if tree.state[BEST_TOTAL] <= bounds[depth, job] < NEVER:
            tree.cut_by_bound[tree.sources[depth, job]] += 1
            bounds[depth, job] = NEVER
        elif bounds[depth, job] < (NEVER if chosen < 0 else bounds[depth, chosen]):
            chosen = job
    if chosen >= 0:
        tree.own_bounds[depth + 1], bounds[depth, chosen] = bounds[depth, chosen], NEVER
    return chosen


@lean_kernel
def explore(
    shop: PaperShop,
    node: Node,
    linear: LinearBound,
    tests: Tests,
    tree: Tree,
    nodes: int,
    flag: Ints,
) -> None:
    """Go on until the tree is done, which sets its depth to -1, or has made `nodes` nodes."""
    depth = tree.state[DEPTH]
    while depth >= 0 and not interrupted(flag):
        job = tree.next_jobs[depth]
        if job < len(shop.first):
            if not node.placed[job]:
                if tree.state[NODES] >= nodes:
                    break
                tree.state[NODES] += 1
                append_job(shop, node, depth, job)
                _judge(shop, node, depth + 1, linear, tests, tree)
                node.placed[job] = False
            tree.next_jobs[depth] += 1
            continue
        job = _take_open_child(tree, depth)
        if job >= 0:
            append_job(shop, node, depth, job)
            depth += 1
            follow_last_job(shop, node, depth, linear)
            tree.next_jobs[depth] = 0
        else:
            depth -= 1
            if depth >= 0:
                node.placed[node.path[depth]] = False
    tree.state[DEPTH] = depth
