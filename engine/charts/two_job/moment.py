"""A schedule at one moment: the Gantt chart with a cursor, and what each job is doing."""

from collections.abc import Sequence

import plotly.graph_objects as go

from engine.charts.gantt import Panel, draw_panels, machine_name, row_machines
from engine.model.time import TICKS, from_ticks, readable
from engine.problems.two_job.instance import TwoJobInstance
from engine.schedule.plan import Operation

NOW_COLOUR = "#B03FD0"
_MOST_FIXED_ROWS = 12


def gantt_at(
    instance: TwoJobInstance, operations: Sequence[Operation], tick: int, steps: int | None = None
) -> go.Figure:
    """With `steps`, only the stretch of time that about so many steps of each job take."""
    end = max(operation.end_tick for operation in operations)
    length = end if steps is None else min(end, end * 2 * steps // len(operations))
    start = max(0, min(tick - length // 2, end - length))
    shown = [o for o in operations if o.end_tick >= start and o.start_tick <= start + length]
    machines = row_machines(operations)
    rows = machines if len(machines) <= _MOST_FIXED_ROWS or not shown else ()
    figure = draw_panels(instance, [Panel("", shown)], rows[:_MOST_FIXED_ROWS], start + length)
    figure.update_xaxes(range=[start / TICKS, (start + length * 1.01) / TICKS])
    figure.add_vline(tick / TICKS, line={"color": NOW_COLOUR, "width": 3}, opacity=1, name="Now")
    return figure


def doings(instance: TwoJobInstance, operations: Sequence[Operation], tick: int) -> list[str]:
    """A sentence of plain text for each job."""
    return [f"{name} {_doing(name, operations, tick)}." for name in instance.job_names]


def _doing(job: str, operations: Sequence[Operation], tick: int) -> str:
    current = next((o for o in operations if o.job == job and o.end_tick > tick), None)
    if current is None:
        return "is done"
    step = f"step {current.step} on {machine_name(current.machine)}"
    if tick < current.start_tick:
        return f"waits until {_time(current.start_tick)} to start {step}"
    resumes = next(start for start, end in current.spans if end > tick)
    if tick < resumes:
        return f"has paused {step}, which is down until {_time(resumes)}"
    return f"is in {step}, until {_time(current.end_tick)}"


def _time(tick: int) -> str:
    return readable(from_ticks(tick))
