"""The times and the cost of the plan that a graph holds: the kernels' twin of the decoder."""

from engine.base.jit import inner_kernel, int64, lean_kernel
from engine.search.clock import earliest_end, latest_start
from engine.search.shop_arrays import LARGEST, LOSES_NOTHING, SUM, changeover
from engine.solvers.job_shop.graph import FAR, Graph, Records, Sequencing


@inner_kernel
def finish(graph: Graph, machine: int, ready: int, time: int, redo: int) -> int:
    if graph.has_stops:
        return earliest_end(graph.clock, machine, ready, time, redo)
    return ready + time


@inner_kernel
def begin(graph: Graph, machine: int, end: int, time: int, redo: int) -> int:
    """The latest moment at which work may be ready, if it is to be done by `end`."""
    if graph.has_stops:
        return latest_start(graph.clock, machine, end, time, redo)
    return end - time


@inner_kernel
def set_up(graph: Graph, machine: int, before: int, free: int, after: int) -> int:
    """When a machine is ready for `after`, if `before` leaves it at `free`."""
    if not graph.has_setups or max(before, after) == len(graph.order):
        return free
    node = graph.nodes[after]
    length = changeover(graph.setups, machine, graph.nodes[before].job, node.job)
    if length == 0:
        return free
    return finish(graph, machine, max(free, node.changeover_from), length, int64(LOSES_NOTHING))


@inner_kernel
def arrival_of(graph: Graph, node: Records) -> int:
    return max(node.release, graph.nodes[node.job_prev].end)


@inner_kernel
def free_for(graph: Graph, operation: int) -> int:
    """When the operation's resource is ready for it."""
    node = graph.nodes[operation]
    return set_up(graph, node.machine, node.prev, graph.nodes[node.prev].end, operation)


@inner_kernel
def update_heads(graph: Graph, from_rank: int) -> None:
    nodes, order = graph.nodes, graph.order
    if not (graph.has_stops or graph.has_setups):
        for operation in order[from_rank:]:
            node = nodes[operation]
            node.old_end = node.end
            node.arrival = arrival = max(node.release, nodes[node.job_prev].end)
            node.end = max(arrival, nodes[node.prev].end) + node.time
        return
    for operation in order[from_rank:]:
        node = nodes[operation]
        node.old_end = node.end
        node.arrival = arrival = arrival_of(graph, node)
        ready = max(arrival, free_for(graph, operation))
        node.end = finish(graph, node.machine, ready, node.time, node.redo)


@inner_kernel
def update_tails(graph: Graph, to_rank: int, target: int) -> None:
    """Each `latest_start` at which no lateness passes `target`, and no deadline or pin is missed.

    With stops, a tail is not a fixed length, so it is kept as this moment. `limit` is the latest
    end that the operation's own job allows.
    """
    nodes, order = graph.nodes, graph.order
    if not (graph.has_stops or graph.has_setups or graph.has_pins):
        for rank in range(to_rank, -1, -1):
            node = nodes[order[rank]]
            node.limit = limit = min(nodes[node.job_next].latest_start, node.due + target)
            node.latest_start = min(limit, nodes[node.next].latest_start) - node.time
        return
    for rank in range(to_rank, -1, -1):
        node = nodes[order[rank]]
        node.limit = min(nodes[node.job_next].latest_start, node.due + target, node.deadline)
        after = nodes[node.next]
        leave = after.latest_start
        if graph.has_setups and node.next < len(order):
            length = changeover(graph.setups, node.machine, node.job, after.job)
            leave = begin(graph, node.machine, leave, length, int64(LOSES_NOTHING))
        start = begin(graph, node.machine, min(node.limit, leave), node.time, node.redo)
        node.latest_start = min(start, node.pin)


@inner_kernel
def overrun(graph: Graph, operation: int) -> int:
    """By how much the operation misses its pin or its deadline: 0 or less if it keeps both."""
    node = graph.nodes[operation]
    missed = node.end - node.deadline
    if node.pin < FAR:
        missed = max(missed, max(arrival_of(graph, node), free_for(graph, operation)) - node.pin)
    return missed


@inner_kernel
def cost_of(graph: Graph) -> int:
    """FAR if a pin or a deadline is missed."""
    cost = graph.base_cost
    for operation in graph.ends:
        node = graph.nodes[operation]
        late = node.end - node.due
        if graph.has_pins and overrun(graph, operation) > 0:
            return FAR
        if graph.form == LARGEST:
            cost = max(cost, late)
        elif late > 0:
            cost += node.weight * late if graph.form == SUM else node.weight
    return cost


@inner_kernel
def assign(graph: Graph, node: Records, resource: int) -> None:
    node.resource = resource
    for index in range(node.first_choice, node.end_choice):
        choice = graph.choices[index]
        if choice.first <= resource < choice.end:
            node.machine, node.time = choice.machine, choice.time


@lean_kernel
def load(graph: Graph, plan: Sequencing) -> int:
    """Link the graph as the plan says, and return its cost."""
    nodes, none = graph.nodes, len(graph.order)
    for resource in range(len(graph.first)):
        graph.first[resource] = none
    for rank in range(none - 1, -1, -1):
        operation = plan.order[rank]
        node = nodes[operation]
        assign(graph, node, plan.resources[operation])
        node.rank, graph.order[rank] = rank, operation
        node.prev, node.next = none, graph.first[node.resource]
        nodes[node.next].prev = graph.first[node.resource] = operation
    update_heads(graph, int64(0))
    return cost_of(graph)


@inner_kernel
def save(graph: Graph, plan: Sequencing) -> None:
    for index in range(len(graph.order)):
        plan.order[index], plan.resources[index] = graph.order[index], graph.nodes[index].resource
