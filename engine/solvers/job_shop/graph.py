"""The disjunctive graph: a node for each operation, linked along its route and on its resource.

Times are in grains of `shop.grain` ticks. The last node stands for no operation: it ends at 0 and
has no latest start, so that loops need not test for it.
"""

from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.limits import MAX_TOTAL
from engine.model.objectives import OBJECTIVES
from engine.model.shop import Shop
from engine.schedule.plan import Plan
from engine.search.clock import Clock, clock_of
from engine.search.shop_arrays import LARGEST, SUM, Setups, goal_of, setup_arrays
from engine.solvers.job_shop.timeline import is_flexible

# A numpy array of records, or one of them. Kernels and plain Python both read fields by name.
Records = Any
# In place of a due date, deadline or pin that an operation does not have.
FAR = MAX_TOTAL


def records(count: int, wide: str, links: str = "") -> Records:
    """Zeroed records. `links` are unsigned, which spares kernels the test for negative indices."""
    fields = [(name, "u4") for name in links.split()] + [(name, "i8") for name in wide.split()]
    return np.zeros(count, np.dtype((np.record, fields), align=True)).view(np.recarray)


class Sequencing(NamedTuple):
    """A plan for kernels: operations in an order that keeps the routes, and each one's resource."""

    order: Ints
    resources: Ints

    def copy(self) -> "Sequencing":
        return Sequencing(self.order.copy(), self.resources.copy())


class Graph(NamedTuple):
    """A node's `prev` and `next` are on its resource, whose queue begins with `first[resource]`.

    `rank` is a node's place in `order`, a topological order. `ends` lists the nodes that have a
    `due`, a `deadline` for their end or a `pin` for their start. An operation's `choices` run from
    `first_choice` to `end_choice`. `base_cost` is that of the jobs with nothing to do.
    With lost work or changeovers, the `order_matters` for how long a machine's work takes.
    """

    nodes: Records
    order: Any
    first: Any
    ends: Any
    choices: Records
    clock: Clock
    setups: Setups
    form: int
    base_cost: int
    has_stops: bool
    has_setups: bool
    has_pins: bool
    order_matters: bool
    flexible: bool
    by_makespan: bool

    def copy(self) -> "Graph":
        """For another thread."""
        nodes, order, first = (array.copy() for array in self[:3])
        return self._replace(nodes=nodes, order=order, first=first)


def graph_of(shop: Shop) -> Graph:
    """The graph has no links on resources until a sequencing is loaded."""
    count, grain, goal = len(shop.steps), shop.grain, goal_of(shop)
    nodes = records(
        count + 1,
        "time release end latest_start due arrival limit pin deadline redo changeover_from weight "
        "rank resource machine job first_choice end_choice mark old_end",
        "prev next job_prev job_next",
    )
    real, index = nodes[:count], np.arange(count)
    lengths = np.array([len(job.steps) for job in shop.jobs])
    working, job_ends = lengths > 0, np.cumsum(lengths)
    lasts = job_ends[working] - 1
    real.job = np.repeat(np.arange(len(lengths)), lengths)
    real.job_prev, real.job_next = index - 1, index + 1
    real.job_prev[(job_ends - lengths)[working]] = real.job_next[lasts] = count
    facts = [(s.release, s.changeover_from, s.tail, s.redo, s.pinned) for s in shop.steps]
    release, changeover_from, tail, real.redo, pinned = np.array(facts, np.int64).reshape(-1, 5).T
    real.release, real.changeover_from = release // grain, changeover_from // grain
    nodes.due = nodes.pin = nodes.deadline = nodes.latest_start = FAR
    real.pin = np.where(pinned, real.release, FAR)
    real.due[lasts], real.weight[lasts] = goal.due[working], goal.weight[working]
    if OBJECTIVES[shop.objective].tails:
        real.due = np.where(tail, -tail // grain, real.due)
    sizes = np.array([len(step.choices) for step in shop.steps], np.int64)
    real.end_choice = np.cumsum(sizes)
    real.first_choice = real.end_choice - sizes
    return Graph(
        nodes,
        index.astype(np.uint32),
        np.zeros(len(shop.resources), np.uint32),
        listed_ends(nodes),
        _choices(shop),
        clock_of(shop),
        setup_arrays(shop),
        goal.form,
        _base_cost(shop, np.flatnonzero(~working).tolist()),
        has_stops="stops" in shop.extras,
        has_setups="setups" in shop.extras,
        has_pins="pins" in shop.extras,
        order_matters=bool(shop.extras & {"lost_work", "setups"}),
        flexible=is_flexible(shop),
        by_makespan=shop.objective == "makespan",
    )


def listed_ends(nodes: Records) -> Any:
    dated = np.minimum.reduce([nodes.due, nodes.pin, nodes.deadline]) < FAR
    return np.flatnonzero(dated).astype(np.uint32)


def _choices(shop: Shop) -> Records:
    """A choice can run on the resources from `first` to `end`."""
    first = [0, *accumulate(machine.count for machine in shop.machines)]
    rows = [
        (machine, time, first[machine], first[machine + 1])
        if step.copy is None
        else (machine, time, first[machine] + step.copy, first[machine] + step.copy + 1)
        for step in shop.steps
        for machine, time in step.choices
    ]
    choices = records(len(rows), "machine time first end")
    choices.view(np.int64, np.ndarray)[:] = np.array(rows, np.int64).ravel()
    choices.time //= shop.grain
    return choices


def _base_cost(shop: Shop, idle_jobs: list[int]) -> int:
    """A job with nothing to do ends at its release, but does not count for the makespan."""
    if shop.objective == "makespan":
        return 0
    form, due, weight = goal_of(shop)
    lates = {job: shop.jobs[job].release // shop.grain - int(due[job]) for job in idle_jobs}
    if form == LARGEST:
        return max(lates.values(), default=-FAR)
    return sum(int(weight[j]) * (by if form == SUM else 1) for j, by in lates.items() if by > 0)


def sequencing_of(shop: Shop, plan: Plan) -> Sequencing:
    """`plan` names its resources if the shop is flexible."""
    order = np.empty(len(plan.sequence), np.int64)
    order[np.argsort(plan.sequence, kind="stable")] = np.arange(len(order))
    resources = np.array([step.choices[0].machine for step in shop.steps], np.int64)
    if plan.resources is not None:
        resources[order] = plan.resources
    return Sequencing(order, resources)


def plan_from(graph: Graph, sequencing: Sequencing) -> Plan:
    order, resources = sequencing
    return Plan(
        tuple(graph.nodes.job[order].tolist()),
        resources=tuple(resources[order].tolist()) if graph.flexible else None,
    )
