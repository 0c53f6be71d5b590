"""A plan is what a method decides. Operations are the times that follow from it."""

from typing import Any, NamedTuple

from engine.model.calendar import Clock
from engine.model.fields import MachineKey
from engine.model.time import Number, from_ticks

Span = tuple[int, int]


class Plan(NamedTuple):
    """Enough to rebuild a schedule, and so what a link stores.

    `sequence` holds job indices: each job once in a flow shop, or once for each of its
    operations where jobs have routes. Operations start as early as they can, unless `starts`
    gives each one a tick to wait for, in the order in which they are placed. In that order too,
    `resources` gives each its place in `Shop.resources`; without it, each takes the one on which
    it ends first. `maintenance` holds the tick at which each movable stop starts.
    """

    sequence: tuple[int, ...]
    starts: tuple[int, ...] | None = None
    resources: tuple[int, ...] | None = None
    maintenance: tuple[int, ...] = ()


class _Timed(NamedTuple):
    job: str
    step: int
    machine: MachineKey
    start_tick: int
    end_tick: int
    spans: tuple[Span, ...]


class Operation(_Timed):
    """One job on one machine. `spans` are its working stretches in ticks; time 0 has none.

    `copy` counts from 1 where the machine has several, and `changeover` holds the stretches of
    the changeover before it. They are attributes, so that it unpacks into six values as released.
    """

    machine_name: str = ""
    copy: int | None = None
    changeover: tuple[Span, ...] = ()
    clock: Clock | None = None

    def _replace(self, /, **values: Any) -> "Operation":
        fields = {name: values.pop(name, old) for name, old in self._asdict().items()}
        changed = Operation(**fields)
        vars(changed).update(vars(self), **values)
        return changed

    @property
    def start(self) -> Number:
        return from_ticks(self.start_tick)

    @property
    def end(self) -> Number:
        return from_ticks(self.end_tick)

    @property
    def start_at(self) -> str | None:
        """ISO text, if the instance has a calendar."""
        return self.clock.iso(self.start_tick) if self.clock else None

    @property
    def end_at(self) -> str | None:
        return self.clock.iso(self.end_tick) if self.clock else None

    @property
    def pieces(self) -> list[tuple[Number, Number]]:
        """When the machine works on the operation, work done again included."""
        return [(from_ticks(start), from_ticks(end)) for start, end in self.spans]
