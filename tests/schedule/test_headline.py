from dataclasses import replace
from fractions import Fraction

import pytest

import engine
from engine.schedule.headline import headline, standing

JOBS = [{"times": [60], "due": 50, "weight": 3}, {"times": [30], "due": 500}]


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ({}, "All done at time 90. 1 of 2 orders is late"),
        ({"jobs": [{"times": [1500]}], "unit": "min"}, "All done after 1,500 min"),
        ({"jobs": JOBS[1:], "unit": "[a](b)"}, "All done at time 30. The order is on time"),
        (
            {"objective": "late_jobs"},
            "All done at time 90. 1 of 2 orders is late. Their weights add up to 3",
        ),
        (
            {"objective": "max_lateness", "unit": "min", "calendar": {"start": "2027-01-06T12:50"}},
            "All done Wed 6 Jan, 14:20. 1 of 2 orders is late. Maximum lateness 10 min",
        ),
    ],
)
def test_the_headline_says_when_all_is_done_and_what_is_late(keys, text):
    instance = engine.from_dict({"format": 2, "jobs": JOBS} | keys)
    result = engine.solve(instance, order=instance.job_names)
    assert headline(instance, result) == f"{text}. Not proven best"


def test_the_standing_rounds_the_gap_up_and_names_the_pins():
    instance = engine.from_dict({"format": 2, "jobs": JOBS})
    result = engine.solve(instance)
    assert standing(result) == "Proven best"
    assert standing(replace(result, exact_bound=Fraction(89))) == "At most 1.13% from the best"
    assert standing(replace(result, exact_bound=Fraction(0))) == "At most 90 from the best"
    pinned = instance.changed(jobs=[JOBS[0] | {"position": 2}, JOBS[1]])
    assert standing(engine.solve(pinned)) == "Proven best, given the pins"
