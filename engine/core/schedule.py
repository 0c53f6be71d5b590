"""A plan is what a method decides. Operations are the times that follow from it."""

from typing import NamedTuple

from engine.core.time import Number, from_ticks

Machine = int | str
Span = tuple[int, int]


class Plan(NamedTuple):
    """Enough to rebuild a schedule, and so what a link stores.

    `sequence` holds job indices: each job once in a flow shop, or once for each of its
    operations where jobs have routes. Operations start as early as they can, unless `starts`
    gives each one a tick to wait for, in the order in which the timetable lists them.
    """

    sequence: tuple[int, ...]
    starts: tuple[int, ...] | None = None


class Operation(NamedTuple):
    """One job on one machine. `spans` are its working stretches in ticks; time 0 has none."""

    job: str
    step: int
    machine: Machine
    start_tick: int
    end_tick: int
    spans: tuple[Span, ...]

    @property
    def start(self) -> Number:
        return from_ticks(self.start_tick)

    @property
    def end(self) -> Number:
        return from_ticks(self.end_tick)

    @property
    def pieces(self) -> list[tuple[Number, Number]]:
        """When the machine works on the operation, work done again included."""
        return [(from_ticks(start), from_ticks(end)) for start, end in self.spans]
