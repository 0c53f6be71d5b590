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
# The rows that `list_shifts` may need for each operation on the path.
SHIFTS_EACH = 6


@inner_kernel
def list_shifts(graph: Graph, walk: Walk, start: int, shifts: Ints) -> int:
    """Fill rows of (place on the path, new place) within blocks, and return their number.

    Without stops, changeovers and pins, a path gets shorter only if a block's first or last
    operation changes. With them, the order inside a block matters too.
    """
    nodes, path, state = graph.nodes, walk.path, walk.state[0]
    plain = not (graph.has_stops or graph.has_setups or graph.has_pins)
    ends_plan = graph.by_makespan and nodes[path[-1]].due == 0
    count, first = 0, start
    for last in range(start, len(path)):
        if last + 1 < len(path) and nodes[path[last]].next == path[last + 1]:
            continue
        front = not (plain and first == start and nodes[path[first]].end == nodes[path[first]].time)
        rear = not (plain and last + 1 == len(path) and ends_plan)
        for place in range(first, last):
            inside = place > first
            count = _add(state, shifts, count, place, last, rear or (front and not inside))
            if inside:
                count = _add(state, shifts, count, first, place, front)
                count = _add(state, shifts, count, place, first, front and place > first + 1)
            count = _add(
                state, shifts, count, last, place, place + 1 < last and (rear or not inside)
            )
            if inside and not plain:
                other = first + 1 + below(state, last - first - 1)
                count = _add(state, shifts, count, place, other, other != place)
        first = last + 1
    return count


@inner_kernel
def _add(state: Records, shifts: Ints, count: int, place: int, to: int, wanted: bool) -> int:
    distance = abs(to - place)
    if not wanted or (distance > _REACH and below(state, distance * distance) >= _REACH * _REACH):
        return count
    shifts[count, 0], shifts[count, 1] = place, to
    return count + 1


@inner_kernel
def is_safe_shift(graph: Graph, path: Ints, place: int, to: int) -> bool:
    """Whether the shift is sure to close no cycle."""
    node, passed = graph.nodes[path[place]], path[to]
    if to > place:
        return not may_lead_to(graph, node.job_next, passed)
    return not may_lead_to(graph, passed, node.job_prev)


@inner_kernel
def shift_estimate(graph: Graph, path: Ints, place: int, to: int, cutoff: int) -> int:
    """An estimate above `cutoff` may be returned before it is complete."""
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
    return max(worst, set_up(graph, machine, before, free, after) - nodes[after].latest_start)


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
