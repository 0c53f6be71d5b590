"""The ranges of an instance as arrays, and one scenario within them."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Flags, Ints
from engine.model.time import TICKS


class Scenario(NamedTuple):
    """One time for each job on each machine, in ticks."""

    first: Ints
    second: Ints


class Ranges(NamedTuple):
    """Each job's shortest and longest time on each machine, in grains of `grain` ticks."""

    min1: Ints
    max1: Ints
    min2: Ints
    max2: Ints
    grain: int

    @property
    def jobs(self) -> int:
        return len(self.min1)

    @property
    def surely_early(self) -> Flags:
        """Jobs that Johnson's rule may put in its first group, whatever their times."""
        return self.max1 <= self.min2

    @property
    def surely_late(self) -> Flags:
        return self.max2 <= self.min1

    def in_units(self, grains: int) -> Fraction:
        return Fraction(int(grains) * self.grain, TICKS)

    def in_ticks(self) -> Ints:
        """Four rows: min1, max1, min2, max2."""
        return np.array(self[:4]) * self.grain

    def mirrored(self) -> "Ranges":
        """The machines swapped. An order has the same regrets there when it is read backwards."""
        return Ranges(self.min2, self.max2, self.min1, self.max1, self.grain)


def ranges_of(ticks: Ints) -> Ranges:
    """From four rows of ticks, in the coarsest grain that keeps them exact."""
    grain = int(np.gcd.reduce(ticks, axis=None)) or TICKS
    min1, max1, min2, max2 = np.ascontiguousarray(ticks // grain)
    return Ranges(min1, max1, min2, max2, grain)
