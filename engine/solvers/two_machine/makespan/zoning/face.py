"""Where the ascent stands: on which conditions, and with which jobs torn between zones."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.solvers.two_machine.makespan.zoning.node import MOST_CHOSEN

# The entries of `counts`.
CHOSEN, TORN = 0, 1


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


class Face(NamedTuple):
    """Working memory for one size of problem. Tables are by zone and job.

    Each job's `home` is a zone of highest price. `torn` lists (job, zone) where another zone ties
    with it. `gaps` are the chosen conditions' shortfalls with every job at home. `nudges` are tiny
    additions to the prices that break all other ties. `shares` and `shortfalls` are the outcome.
    """

    counts: Ints
    home: Ints
    torn: Ints
    gaps: Floats
    prices: Floats
    slopes: Floats
    nudges: Floats
    shares: Floats
    shortfalls: Floats
    corner: Corner
    race: Race


def make_face(nudges: Floats) -> Face:
    zones, jobs = nudges.shape
    room = MOST_CHOSEN + 2
    return Face(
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
