"""The ways in which textbooks and planners write two routes."""

import pytest

from tests.files.reading.helpers import jobs, notes, read, refusal
from tests.files.reading.test_problems import routes

WANTED = {"P": [("Saw", 1), ("Mill", 2), ("Drill", 3)], "Q": [("Mill", 4), ("Saw", 5)]}
LAYOUTS = {
    "steps called Op10": "Part,Operation,Machine,Time\nP,Op20,Mill,2\nP,Op10,Saw,1\n"
    "P,Op30,Drill,3\nQ,Op10,Mill,4\nQ,Op20,Saw,5",
    "sequence above times": "P,Sequence,Saw,Mill,Drill\n,Time,1,2,3\n"
    "Q,Sequence,Mill,Saw\n,Time,4,5",
    "names as titles": "P\nMachine,Saw,Mill,Drill\nTime,1,2,3\n\nQ\nMachine,Mill,Saw\nTime,4,5",
    "side by side": "P,,Q,\nMachine,Time,Machine,Time\nSaw,1,Mill,4\nMill,2,Saw,5\nDrill,3,,",
    "two lists": "Job,Route,Times\nP,Saw-Mill-Drill,1-2-3\nQ,Mill > Saw,4 5",
    "a route and a matrix": "Job,Route,Drill,Saw,Mill\nP,Saw-Mill-Drill,3,1,2\nQ,Mill-Saw,,5,4",
    "arrows": "P: Saw (1) -> Mill (2) -> Drill (3)\nQ: Mill (4) → Saw (5)",
    "loose cells": 'Job,Step 1,Step 2,Step 3\nP,Saw 1,Mill 2,Drill 3\nQ,"Mill, 4","(Saw, 5)",-',
}  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_routes(layout):
    assert routes(LAYOUTS[layout]) == WANTED


def test_steps_may_have_units():
    text = "P,Saw (10 min),Mill (1 h)\nQ,Mill (0:25),Saw (5 min)"
    assert routes(text) == {"P": [("Saw", 10), ("Mill", 60)], "Q": [("Mill", 25), ("Saw", 5)]}
    assert read(text).unit == "min"


@pytest.mark.parametrize(
    ("layout", "old", "new", "cell"),
    [
        ("sequence above times", "1,2,3", "1,,3", "D2"),
        ("sequence above times", "Saw,Mill,Drill", "Saw,,Drill", "D1"),
        ("side by side", "Mill,2", "Mill,", "B4"),
        ("side by side", "Drill,3", ",3", "A5"),
        ("two lists", "4 5", "4", "B3"),
        ("a route and a matrix", ",5,4", ",,4", "D3"),
    ],
)
def test_a_gap_in_a_route_names_its_cell(layout, old, new, cell):
    assert f"cell {cell}" in str(refusal(LAYOUTS[layout].replace(old, new)))


def test_columns_beside_a_route_are_not_dropped_in_silence():
    text = "Job,Route,Times,Due\nP,Saw-Mill,1-2,9\nQ,Mill-Saw,4-5,9"
    assert [job.due for job in read(text).jobs] == [9, 9]
    assert 'Ignored the column "Price"' in notes(text.replace("Due", "Price"))


@pytest.mark.parametrize(
    "text",
    [
        "Acme,Plant 2,Hall 3\nPlan,Week: 12,Shift: 2\nJob,Cut,Sew\nA,3,4\nB,5,6",
        "Job,Line,Batch,Cut,Sew\nA,Line 1,B/3,3,4\nB,Line 2,B/4,5,6",
        "Job,Route,Cut,Sew\nA,Cut-Sew,3,4\nB,Cut-Sew,5,6",
    ],
)
def test_what_only_looks_like_routes(text):
    assert jobs(text) == [("A", 3, 4), ("B", 5, 6)]
