from dataclasses import replace
from fractions import Fraction
from random import Random

import engine
from engine.charts.gantt import gantt
from engine.charts.late_work import cost_chart, due_date_chart
from engine.problems.late_work.insights.breakdown import EARLY, LATE, PARTLY_LATE, job_outcomes
from engine.problems.late_work.insights.due_dates import (
    DuePoint,
    due_dates_to_try,
    shortest_makespan,
)
from engine.problems.late_work.insights.early_share import (
    BOUNDED_HEADING,
    PROVEN_HEADING,
    share_column,
)
from tests.naive import late_work as naive

INSTANCE = engine.from_dict(
    {
        "variant": "late_work",
        "due": 4,
        "jobs": [
            {"name": "A", "m1": 1, "m2": 2, "weight": 3},
            {"name": "<b>B</b>", "m1": 4, "m2": 1, "weight": 2},
            {"name": "C", "m1": 1, "m2": 1, "weight": 0.5},
        ],
    }
)


def test_jobs_are_early_partly_late_or_late():
    outcomes = job_outcomes(INSTANCE, engine.solve(INSTANCE))
    assert [(o.state, o.cost) for o in outcomes] == [(EARLY, 0), (PARTLY_LATE, 4), (LATE, 1)]
    assert cost_chart(outcomes[1:]).layout.yaxis.ticktext == ("&lt;b&gt;B&lt;/b&gt;", "C")


def test_the_costs_add_up_and_the_due_dates_span_the_curve():
    random = Random(8)
    for _ in range(60):
        data = naive.random_instance(random, most_jobs=5)
        instance = engine.from_dict(data)
        result = engine.solve(instance, "s3")
        assert sum(o.cost for o in job_outcomes(instance, result)) == result.exact_value
        dues = due_dates_to_try(instance, 10)
        assert (dues[0], dues[-1]) == (0, float(shortest_makespan(instance)))
        assert len(dues) <= 12
        assert instance.due in dues or instance.due > dues[-1]
        assert naive.optimum({**data, "due": dues[-1]}) == 0


def test_the_gantt_chart_marks_the_due_date_and_each_late_part():
    figure = gantt(INSTANCE, [engine.solve(INSTANCE)])
    (late,) = (trace for trace in figure.data if trace.name == "Late")
    assert sorted(zip(late.base, late.x, strict=True)) == [(4, 1), (5, 1), (5, 1), (6, 1)]
    assert [shape.x0 for shape in figure.layout.shapes] == [4]


def test_the_share_of_early_work_says_when_it_rests_on_a_bound():
    best, worst = engine.solve(INSTANCE), engine.solve(INSTANCE, order=["C", "<b>B</b>", "A"])
    assert share_column(INSTANCE, [best, worst]) == {PROVEN_HEADING: [100, 46.66]}
    unproven = replace(best, exact_bound=Fraction(4))
    assert share_column(INSTANCE, [unproven, worst]) == {BOUNDED_HEADING: [93.75, 43.75]}
    hopeless = INSTANCE.changed(due=0)
    assert share_column(hopeless, [engine.solve(hopeless)]) == {PROVEN_HEADING: [100]}


def test_the_curve_is_called_optimal_only_when_every_point_is_proven():
    proven, unproven = (
        DuePoint(0, Fraction(20), Fraction(20)),
        DuePoint(4, Fraction(5), Fraction(4)),
    )
    assert [trace.name for trace in due_date_chart(INSTANCE, [proven]).data] == ["Optimal"]
    traces = due_date_chart(INSTANCE, [proven, unproven]).data
    assert [trace.name for trace in traces] == ["Best found", "Lower bound"]
