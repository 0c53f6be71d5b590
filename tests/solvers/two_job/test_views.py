from random import Random

import numpy as np
import pytest

import engine
from engine.charts.two_job.geometry import make_plane, trail_of, view_around, whole_view
from engine.charts.two_job.moment import doings, gantt_at
from engine.charts.two_job.obstacles import obstacle_count, obstacle_traces
from engine.charts.two_job.plane import Path, plane_chart
from engine.charts.two_job.trade_offs import trade_off_chart
from engine.problems import from_dict
from engine.samples import load_sample
from engine.solvers.two_job import survey as surveying
from pages.views.two_job.editor import flatten, nest
from tests.naive import two_job as naive

TICKS = 10**6


def drawn_boxes(plane, view):
    for trace in obstacle_traces(plane, view):
        if trace.fill:
            for x, y in zip(trace.x.reshape(-1, 6), trace.y.reshape(-1, 6), strict=True):
                yield x[0], x[1], y[0], y[2]


@pytest.mark.parametrize("unit_grid", [False, True])
def test_a_path_crosses_the_plane_and_enters_no_obstacle(unit_grid):
    for seed in range(60):
        instance = from_dict(naive.random_instance(Random(seed)))
        plane = make_plane(instance, unit_grid)
        trail = trail_of(plane, engine.solve(instance).operations)
        assert trail.done_at(trail.ticks[-1]) == [len(tasks) for tasks in instance.model.tasks]
        ticks = np.linspace(0, trail.ticks[-1], 500)
        x, y = (
            plane.position(job, np.interp(ticks, trail.ticks, trail.done[job])) for job in (0, 1)
        )
        assert min(np.diff(x).min(), np.diff(y).min()) > -1e-9
        for left, right, low, high in drawn_boxes(plane, whole_view(plane)):
            inside = np.minimum.reduce([x - left, right - x, y - low, high - y])
            assert inside.max() < 1e-9, seed


def test_downtime_stretches_a_step_on_the_unit_grid_and_halts_it_on_the_classical_scale():
    instance = load_sample("aggoune_example_downtime")
    operations = engine.solve(instance, "first_job_first").operations
    classical, unit = (trail_of(make_plane(instance, grid), operations) for grid in (False, True))
    assert classical.done_at(8 * TICKS)[0] == 2
    assert unit.done_at(8 * TICKS)[0] == pytest.approx(2 + 2 / 5)


def test_obstacles_and_precedences_are_where_they_belong():
    precedence = [{"before": ["J2", 2], "after": ["J1", 3]}]
    plane = make_plane(load_sample("aggoune_example").changed(precedence=precedence), False)
    obstacles = {(0, 2, 1, 3), (2, 6, 3, 6), (6, 8, 0, 1), (8, 9, 6, 8)}
    assert set(drawn_boxes(plane, whole_view(plane))) == {*obstacles, (6, 9, 0, 3)}


def test_a_close_up_of_long_routes_is_small_and_has_all_its_corners(monkeypatch):
    instance = engine.generate("two_job", jobs=150, machines=2)
    result, plane = engine.solve(instance), make_plane(instance, True)
    trail = trail_of(plane, result.operations)
    near = surveying.survey(instance.shop_model, result.plan.sequence, engine.Budget())
    monkeypatch.setattr(surveying, "REACH", 151)
    everywhere = surveying.survey(instance.shop_model, result.plan.sequence, engine.Budget())
    for tick in np.linspace(0, trail.ticks[-1], 9):
        view = view_around(plane, trail.done_at(tick), 16)
        assert 0 < obstacle_count(plane, view) <= 16 * 16
        assert near.corners(*view) == everywhere.corners(*view) != []
    assert not obstacle_traces(plane, whole_view(plane))


def test_of_many_corners_only_those_on_the_path_are_dated():
    instance = engine.generate("two_job", jobs=30, machines=2)
    result, plane = engine.solve(instance), make_plane(instance, True)
    trail = trail_of(plane, result.operations)
    found = surveying.survey(instance.shop_model, result.plan.sequence, engine.Budget())
    corners = found.corners(range(31), range(31))
    figure = plane_chart(plane, whole_view(plane), [Path("Path", trail)], corners, 0)
    (dots,) = figure.select_traces({"name": "Earliest date"})
    dated = {(x, y) for x, y, text in zip(dots.x, dots.y, dots.text, strict=True) if text}
    assert 1 < len(dated) < len(corners)
    assert dated <= set(zip(*trail.done, strict=True))


def test_what_the_jobs_are_doing():
    instance = load_sample("aggoune_example_downtime").changed(redo=0)
    operations = engine.solve(instance, "first_job_first").operations
    assert doings(instance, operations, 5 * TICKS) == [
        "J1 is in step 2 on M2, until 6.",
        "J2 waits until 6 to start step 3 on M2.",
    ]
    assert (
        "paused step 3 on M3, which is down until 9" in doings(instance, operations, 7 * TICKS)[0]
    )
    assert doings(instance, operations, 11 * TICKS)[0] == "J1 is done."


def test_names_stay_text_in_every_figure():
    route = [{"machine": "<i>M", "time": 1}]
    jobs = [{"name": f"<i>{name}", "operations": route} for name in "AB"]
    instance = from_dict({"variant": "two_job", "unit": "<i>h", "jobs": jobs})
    result, plane = engine.solve(instance), make_plane(instance, True)
    paths = [Path("Path", trail_of(plane, result.operations))]
    for figure in (
        plane_chart(plane, whole_view(plane), paths, [], 0),
        gantt_at(instance, result.operations, 0),
        trade_off_chart(instance, [(1, 2)], [result]),
    ):
        text = str(figure.to_dict())
        assert "<i>" not in text
        assert "&lt;i&gt;" in text


def test_the_editor_gives_back_what_it_was_given():
    for seed in range(40):
        instance = from_dict(naive.random_instance(Random(seed)))
        assert from_dict(nest(flatten(instance.to_dict()))) == instance


def test_a_precedence_follows_its_step_through_edits():
    draft = flatten(load_sample("door_and_frame").to_dict())
    del draft["first_route"][0]
    draft["second_route"].append({"step": 1.5, "machine": " Saw ", "time": 9})
    draft["jobs"][0]["name"] = "Gate"
    data = nest(draft)
    assert data["precedence"] == [{"before": ["Frame", 4], "after": ["Gate", 4]}]
    assert data["jobs"][1]["operations"][1] == {"machine": "Saw", "time": 9}
    del draft["first_route"][3]
    with pytest.raises(engine.InputError, match='job "Gate" has no steps numbered 5'):
        nest(draft)
