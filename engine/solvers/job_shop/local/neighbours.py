"""The moves of the tabu search, and estimates of what they would do.

Within a block of the critical path the moves are N7 (Zhang, Li, Guan and Rao), with the estimates
of Balas and Vazacopoulos. Between machines they follow Mastrolilli and Gambardella. An estimate is
how far the moved operations would overrun their latest ends, so that it holds with stops too.
"""

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel
from engine.solvers.job_shop.graph import FAR, Graph, Records
from engine.solvers.job_shop.local.moves import Walk, below, may_lead_to
from engine.solvers.job_shop.timing import finish, set_up

# Of the moves that pass more operations than this, only a sample is tried.
_REACH = 16
# How many shifts `list_shifts` may list for each operation on the path.
KINDS = 5


@inner_kernel
def list_shifts(graph: Graph, walk: Walk, start: int, target: int, shifts: Ints) -> int:
    """Fill rows of (place on the path, new place, whether it is inner), and return their number.

    A shift is inner if it keeps those ends of its block that link it to the rest of the path. By
    the textbook it cannot shorten the path. That holds with stops, but not with lost work or
    changeovers, so only then are inner shifts listed.
    """
    nodes, path, state = graph.nodes, walk.path, walk.state[0]
    final = nodes[path[-1]]
    ends_plan = graph.by_makespan and final.due == 0 and final.limit == target and final.pin == FAR
    count, first = 0, start
    for last in range(start, len(path)):
        if last + 1 < len(path) and nodes[path[last]].next == path[last + 1]:
            continue
        front = first > start or nodes[path[first]].arrival > 0
        rear = last + 1 < len(path) or not ends_plan
        for place in range(first, last):
            for kind in range(KINDS if graph.order_matters else KINDS - 1):
                one, to = _shift(state, kind, first, place, last)
                outer = (front and min(one, to) == first) or (rear and max(one, to) == last)
                far = abs(to - one)
                if far == 0 or not (outer or graph.order_matters):
                    continue
                if far <= _REACH or below(state, far * far) < _REACH * _REACH:
                    shifts[count, 0], shifts[count, 1], shifts[count, 2] = one, to, not outer
                    count += 1
        first = last + 1
    return count


@inner_kernel
def _shift(state: Records, kind: int, first: int, place: int, last: int) -> tuple[int, int]:
    """The four kinds of N7, and a random one. A shift that another kind lists goes nowhere."""
    if kind == 0:
        return place, last
    if kind == 1:
        return first, place
    if kind == 2:
        return place, first if place > first + 1 else place
    if kind == 3:
        return last, place if place + 1 < last else last
    return place, first + 1 + below(state, last - first - 1) if place > first else place


@inner_kernel
def is_safe_shift(graph: Graph, path: Ints, place: int, to: int) -> bool:
    """Whether the shift is sure to close no cycle."""
    node, passed = graph.nodes[path[place]], path[to]
    if to > place:
        return not may_lead_to(graph, node.job_next, passed)
    return not may_lead_to(graph, passed, node.job_prev)


@inner_kernel
def shift_estimate(graph: Graph, path: Ints, place: int, to: int, inner: int, cutoff: int) -> int:
    """An estimate above `cutoff` may be returned before it is complete.

    An inner shift gets FAR unless it frees the machine sooner. Otherwise the search would wander
    among inner shifts that change nothing.
    """
    nodes, low, high = graph.nodes, min(place, to), max(place, to)
    before, machine = nodes[path[low]].prev, nodes[path[low]].machine
    free, worst, step = nodes[before].end, -FAR, 1 if to > place else -1
    for position in range(low, high + 1):
        operation = path[place if position == to else position + step]
        node = nodes[operation]
        ready = max(node.arrival, set_up(graph, machine, before, free, operation))
        before, free = operation, finish(graph, machine, ready, node.time, node.redo)
        worst = max(worst, free - node.limit, ready - node.pin)
        if worst > cutoff:
            return worst
    after = nodes[path[high]].next
    free = set_up(graph, machine, before, free, after)
    if inner and free >= set_up(graph, machine, path[high], nodes[path[high]].end, after):
        return FAR
    return max(worst, free - nodes[after].latest_start)


@inner_kernel
def best_insertion(graph: Graph, operation: int, choice: Records, resource: int) -> tuple[int, int]:
    """The least estimate for the operation on that resource, and what it would then follow.

    On its own resource, only earlier places are tried. The estimate is FAR if no place is safe.
    """
    nodes, none, node = graph.nodes, len(graph.order), graph.nodes[operation]
    least, chosen = FAR, none
    before, after = none, graph.first[resource]
    while after != operation and not may_lead_to(graph, node.job_next, before):
        ready = max(
            node.arrival, set_up(graph, choice.machine, before, nodes[before].end, operation)
        )
        if ready + choice.time - node.limit >= least:
            break
        if not may_lead_to(graph, after, node.job_prev):
            end = finish(graph, choice.machine, ready, choice.time, node.redo)
            pushed = (
                set_up(graph, choice.machine, operation, end, after) - nodes[after].latest_start
            )
            estimate = max(end - node.limit, ready - node.pin, pushed)
            if estimate < least:
                least, chosen = estimate, before
        if after == none:
            break
        before, after = after, nodes[after].next
    return least, chosen
