"""Dynamic programming over sets of jobs (Held and Karp), for a few jobs on parallel machines.

Each job is one operation, all are ready at once, and no work is lost. So when a set of jobs ends
on a machine does not depend on their order. The tree on disjunctions does not see that.
"""

from collections.abc import Iterator

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel, int64, lean_kernel
from engine.model.shop import Shop
from engine.search.budget import interrupted
from engine.search.shop_arrays import LARGEST, LOSES_NOTHING, SUM
from engine.solvers.job_shop.best import Best
from engine.solvers.job_shop.graph import FAR, Graph, Sequencing
from engine.solvers.job_shop.timing import finish

_MOST_CELLS = 2**21
_MOST_SPLITS = 1_500_000_000


def is_few_on_parallel_machines(shop: Shop) -> bool:
    count, resources = len(shop.steps), len(shop.resources)
    return (
        count < _MOST_CELLS.bit_length()
        and resources * 2**count <= _MOST_CELLS
        and (resources - 2) * 3**count <= _MOST_SPLITS
        and shop.has_only("stops", "copies", "choices", "releases", "tails")
        and all(len(job.steps) <= 1 for job in shop.jobs)
        and len({step.release for step in shop.steps}) == 1
    )


def solve_by_sets(best: Best) -> Iterator[None]:
    """Prove the optimum, with a pause after each resource. A set of jobs is a mask of bits."""
    shop, graph, flag = best.shop, best.graph.copy(), best.budget.flag
    count, resources = len(shop.steps), len(shop.resources)
    # For each resource and set: the least cost there, its last job, and its part of the set when
    # the earlier resources do the rest.
    last, part = np.zeros((2, resources, 2**count), np.int32)
    part[0] = np.arange(2**count)
    work, costs, together = np.zeros((3, 2**count), np.int64)
    for index, (machine, _) in enumerate(shop.resources):
        times = np.array([dict(step.choices).get(machine, 0) // shop.grain for step in shop.steps])
        _sequence_sets(graph, machine, times, work, costs, last[index])
        if index == 0:
            together[:] = costs
        else:
            smallest = 2**count - 1 if index == resources - 1 else 0
            _split_sets(graph.form, together, costs, part[index], smallest, flag)
        if flag[0]:
            return
        yield
    order, assigned, left = list[int](), np.zeros(count, np.int64), 2**count - 1
    for index in reversed(range(resources)):
        own = int(part[index, left])
        left ^= own
        while own:
            order.append(job := int(last[index, own]))
            assigned[job], own = index, own ^ 1 << job
    best.raise_bound(best.offer(Sequencing(np.array(order[::-1]), assigned), graph))


@inner_kernel
def _joined(form: int, one: int, other: int) -> int:
    return max(one, other) if form == LARGEST or max(one, other) == FAR else one + other


@lean_kernel
def _sequence_sets(
    graph: Graph, machine: int, times: Ints, work: Ints, costs: Ints, last: np.ndarray
) -> None:
    """A time of 0 means that the machine cannot do the job. A set that holds one costs FAR."""
    costs[0] = -FAR if graph.form == LARGEST else 0
    for jobs in range(1, len(costs)):
        costs[jobs], end = FAR, -1
        for job in range(len(times)):
            rest, node = jobs & ~(1 << job), graph.nodes[job]
            if rest == jobs or times[job] == 0 or costs[rest] == FAR:
                continue
            if end < 0:
                work[jobs] = work[rest] + times[job]
                end = finish(graph, machine, node.release, work[jobs], int64(LOSES_NOTHING))
            cost = end - node.due
            if graph.form != LARGEST:
                cost = node.weight * (max(cost, 0) if graph.form == SUM else int64(cost > 0))
            cost = _joined(graph.form, costs[rest], cost)
            if cost < costs[jobs]:
                costs[jobs], last[jobs] = cost, job


@lean_kernel
def _split_sets(
    form: int, together: Ints, costs: Ints, part: np.ndarray, smallest: int, flag: Ints
) -> None:
    """Add a resource to `together`. Large sets go first, so that their subsets are still old."""
    for jobs in range(len(costs) - 1, smallest - 1, -1):
        if interrupted(flag):
            return
        least, own = together[jobs], jobs
        while own:
            cost = _joined(form, together[jobs ^ own], costs[own])
            if cost < least:
                least, part[jobs] = cost, own
            own = (own - 1) & jobs
        together[jobs] = least
