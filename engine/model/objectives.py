"""The objectives of a shop. Each is regular: it never falls when a job ends later."""

from typing import Literal, NamedTuple

ObjectiveName = Literal[
    "makespan",
    "total_completion",
    "weighted_completion",
    "max_lateness",
    "weighted_tardiness",
    "late_jobs",
]


class Objective(NamedTuple):
    """An objective adds up the jobs' costs, or takes the largest. The flags say what it reads."""

    label: str
    adds: bool = False
    weights: bool = False
    dues: bool = False
    tails: bool = False


OBJECTIVES: dict[str, Objective] = {
    "makespan": Objective("Makespan", tails=True),
    "total_completion": Objective("Total completion time", adds=True),
    "weighted_completion": Objective("Weighted completion time", adds=True, weights=True),
    "max_lateness": Objective("Maximum lateness", dues=True),
    "weighted_tardiness": Objective("Weighted tardiness", adds=True, weights=True, dues=True),
    "late_jobs": Objective("Late jobs", adds=True, weights=True, dues=True),
}
