"""Simulated annealing on the critical paths of late jobs, for objectives that add up costs.

One move changes many jobs' ends, so no estimate along one path tells its worth. Each move is
therefore timed in full, and undone if it is not accepted.
"""

from math import log

from engine.base.jit import inner_kernel, int64, lean_kernel
from engine.search.budget import interrupted
from engine.search.shop_arrays import SUM
from engine.solvers.job_shop.graph import Graph, Records
from engine.solvers.job_shop.local.moves import Walk, below, move, trace
from engine.solvers.job_shop.timing import arrival_of, cost_of, overrun, save, update_heads

_FINE = 2**30
_CULPRIT_TRIES = 200


@lean_kernel
def anneal(graph: Graph, walk: Walk, temperature: float, mean_time: float, steps: int) -> bool:
    """Carry on for `steps` steps. Returns whether the run is over.

    It ends at step `stop_at`, after cooling evenly to 0 in `length` steps, or at a cost of
    `enough`. `temperature` is its first one, in weight times time.
    """
    nodes, state = graph.nodes, walk.state[0]
    energy, missed = _energy(graph, mean_time)
    accepted = True
    for _ in range(steps):
        cost = cost_of(graph) if accepted else state.cost
        if cost < state.cost:
            save(graph, walk.best)
            state.cost = cost
        if state.cost <= state.enough or state.step >= state.stop_at:
            return True
        if interrupted(walk.flag) or interrupted(walk.settled):
            return True
        state.step += 1
        left, accepted = (state.stop_at - state.step + 1) / state.length, False
        # A missed pin costs little at first, so that work can pass pins, and ever more later.
        heat, strictness = temperature * left, temperature / mean_time / (2 * left)
        operation, resource, before = _propose(graph, walk)
        if resource < 0:
            continue
        back_to, back_after = nodes[operation].resource, int64(nodes[operation].prev)
        # The second turn undoes the move. One call of `move` halves the time to compile.
        for turn in range(2):
            low, _high = move(graph, walk, operation, resource, before)
            if low < 0 or turn == 1:
                break
            update_heads(graph, low)
            new_energy, new_missed = _energy(graph, mean_time)
            rise = new_energy - energy + strictness * (new_missed - missed)
            if rise <= -heat * log((below(state, _FINE) + 1) / _FINE):
                energy, missed, accepted = new_energy, new_missed, True
                break
            for each in graph.order[low:]:
                nodes[each].end = nodes[each].old_end
            resource, before = back_to, back_after
    return False


@inner_kernel
def _energy(graph: Graph, mean_time: float) -> tuple[float, float]:
    """The cost, and by how much pins are missed. A late job counts less if it is nearly on time."""
    total, missed = 0.0, 0.0
    for operation in graph.ends:
        node = graph.nodes[operation]
        late = float(max(node.end - node.due, 0))
        if graph.form != SUM and late > 0:
            late = mean_time * (1 + 4 * late / (late + 4 * mean_time))
        total += node.weight * late
        if graph.has_pins:
            missed += max(overrun(graph, operation), 0)
    return total, missed


@inner_kernel
def _culprit(graph: Graph, state: Records) -> int:
    """A random operation that adds to the cost, or that misses its pin."""
    operation = 0
    for _ in range(_CULPRIT_TRIES):
        operation = graph.ends[below(state, len(graph.ends))]
        node = graph.nodes[operation]
        if node.end > node.due and node.weight > 0:
            break
        if graph.has_pins and overrun(graph, operation) > 0:
            break
    return operation


@inner_kernel
def _propose(graph: Graph, walk: Walk) -> tuple[int, int, int]:
    """An operation, its new resource or -1, and the operation that it would follow there."""
    nodes, none, path, state = graph.nodes, len(graph.order), walk.path, walk.state[0]
    start = trace(graph, walk, _culprit(graph, state))
    if graph.flexible and below(state, 5) < 2:
        operation = path[start + below(state, none - start)]
        node = nodes[operation]
        choice = graph.choices[
            node.first_choice + below(state, node.end_choice - node.first_choice)
        ]
        resource = choice.first + below(state, choice.end - choice.first)
        if resource != node.resource:
            return operation, resource, _place_near(graph, state, node, resource)
    count = 0
    for place in range(start + 1, none):
        walk.shifted[count] = path[place]
        count += nodes[path[place]].prev == path[place - 1]
    if count == 0:
        return 0, -1, 0
    later = walk.shifted[below(state, count)]
    earlier = int64(nodes[later].prev)
    # Pass one operation, or with falling chances several.
    further = 0 if below(state, 3) else 1 + below(state, 1 << below(state, 4))
    if below(state, 2):
        for _ in range(further):
            later = nodes[later].next if nodes[later].next < none else later
        return earlier, nodes[earlier].resource, later
    for _ in range(further):
        earlier = nodes[earlier].prev if nodes[earlier].prev < none else earlier
    return later, nodes[later].resource, int64(nodes[earlier].prev)


@inner_kernel
def _place_near(graph: Graph, state: Records, node: Records, resource: int) -> int:
    """What the node would follow on the resource, to start between its arrival and its end."""
    arrival = arrival_of(graph, node)
    moment = arrival + (node.end - arrival) * (below(state, _FINE) / _FINE)
    before, after = len(graph.order), int64(graph.first[resource])
    while after < len(graph.order) and graph.nodes[after].end <= moment:
        before, after = after, int64(graph.nodes[after].next)
    return before
