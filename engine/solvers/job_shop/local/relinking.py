"""Path relinking (Peng, Lü and Cheng): plans between two good ones, and the distance of plans."""

import numpy as np

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.solvers.job_shop.graph import FAR, Graph, Sequencing
from engine.solvers.job_shop.timing import load

# Each operation is compared with this many that follow it on its resource.
_REACH = 64


def starts_of(graph: Graph, plan: Sequencing) -> Ints:
    """Moments that rise along every arc of the plan: its starts, but for stops."""
    load(graph, plan)
    starts: Ints = (graph.nodes.end - graph.nodes.time)[:-1]
    return starts


def between(
    graph: Graph, one: Sequencing, other: Sequencing, share: float, random: np.random.Generator
) -> Sequencing:
    """A plan about `share` of the way from `one` to `other`.

    Each operation starts at a weighted mean of its two starts, so the plan keeps the routes and
    every order on which the two agree. A job's own weight then bends the path at random.
    """
    first, second = starts_of(graph, one), starts_of(graph, other)
    jobs = graph.nodes.job[:-1]
    shares = np.clip(share + random.normal(0, 0.25, jobs[-1] + 1), 0, 1)[jobs]
    resources = np.where(random.random(len(jobs)) < shares, other.resources, one.resources)
    return _by_moments(graph, first + shares * (second - first), resources)


def shaken(graph: Graph, plan: Sequencing, force: float, random: np.random.Generator) -> Sequencing:
    """Each job is delayed by up to `force` times the plan's length, after its last pin."""
    starts, nodes = starts_of(graph, plan), graph.nodes[:-1]
    count, jobs = len(nodes), nodes.job
    delays = (random.random(jobs[-1] + 1)[jobs] + random.random(count) / 4) * force * starts.max()
    last_pin = np.full(jobs[-1] + 1, -1)
    pinned = np.flatnonzero(nodes.pin < FAR)
    last_pin[jobs[pinned]] = pinned
    free = np.arange(count) > last_pin[jobs]
    picks = graph.choices[random.integers(nodes.first_choice, nodes.end_choice)]
    moved = free & (random.random(count) < force / 2)
    resources = np.where(moved, random.integers(picks.first, picks.end), plan.resources)
    return _by_moments(graph, starts + delays * free, resources)


def _by_moments(graph: Graph, moments: np.ndarray, resources: Ints) -> Sequencing:
    """Jobs take turns as the moments say. Each turn goes to the job's next operation."""
    turns = graph.nodes.job[np.argsort(moments, kind="stable")]
    order = np.empty(len(turns), np.int64)
    order[np.argsort(turns, kind="stable")] = np.arange(len(turns))
    return Sequencing(order, resources)


def distances(plan: Sequencing, others: list[Sequencing]) -> list[int]:
    """For each of `others`: operations on another resource, and pairs in the opposite order."""
    queues = plan.order[np.argsort(plan.resources[plan.order], kind="stable")]
    ranks = np.empty(len(queues), np.int64)
    return [int(_distance(queues, plan.resources, other, ranks)) for other in others]


@lean_kernel
def _distance(queues: Ints, resources: Ints, other: Sequencing, ranks: Ints) -> int:
    for rank, operation in enumerate(other.order):
        ranks[operation] = rank
    count = 0
    for place, operation in enumerate(queues):
        count += resources[operation] != other.resources[operation]
        for later in queues[place + 1 : place + _REACH]:
            if resources[later] != resources[operation]:
                break
            count += ranks[later] < ranks[operation]
    return count
