"""The five objectives, as one formula on the two jobs' end times."""

from typing import Literal, NamedTuple, get_args

from engine.base.jit import inner_kernel
from engine.model.objectives import OBJECTIVES

Objective = Literal[
    "makespan", "total_completion", "weighted_completion", "max_lateness", "weighted_tardiness"
]


OBJECTIVE_LABELS = {name: OBJECTIVES[name].label for name in get_args(Objective)}


class Goal(NamedTuple):
    """An objective for kernels. One without weights has weights 1; one without dues, dues 0."""

    adds: bool
    weight1: int
    weight2: int
    due1: int
    due2: int


@inner_kernel
def cost(goal: Goal, end1: int, end2: int) -> int:
    """The objective, tails apart. It never falls when a job ends later."""
    late1, late2 = end1 - goal.due1, end2 - goal.due2
    if goal.adds:
        return goal.weight1 * max(late1, 0) + goal.weight2 * max(late2, 0)
    return max(late1, late2)
