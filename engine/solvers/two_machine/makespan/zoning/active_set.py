"""The active set: the conditions with a weight, and the jobs with fractional assignments."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.solvers.two_machine.makespan.zoning.node import MOST_CHOSEN

# The entries of `counts`.
CHOSEN, FRACTIONAL = 0, 1


class Corner(NamedTuple):
    """Working memory for the projection. `direction` and `parts` are its outcome."""

    basis: Floats
    along: Floats
    direction: Floats
    parts: Floats


class Race(NamedTuple):
    """For the line search: when each job next changes zone, and to which rival.

    `soonest` is a tournament over the jobs, with the winner at entry 1.
    """

    when: Floats
    rival: Ints
    soonest: Ints


class ActiveSet(NamedTuple):
    """Working memory for one size of problem. Tables are by zone and job.

    Each job's `home` is a zone of highest score. `fractional` lists (job, zone) where another zone
    ties with it. `gaps` are the chosen conditions' violations with every job at home. `nudges` are
    tiny additions to the scores that break all other ties. `shares` and `violations` are the
    outcome.
    """

    counts: Ints
    home: Ints
    fractional: Ints
    gaps: Floats
    scores: Floats
    slopes: Floats
    nudges: Floats
    shares: Floats
    violations: Floats
    corner: Corner
    race: Race


def make_active_set(nudges: Floats) -> ActiveSet:
    zones, jobs = nudges.shape
    room = MOST_CHOSEN + 2
    return ActiveSet(
        np.zeros(2, np.int64),
        np.zeros(jobs, np.int64),
        np.zeros((MOST_CHOSEN, 2), np.int64),
        np.zeros(MOST_CHOSEN),
        np.zeros((zones, jobs)),
        np.zeros((zones, jobs)),
        nudges,
        np.zeros((zones, jobs)),
        np.zeros((zones, jobs + 1)),
        Corner(np.zeros((room, room)), np.zeros((room, room)), np.zeros(room), np.zeros(room)),
        Race(np.zeros(jobs), np.zeros(jobs, np.int64), np.zeros(2 * jobs, np.int64)),
    )
