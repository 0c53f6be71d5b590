"""How promising a child is: its bound or cost, mixed with the idle time that it has caused.

After Libralesso, Focke, Secardin and Jost, "Iterative beam search algorithms for the permutation
flowshop".
"""

from engine.base.arrays import Ints
from engine.base.jit import inner_kernel
from engine.solvers.flow_line.line import Line
from engine.solvers.flow_line.tree.node import FRONT, Children, side_of, work_at
from engine.solvers.flow_line.tree.tables import LEAST_SETUP, ORIGIN, Tables, working_time


@inner_kernel
def _share(span: int, work: int) -> float:
    return 1 - work / span if span > work else 0.0 if work else 1.0


@inner_kernel
def idle_share(
    line: Line, tables: Tables, node: Ints, children: Children, side: int, k: int
) -> float:
    """The sum over the machines of the share of time that each stands idle at the child's side."""
    job, edges, work, total = (
        children.jobs[k],
        children.edges[side, k],
        work_at(line, node, side),
        0.0,
    )
    for machine in range(len(work)):
        time = max(line.times[job, machine], 0)
        if side == FRONT:
            span = edges[machine] + time + tables.operations[LEAST_SETUP, job, machine]
        else:
            span = edges[machine] + time + tables.machines[ORIGIN, machine]
        total += _share(span, work[machine] + time)
    return total


@inner_kernel
def own_idle_share(line: Line, tables: Tables, node: Ints, side: int) -> float:
    """The same for a side of the node itself."""
    row, work, total = side_of(line, node, side), work_at(line, node, side), 0.0
    for machine in range(len(work)):
        span = working_time(line, machine, row[machine])
        if side != FRONT:
            span = tables.machines[ORIGIN, machine] - span
        total += _share(span, work[machine])
    return total
