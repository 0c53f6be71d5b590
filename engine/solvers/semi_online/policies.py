"""The online methods. None of them is ever handed the instance."""

from engine.search.windows import Calendar, place
from engine.solvers.semi_online.online import Arrival, Placement


class FirstComeFirstServed:
    def place(self, job: Arrival) -> Placement:
        return Placement(at_front=True)


class CompactH2:
    """H2's order alone, which does not depend on the optimum."""

    def place(self, job: Arrival) -> Placement:
        return Placement(at_front=job.first <= job.second)


class H2:
    """Yang and Lu's H2. It fills the time up to `horizon` from both ends. All times are ticks.

    `overrun` is the number of the first arrival that ends after the horizon, counted from 0.
    """

    def __init__(self, horizon: int, down1: Calendar, down2: Calendar) -> None:
        self.horizon = horizon
        self.overrun: int | None = None
        self._calendars = down1, down2
        self._mirrored = _mirror(down1), _mirror(down2)
        self._front = 0, 0
        self._back: tuple[int, int] | None = None
        self._placed = 0

    def place(self, job: Arrival) -> Placement | None:
        at_front = job.first <= job.second
        front, back = self._front, self._back
        if at_front:
            starts, front = self._forward(job)
        else:
            starts = back = self._backward(job)
        if back is not None and (front[0] > back[0] or front[1] > back[1]):
            return None
        if self.overrun is None and front[1] > self.horizon:
            self.overrun = self._placed
        self._front, self._back = front, back
        self._placed += 1
        return Placement(at_front, starts)

    def _forward(self, job: Arrival) -> tuple[tuple[int, int], tuple[int, int]]:
        start1, end1 = place(self._calendars[0], self._front[0], job.first, 0)
        start2, end2 = place(self._calendars[1], max(end1, self._front[1]), job.second, 0)
        return (start1, start2), (end1, end2)

    def _backward(self, job: Arrival) -> tuple[int, int]:
        free1, free2 = self._back or (self.horizon, self.horizon)
        start2 = -place(self._mirrored[1], -free2, job.second, 0)[1]
        start1 = -place(self._mirrored[0], -min(free1, start2), job.first, 0)[1]
        return start1, start2


def _mirror(calendar: Calendar) -> Calendar:
    """The same windows with time running backwards, as negative ticks."""
    return Calendar(-calendar.ends[::-1], -calendar.starts[::-1], calendar.crossable[::-1].copy())
