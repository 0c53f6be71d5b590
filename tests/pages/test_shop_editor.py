"""The editor of flow lines and job shops, from edited rows to the instance."""

import json

import pytest

import engine
from pages.ui.editor.draft import draft_of, edit_draft
from pages.ui.editor.shop.editor import SHOP_EDITOR
from pages.ui.runtime.workspace import Workspace

PAIR = {
    "unit": "min",
    "jobs": [{"name": "A", "m1": 3, "m2": 2}, {"name": "B", "m1": 1, "m2": 4}],
    "downtime": [{"machine": 2, "start": 5, "end": 6}],
}
WEEK = {"start": "2027-01-04T08:00", "shifts": [{"days": ["Mon"], "from": "08:00", "to": "16:00"}]}
EXTRAS = {
    "format": 2,
    "unit": "min",
    "calendar": WEEK,
    "downtime": [{"machine": "Saw", "start": "2027-01-04T10:00", "end": 200, "redo": 0.5}],
    "setups": [{"machine": "Saw", "from": "A", "to": "white", "time": 5}],
    "maintenance": [{"machine": "Paint", "duration": 10, "latest": "2027-01-12"}],
    "pins": [{"job": "A", "step": 1, "start": 0, "machine": "Saw"}],
}
LINE = EXTRAS | {
    "machines": [
        "Saw",
        {"name": "Paint", "shifts": []},
        {"name": "Pack", "shifts": WEEK["shifts"]},
    ],
    "jobs": [
        {"name": "A", "times": [3, 2, 1], "due": "2027-01-05", "position": 1, "quantity": 2},
        {"name": "B", "times": [None, 0, 1.5], "family": "white", "splittable": False},
    ],
}
CHOICES = [{"machine": "Saw", "time": 2}, {"machine": "Paint", "time": 3}]
SHOP = EXTRAS | {
    "variant": "job_shop",
    "machines": [{"name": "Saw", "count": 2}, "Paint"],
    "jobs": [
        {"name": "A", "weight": 2, "operations": [CHOICES[0], {"choices": CHOICES, "tail": 4}]},
        {"name": "B", "operations": [{"machine": "Paint", "time": 1, "release": 7}]},
    ],
}


class Editing:
    def __init__(self, data):
        instance = engine.from_dict(data)
        self.work = Workspace(instance.variant)
        self.work.load(instance)

    def rows(self, key):
        return [dict(row) for row in draft_of(self.work, SHOP_EDITOR)[key]]

    def put(self, key, rows):
        """Gives the instance's JSON form, or the error's text."""
        edit_draft(self.work, SHOP_EDITOR, **{key: rows})
        assert json.loads(json.dumps(self.work.draft)) == self.work.draft
        return str(self.work.error) if self.work.error else self.work.instance.to_dict()

    def type(self, key, row, column, text):
        rows = self.rows(key)
        rows[row][column] = text
        return self.put(key, rows)


@pytest.mark.parametrize("data", [PAIR, LINE, SHOP])
def test_each_table_gives_back_what_it_was_given(data):
    editing = Editing(data)
    for key, value in dict(draft_of(editing.work, SHOP_EDITOR)).items():
        if isinstance(value, list):
            assert editing.put(key, editing.rows(key)) == engine.from_dict(data).to_dict()


def test_a_two_machine_line_grows_into_format_2_and_back():
    editing = Editing(PAIR)
    editing.put("machines", [*editing.rows("machines"), {"name": None}])
    editing.type("machines", 2, "name", "Pack")
    editing.type("machines", 2, "place", "1.5")
    grown = editing.type("jobs", 0, "on Pack", "1h 30m")
    assert (grown["format"], grown["machines"]) == (2, ["Machine 1", "Pack", "Machine 2"])
    assert [job["times"] for job in grown["jobs"]] == [[3, 90, 2], [1, None, 4]]
    assert grown["objective"] == "total_completion"
    assert editing.put("machines", editing.rows("machines")[:2]) == engine.from_dict(PAIR).to_dict()


def test_a_renamed_machine_keeps_its_entries_through_an_empty_and_a_taken_name():
    editing = Editing(LINE)
    assert "machine 1: it has no name" in editing.type("machines", 0, "name", "")
    assert 'called "Paint" too' in editing.type("machines", 0, "name", "Paint")
    renamed = editing.type("machines", 0, "name", "Laser")
    assert (
        renamed == engine.from_dict(json.loads(json.dumps(LINE).replace("Saw", "Laser"))).to_dict()
    )


def test_two_machines_may_swap_their_names():
    editing = Editing(SHOP)
    editing.type("machines", 0, "name", "Paint")
    swapped = editing.type("machines", 1, "name", "Saw")
    assert swapped["machines"] == [{"name": "Paint", "count": 2}, "Saw"]
    assert swapped["jobs"][1]["operations"][0]["machine"] == "Saw"


def test_a_removed_machine_takes_its_entries_and_says_so():
    editing = Editing(LINE)
    left = editing.put("machines", editing.rows("machines")[1:])
    assert not left.keys() & {"downtime", "setups", "pins"}
    assert [job["times"] for job in left["jobs"]] == [[2, 1], [0, 1.5]]
    assert editing.work.draft["removed"] == [
        'Removed with "Saw": 1 downtime window, 1 changeover, 1 pin, the jobs\' times on it.'
    ]


def test_a_lines_pin_stays_on_its_machine_when_another_comes_before_it():
    editing = Editing(LINE | {"pins": [{"job": "A", "step": 2, "start": 20}]})
    assert editing.type("machines", 2, "place", "0")["pins"][0]["step"] == 3
    assert editing.put("machines", editing.rows("machines")[1:])["pins"][0]["step"] == 2


def test_a_routes_pin_stays_on_its_step_when_another_comes_before_it():
    editing = Editing(SHOP)
    first = {"job": "A", "step": "0.5", "machine": "Paint", "time": "1"}
    assert editing.put("routes", [*editing.rows("routes"), first])["pins"][0]["step"] == 2
    assert "pins" not in editing.put("routes", editing.rows("routes")[1:])


def test_a_renamed_job_keeps_its_route_pins_and_changeovers():
    renamed = Editing(SHOP).type("jobs", 0, "name", "Doors")
    expected = json.loads(json.dumps(SHOP).replace('"A"', '"Doors"'))
    assert renamed == engine.from_dict(expected).to_dict()


def test_routes_make_jobs_and_choices():
    editing = Editing(SHOP)
    new = [{"job": "C", "step": "1", **choice} for choice in CHOICES]
    grown = editing.put("routes", [*editing.rows("routes"), *new])
    assert grown["jobs"][2] == {"name": "C", "operations": [{"choices": CHOICES}]}
    assert editing.put("routes", editing.rows("routes")[:-2]) == engine.from_dict(SHOP).to_dict()
    assert 'job "A": it has no step' in editing.put("routes", editing.rows("routes")[3:])


def test_a_bad_cell_is_named_and_keeps_the_instance_and_the_other_entries():
    editing = Editing(PAIR)
    error = editing.type("jobs", 1, "on Machine 2", "soon")
    assert error.startswith('job 2 ("B"), Machine 2: "soon" is not a time')
    editing.type("downtime", 0, "end", "12:00")
    assert editing.work.instance == engine.from_dict(PAIR)
    assert editing.type("jobs", 1, "on Machine 2", "4")["downtime"][0]["end"] == 720


def test_without_its_last_due_date_a_shop_gets_a_goal_that_needs_none():
    editing = Editing(LINE | {"objective": "late_jobs"})
    assert editing.type("jobs", 0, "due", "")["objective"] == "makespan"
