from random import Random

import pytest

import engine
from tests.naive import flow_shop as naive
from tests.naive.instances import general_instance


def first_operation(time, *windows, redo=0):
    downtime = [
        dict(zip(("start", "end", "crossable"), w, strict=False), machine=1) for w in windows
    ]
    instance = engine.from_dict(
        {"jobs": [{"m1": time, "m2": 0}], "downtime": downtime, "redo": redo}
    )
    return engine.solve(instance, order=["J1"]).operations[0]


@pytest.mark.parametrize(
    ("time", "windows", "redo", "pieces"),
    [
        (4, [(4, 9)], 1, [(0, 4)]),
        (5, [(4, 9)], 0, [(0, 4), (9, 10)]),
        (5, [(4, 9)], 0.5, [(0, 4), (9, 12)]),
        (5, [(4, 9)], 1, [(9, 14)]),
        (5, [(4, 9, False)], 0, [(9, 14)]),
        (5, [(0, 2)], 0, [(2, 7)]),
        (8, [(4, 5), (7, 8)], 0.5, [(0, 4), (5, 7), (8, 14)]),
        (8, [(4, 5), (7, 8, False)], 0, [(8, 16)]),
        (5, [(6, 9, False), (4, 6)], 0, [(9, 14)]),
        (5, [(4, 4, False)], 0, [(0, 5)]),
        (1, [(0.000003, 1)], 0.5, [(0, 0.000003), (1, 1.999999)]),
        (0, [(0, 3)], 1, []),
    ],
)
def test_the_downtime_rule(time, windows, redo, pieces):
    assert first_operation(time, *windows, redo=redo).pieces == pieces


def test_decimals_add_up_exactly_and_do_not_run_into_a_window():
    instance = engine.from_dict(
        {
            "jobs": [{"m1": 0.1, "m2": 0}, {"m1": 0.2, "m2": 0}],
            "downtime": [{"machine": 1, "start": 0.3, "end": 5}],
        }
    )
    result = engine.solve(instance, order=["J1", "J2"])
    assert (result.operations[2].end, result.value) == (0.3, 0.4)


def test_timetables_equal_the_naive_simulation():
    random = Random(1)
    for _ in range(3000):
        data = general_instance(random)
        order = random.sample(range(len(data["jobs"])), len(data["jobs"]))
        result = engine.solve(engine.from_dict(data), order=[f"J{job + 1}" for job in order])
        assert result.exact_value == naive.value(data, order), data
