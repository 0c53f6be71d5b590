"""Gantt charts of one scenario, and of a day under way. Each schedule is checked first."""

import numpy as np
import plotly.graph_objects as go

from engine.base.arrays import Ints
from engine.charts.gantt import Panel, draw_panels
from engine.model.time import TICKS, decimal_text
from engine.problems.interval.day.simulation import checked_timetable
from engine.problems.interval.day.state import Day
from engine.problems.interval.hindsight import checked_operations
from engine.problems.interval.instance import IntervalInstance
from engine.problems.problem import Marker
from engine.solvers.interval.ranges import Scenario
from engine.solvers.two_machine.shop import johnson_order


def scenario_chart(
    instance: IntervalInstance, scenario: Scenario, order: Ints, hindsight: bool
) -> go.Figure:
    """With `hindsight`, the best order for these times is drawn below."""
    orders = {"This order": order}
    if hindsight:
        orders["Best order in hindsight"] = johnson_order(*scenario)
    panels = []
    for title, jobs in orders.items():
        operations = checked_operations(instance, scenario, np.asarray(jobs))
        end = decimal_text(operations[-1].end_tick, grouped=True)
        panels.append(Panel(f"{title}: {end}", operations))
    return draw_panels(instance, panels)


def day_chart(day: Day) -> go.Figure:
    """What lies after now is veiled: it is drawn at the middle of what is still possible."""
    operations = checked_timetable(day)
    figure = draw_panels(day.instance, [Panel("", operations, [Marker("Now", day.now)])])
    figure.add_shape(
        type="rect",
        x0=day.now / TICKS,
        x1=operations[-1].end_tick / TICKS,
        y0=-0.5,
        y1=1.5,
        fillcolor="rgba(175,180,188,0.4)",
        line_width=0,
    )
    return figure
