import pytest

import engine

LINE = {
    "format": 2,
    "machines": ["Saw", "Paint", "Pack"],
    "jobs": [{"name": "Doors", "times": [4, 2, 1]}, {"name": "Shelf", "times": [3, None, 2]}],
}
DOORS = LINE["jobs"][0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"jobs": [DOORS, {"name": "B", "times": [1, 2]}]}, 'job 2 \\("B"\\), times: .*Give one'),
        ({"jobs": [DOORS, {"times": [None] * 3}]}, "job 2, times: the job has no step. Give"),
        ({"machines": ["Saw", "Pack", "Saw"]}, 'machine 3: machine 1 is called "Saw" too. Rename'),
        (
            {"downtime": [{"machine": "Sow", "start": 0, "end": 1}]},
            'downtime window 1, machine: there is no machine "Sow". Did you mean "Saw"',
        ),
        ({"objective": "late_jobs"}, "objective: .*needs due dates.*Give"),
        ({"jobs": [{**DOORS, "weight": -1}]}, "weight: -1 is negative"),
        ({"jobs": [{**DOORS, "position": 2}, {"times": [1] * 3, "position": -1}]}, "Doors.*J2"),
        ({"format": 1}, "needs format 2"),
        ({"format": 3}, "Upgrade"),
        ({"jobs": [{"times": [10**12] * 3}] * 2}, "overflow"),
    ],
)
def test_a_bad_file_gets_the_place_and_the_remedy(change, message):
    with pytest.raises(engine.InputError, match=message):
        engine.from_dict({**LINE, **change})


def test_what_format_1_can_express_stays_format_1():
    window = {"machine": "Paint", "start": 1, "end": 2}
    plain = {"format": 2, "machines": ["Saw", "Paint"], "jobs": [{"times": [3, 5]}]}
    instance = engine.from_dict({**plain, "downtime": [window]})
    assert (instance.format, instance.objective, instance.jobs[0].m2) == (1, "makespan", 5)
    assert instance.downtime[0].machine == 2
    last = engine.solve(instance).to_dict()["operations"][-1]
    assert (last["machine"], last["machine_name"]) == (2, "Paint")
    assert instance != instance.changed(machines=["Saw", "Oil"])


def test_a_change_moves_between_the_formats():
    window = {"machine": 2, "start": 1, "end": 2}
    old = engine.from_dict({"jobs": [{"m1": 3, "m2": 5}], "downtime": [window]})
    new = old.changed(setups=[{"machine": "Machine 1", "from": "a", "time": 1}])
    assert (new.format, new.downtime[0].machine) == (2, "Machine 2")
    assert new.changed(setups=[]) == old


def test_a_link_has_the_format_of_its_instance():
    instance = engine.from_dict(LINE)
    result = engine.solve(instance, "given")
    url = engine.make_link(instance, [result]).url
    assert "?s=2." in url
    shared = engine.open_link(url)
    assert shared.instance == instance
    assert shared.results[0].to_dict()["operations"] == result.to_dict()["operations"]
