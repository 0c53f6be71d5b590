"""The relaxed paths met so far. Each is a plane above the bound, in every branch."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.solvers.two_machine.any_downtime.counts import CountLimit, Edge

# A branch inherits so many of the latest paths for each job, and all that its bound rests on.
PATHS_A_JOB = 3
# While multipliers are fitted, a job may start so many positions from where any path has it.
MARGIN = 12
# Added to the variance in every direction, which caps the stretch that the metric gives.
LEAST_VARIANCE = 0.002


class Path(NamedTuple):
    """`missing` is 1 less each job's runs, and `counts` its jobs before each of a pool's edges.

    `job_rows` holds the first and the last row in which it starts each job.
    """

    cost: float
    missing: Floats
    counts: Floats
    job_rows: Ints


class PathPool:
    """Paths from the grid's first cell. `edges` are those at which a branch may limit a count."""

    def __init__(self, edges: Sequence[Edge]) -> None:
        self.edges = edges
        self.paths: list[Path] = []
        self._covariance = np.zeros((0, 0))

    def inherited(self, shares: Floats) -> "PathPool":
        """For a branch. All branches keep the covariance of the root's paths."""
        recent = len(self.paths) - PATHS_A_JOB * len(self.paths[0].missing)
        rests_on = set(np.flatnonzero(shares).tolist())
        heir = PathPool(self.edges)
        heir.paths = [path for k, path in enumerate(self.paths) if k >= recent or k in rests_on]
        if not self._covariance.size:
            slopes = np.array([np.append(path.missing, path.counts) for path in heir.paths])
            self._covariance = np.cov(slopes.T, bias=True)
        heir._covariance = self._covariance
        return heir

    def planes(self, limits: Sequence[CountLimit]) -> tuple[Floats, Floats]:
        """Each path's slopes and height, in a branch with these limits."""
        costs, missing, counts, _ = map(np.array, zip(*self.paths, strict=True))
        excesses = []
        for edge, fewest, most in limits:
            own = counts[:, self.edges.index(edge)]
            # Any count within the limit gives a true plane. The side that was set is the closest.
            is_open = fewest == 0 or most == missing.shape[1]
            excesses.append(own - ((fewest or most) if is_open else np.clip(own, fewest, most)))
        return np.column_stack((missing, *excesses)), costs

    def metric(self, limits: Sequence[CountLimit]) -> Floats:
        """Where the paths' slopes differ little, the bound rises slowly but far."""
        jobs = len(self.paths[0].missing)
        used = [*range(jobs), *(jobs + self.edges.index(limit.edge) for limit in limits)]
        variance = self._covariance[np.ix_(used, used)] + LEAST_VARIANCE * np.eye(len(used))
        return np.linalg.inv(variance).astype(float)

    def mean_counts(self, shares: Floats) -> Floats:
        """At each edge, in the blend of the first paths that `shares` gives."""
        counts: Floats = shares @ np.array([path.counts for path in self.paths[: len(shares)]])
        return counts

    def usual_rows(self, rows: int) -> Ints:
        """For each job, the first and last row near which any path starts it."""
        seen = np.array([path.job_rows for path in self.paths])
        first, last = seen[:, 0].min(axis=0), seen[:, 1].max(axis=0)
        margin = MARGIN * rows // len(first)
        return np.where(first <= last, (first - margin, last + margin), [[0], [rows]])
