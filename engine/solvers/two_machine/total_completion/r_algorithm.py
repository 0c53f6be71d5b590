"""Shor's r-algorithm, which raises a Lagrangian bound.

It takes subgradient steps in a space that it squeezes wherever successive subgradients differ.
That stops the zigzag of plain steps, so it needs only a few evaluations for each multiplier.
"""

import math
from collections.abc import Callable

import numpy as np

from engine.base.arrays import Floats
from engine.base.jit import kernel, kernel_with

# Writes the slope at some multipliers into its second argument, and returns the bound there.
Oracle = Callable[[Floats, Floats], float]

SQUEEZE = 3.0
GROWTH = 1.2


@kernel_with(fastmath=True)
def _unit_image(space: Floats, vector: Floats, image: Floats) -> float:
    """Write `vector` as the squeezed space sees it, at length 1; return its length there."""
    length = 0.0
    for row in range(len(vector)):
        total = 0.0
        for column in range(len(vector)):
            total += space[row, column] * vector[column]
        image[row] = total
        length += total * total
    length = math.sqrt(length)
    for row in range(len(vector)):
        image[row] /= max(length, 1e-100)
    return length


@kernel
def _map_back(space: Floats, image: Floats, vector: Floats) -> None:
    for column in range(len(vector)):
        vector[column] = 0
    for row in range(len(vector)):
        for column in range(len(vector)):
            vector[column] += space[row, column] * image[row]


@kernel
def _turn(
    space: Floats, point: Floats, signed: int, slope: Floats, turned_at: Floats, way: Floats
) -> float:
    """Choose a new way if the last has stopped rising, and return its steepness; else -1."""
    for index in range(signed, len(slope)):
        if point[index] <= 0:
            slope[index] = max(slope[index], 0.0)
    rise = 0.0
    for index in range(len(slope)):
        rise += way[index] * slope[index]
    if rise > 0:
        return -1.0
    image = np.empty(len(slope))
    for index in range(len(slope)):
        way[index], turned_at[index] = slope[index] - turned_at[index], slope[index]
    _unit_image(space, way, image)
    _map_back(space, image, way)
    for row in range(len(slope)):
        for column in range(len(slope)):
            space[row, column] += (1 / SQUEEZE - 1) * image[row] * way[column]
    steepness = _unit_image(space, slope, image)
    _map_back(space, image, way)
    return steepness


class RAlgorithm:
    """`best` are the best multipliers so far, and `promise` what a step is expected to gain.

    The first `signed` multipliers may be negative. The oracle must read any other that is as zero.
    """

    def __init__(self, multipliers: Floats, stride: float, signed: int) -> None:
        self.best = self._point = multipliers
        self.value = -math.inf
        self.promise = math.inf
        self._stride, self._signed = stride, signed
        self._space = np.eye(len(multipliers))
        self._slope, self._turned_at, self._way = np.zeros((3, len(multipliers)))
        self._steps_on_way = 0

    def step(self, oracle: Oracle) -> None:
        value = oracle(self._point, self._slope)
        if value > self.value:
            self.best, self.value = self._point, value
        steepness = _turn(
            self._space, self._point, self._signed, self._slope, self._turned_at, self._way
        )
        if steepness >= 0:
            self._steps_on_way = 0
            # One flat step proves little, so the promise fades slowly.
            promise = steepness * self._stride
            fades = steepness > 0 and self.promise < math.inf
            self.promise = 0.9 * self.promise + 0.1 * promise if fades else promise
        self._steps_on_way += 1
        if self._steps_on_way % 3 == 0:
            self._stride *= GROWTH
        self._point = self._point + self._stride * self._way
