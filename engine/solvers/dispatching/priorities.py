"""Priority keys: of the jobs that wait, the one with the least key goes first.

A key reads single numbers, or numpy arrays with one entry a job. Times are in ticks.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from engine.model.shop import Job

# How many mean processing times ahead a due date starts to matter.
LOOK_AHEAD = 2.0


class Waiting(NamedTuple):
    """`time` is the work that the choice starts, and `work_left` all that the job still needs.

    `due` is infinite without a due date. `mean_time` is the mean `time` of the jobs that wait.
    """

    time: Any
    work_left: Any
    due: Any
    weight: Any
    now: Any = 0
    mean_time: Any = 1


Priority = Callable[[Waiting], Any]


def due_of(job: Job) -> float:
    return np.inf if job.due is None else job.due


def work_of(job: Job) -> int:
    """The job's total time, with each step on its fastest machine."""
    return sum(min(choice.time for choice in step.choices) for step in job.steps)


def spt(job: Waiting) -> Any:
    """Shortest processing time."""
    return job.time


def wspt(job: Waiting) -> Any:
    """Smith's ratio of time to weight. Jobs without weight go last."""
    return np.where(job.weight > 0, job.time / np.maximum(job.weight, 1), np.inf)


def edd(job: Waiting) -> Any:
    """Earliest due date."""
    return job.due


def atc(job: Waiting) -> Any:
    """Apparent tardiness cost (Vepsalainen and Morton), as its negative logarithm.

    The cost itself would round to 0 for all jobs that are due far ahead.
    """
    slack = np.maximum(job.due - job.work_left - job.now, 0)
    return np.log(np.maximum(wspt(job), 1e-30)) + slack / (LOOK_AHEAD * max(job.mean_time, 1))
