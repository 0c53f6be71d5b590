"""How promising a child is under a target makespan or lateness. Less is better.

Libralesso, Focke, Secardin and Jost mix a child's bound with the share of time that the machines
stand idle at both sides. In place of the bound, which sees one machine, this takes the pressure on
all of them: the sum of their inverse squared slacks.
"""

import math
from typing import NamedTuple

from engine.base.arrays import Ints
from engine.base.jit import lean_kernel
from engine.search.lanes import LANES, larger, load, smaller, spread, store
from engine.solvers.flow_line.line import Line
from engine.solvers.flow_line.tree.children import Children
from engine.solvers.flow_line.tree.node import BACK, FRONT, LEFT, side_of, work_at
from engine.solvers.flow_line.tree.tables import LOAD, ORIGIN, Tables, working_time

# The rows of `Children.slacks` after the two sides.
_PRESSURE, _BUSY = 2, 3


class Guide(NamedTuple):
    """The weight of idle time, and what is added to each slack, in mean times of an operation."""

    idle_weight: float
    floor: float


@lean_kernel
def rate_children(
    line: Line, tables: Tables, node: Ints, children: Children, count: int, guide: Guide
) -> None:
    """Write the ratings of the `count` children that are listed."""
    (jobs, machines), side, left = line.times.shape, children.moves[0] & 1, node[LEFT]
    work, other_work = work_at(line, node, side), work_at(line, node, 1 - side)
    busy_there, total = 0.0, 0.0
    for machine in range(machines):
        span = working_time(line, machine, side_of(line, node, 1 - side)[machine])
        span = tables.machines[ORIGIN, machine] - span if side == FRONT else span
        busy_there += min(other_work[machine] / max(span, 1), 1.0)
        total += tables.machines[LOAD, machine]
    floor = spread(0.01 + total / (jobs * machines) * guide.floor)
    one, unit, width = spread(1), spread(1 << tables.shift), children.slacks.shape[1]
    done = -1
    weight = 20 * guide.idle_weight * (left - 1) / (jobs * machines)
    for child in range(count):
        slot = children.kept[child]
        if slot >> 3 != done:
            done = slot >> 3
            pressure, busy, block = spread(0), spread(0), done * LANES * (machines + 2)
            for machine in range(machines):
                edge = load(children.edges, side * children.columns.size + block + machine * LANES)
                time = load(children.columns, block + machine * LANES)
                slack = (spread(children.room[side, machine]) - edge) * unit + floor
                origin = tables.machines[ORIGIN, machine] if side == BACK else 0
                span = larger(edge * unit + time + spread(origin), one)  # type: ignore[assignment]
                # One division serves both fractions.
                square = larger(slack * slack, floor * floor)
                inverse = one / (square * span)
                pressure = pressure + inverse * span
                busy = busy + smaller(inverse * square * (spread(work[machine]) + time), one)
            store(children.slacks, _PRESSURE * width + done * LANES, pressure)
            store(children.slacks, _BUSY * width + done * LANES, busy)
        busy_here = children.slacks[_BUSY, slot]
        children.ratings[child] = math.log(children.slacks[_PRESSURE, slot]) - weight * (
            busy_here + busy_there
        )
