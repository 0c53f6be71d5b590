"""What the layers of one Gantt chart share: its schedules, rows, axis and colours."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from engine.charts.bars import ROW_PIXELS
from engine.charts.gantt.axis import TimeAxis
from engine.charts.gantt.rows import By, Row
from engine.charts.style import literal
from engine.model.expansion import stops_until
from engine.model.fields import MachineKey
from engine.model.instance import AnyInstance
from engine.model.shop import Machine
from engine.model.stops import Stop
from engine.model.time import to_ticks
from engine.problems.problem import Marker
from engine.schedule.plan import Operation, Span

LABEL_PIXELS = 16
_HEADING_PIXELS = 26
_PIXELS_OF_ALL_ROWS = 240
_PIXELS_OF_A_FULL_ROW = 24


class Panel(NamedTuple):
    """One schedule in the chart. `title` is plain text.

    `maintenance` holds each task's machine, start and end, in ticks.
    """

    title: str
    operations: Sequence[Operation]
    markers: Sequence[Marker] = ()
    maintenance: Sequence[tuple[MachineKey, int, int]] = ()
    critical: Sequence[Operation] = ()


@dataclass(frozen=True)
class Scene:
    """Rows are numbered from the top, on through all panels, with room for their headings."""

    instance: AnyInstance
    panels: Sequence[Panel]
    by: By
    rows: Sequence[Row]
    machines: Sequence[Row]
    axis: TimeAxis

    @cached_property
    def dues(self) -> dict[str, int]:
        """Each job's own due date. The papers' problems draw theirs as markers."""
        jobs = self.instance.shop_model.jobs if self.instance.format > 1 else ()
        return {job.name: job.due for job in jobs if job.due is not None}

    @cached_property
    def windows(self) -> dict[MachineKey, list[Span]]:
        """Each machine's merged downtime, as far as the axis goes."""
        machines = self._shop_machines
        return {m.key: [s[:2] for s in m.stops if s.start <= self.axis.end] for m in machines}

    @cached_property
    def closed(self) -> dict[MachineKey, list[Span]]:
        """The stretches between each machine's shifts."""
        weeks = {m.key: m.shifts for m in self._shop_machines if m.shifts}
        return {key: [s[:2] for s in week.breaks(self.axis.end)] for key, week in weeks.items()}

    @cached_property
    def stops(self) -> dict[MachineKey, dict[int, Stop]]:
        """Each machine's stops of either kind, by their starts."""
        machines = self._shop_machines
        return {m.key: {s.start: s for s in stops_until(m, self.axis.end)} for m in machines}

    @cached_property
    def now(self) -> int:
        return now_of(self.instance)

    @cached_property
    def row_pixels(self) -> float:
        """Rows get thinner with many machines, so that a schedule stays within one screen."""
        count = max(1, len(self.rows))
        usual = min(ROW_PIXELS, max(_PIXELS_OF_A_FULL_ROW, _PIXELS_OF_ALL_ROWS / count))
        return min(usual, max(LABEL_PIXELS, 480 / count), 1600 / count)

    @cached_property
    def heading_rows(self) -> float:
        flags = bool(self.dues) and self.by == "machine"
        lines = (bool(panel.title) + bool(panel.markers or flags) for panel in self.panels)
        return max(0.4, max(lines, default=0)) * _HEADING_PIXELS / self.row_pixels

    def top(self, panel: int) -> float:
        """The number of a panel's first row."""
        return panel * (len(self.rows) + self.heading_rows)

    def row_of(self, operation: Operation) -> int:
        """Counted within its panel."""
        if self.by == "job":
            return self._places[operation.job, None]
        return self._places[operation.machine, operation.copy]

    def machine_of(self, operation: Operation) -> str:
        return self._machine_labels.get((operation.machine, operation.copy), "")

    def hover(self, heading: str, where: str, start: int, end: int) -> str:
        """`heading` and `where` are plain text."""
        return f"<b>{literal(heading)}</b><br>{literal(where)}<br>{self.axis.stretch(start, end)}"

    @cached_property
    def _shop_machines(self) -> Sequence[Machine]:
        """Without stops there is no need to convert, and interval times cannot be converted."""
        instance = self.instance
        has_stops = instance.format > 1 or bool(getattr(instance, "downtime", None))
        return instance.shop_model.machines if has_stops else ()

    @cached_property
    def _places(self) -> dict[tuple[MachineKey, int | None], int]:
        return {row[:2]: place for place, row in enumerate(self.rows)}

    @cached_property
    def _machine_labels(self) -> dict[tuple[MachineKey, int | None], str]:
        return {row[:2]: row.label for row in self.machines}


def now_of(instance: AnyInstance) -> int:
    """The tick from which the instance is planned again, or 0."""
    now = getattr(instance, "now", None) or 0
    clock = instance.shop_model.clock if now else None
    return max(0, clock.tick(now) if clock else to_ticks(now))
