"""The five objectives, as one formula on the two jobs' end times."""

from typing import Literal, NamedTuple

from engine.core.jit import inner_kernel

Objective = Literal[
    "makespan", "total_completion", "weighted_completion", "max_lateness", "weighted_tardiness"
]


class Form(NamedTuple):
    """An objective adds up the two jobs' costs, or takes the larger."""

    label: str
    adds: bool = False
    weights: bool = False
    dues: bool = False
    tails: bool = False


FORMS: dict[str, Form] = {
    "makespan": Form("Makespan", tails=True),
    "total_completion": Form("Total completion time", adds=True),
    "weighted_completion": Form("Weighted completion time", adds=True, weights=True),
    "max_lateness": Form("Maximum lateness", dues=True),
    "weighted_tardiness": Form("Weighted tardiness", adds=True, weights=True, dues=True),
}
OBJECTIVE_LABELS = {name: form.label for name, form in FORMS.items()}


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
