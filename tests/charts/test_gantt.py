import numpy as np

import engine
from engine.charts.comparison import comparison_chart
from engine.charts.gantt import gantt
from engine.samples import load_sample


def stretches(figure, name):
    (trace,) = (trace for trace in figure.data if trace.name == name)
    return [(start, start + length) for start, length in zip(trace.base, trace.x, strict=True)]


def test_pieces_downtime_and_redone_work_are_drawn_where_they_happen():
    data = {
        "redo": 0.5,
        "jobs": [{"m1": 6, "m2": 1}],
        "downtime": [{"machine": 1, "start": 4, "end": 5}, {"machine": 2, "start": 90, "end": 99}],
    }
    instance = engine.from_dict(data)
    figure = gantt(instance, [engine.solve(instance, "spt")])
    assert stretches(figure, "Work") == [(0, 4), (5, 9), (9, 10)]
    assert stretches(figure, "Downtime") == [(4, 5)]
    assert stretches(figure, "Done again") == [(5, 7)]


def test_a_job_keeps_its_colour_across_stacked_schedules():
    instance = load_sample("print_shop")
    figure = gantt(instance, [engine.solve(instance, method) for method in ("spt", "spt_b")])
    (work,) = (trace for trace in figure.data if trace.name == "Work")
    assert len({(d[0], c) for d, c in zip(work.customdata, work.marker.color, strict=True)}) == len(
        instance.jobs
    )
    assert len(set(work.y)) == 4


def test_names_and_units_stay_text():
    hostile = '<a href="x">y</a>'
    instance = engine.from_dict({"unit": hostile, "jobs": [{"name": hostile, "m1": 1, "m2": 1}]})

    def own(instance):
        return instance.jobs

    own.__name__ = hostile
    results = engine.compare(instance, extra=[own])
    for figure in (gantt(instance, results), comparison_chart(instance, results)):
        text = str(figure.to_plotly_json())
        assert "&lt;a href" in text
        assert "<a href" not in text


def test_a_large_schedule_becomes_a_few_paths_that_hold_all_the_work():
    instance = engine.generate("availability", jobs=3000)
    figure = gantt(instance, [engine.solve(instance, "spt")])
    paths = [trace.x.reshape(-1, 3) for trace in figure.data if trace.name == "Work"]
    assert len(figure.data) < 20
    assert sum(np.sum(path[:, 1] - path[:, 0]) for path in paths) == sum(
        job.m1 + job.m2 for job in instance.jobs
    )
